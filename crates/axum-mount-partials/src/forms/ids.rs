//! Ids that stay distinct when a page has one form several times.

use axum_mount_forms::Field;

use crate::render::View;

impl View {
    pub(super) fn open_form(&self, its_field: &Field) {
        *self.gathered.borrow_mut().forms.entry(its_field.__form_id().into()).or_default() += 1;
    }

    /// The `id` attribute that the template added to the control, or else the default id.
    pub(super) fn id_with(&self, field: &Field, added: &[(String, String)]) -> String {
        let added = added.iter().map(|(name, value)| (&**name, &**value));
        let own =
            field.__attributes().chain(added).filter(|(name, _)| name.eq_ignore_ascii_case("id"));
        own.last().map_or_else(|| self.id_of(field), |(_, id)| id.into())
    }

    /// `book-title` in the first form for a `Book`, and `book--2-title` in the second.
    pub(super) fn id_of(&self, field: &Field) -> String {
        let (form, mut name) = (field.__form_id(), field.full_name().to_owned());
        if field.__form_name().is_some() {
            name = name.replace('[', "-").replace(']', "");
        }
        let id = match self.gathered.borrow().forms.get(form) {
            Some(count @ 2..) => format!("{form}--{count}-{name}"),
            _ => format!("{form}-{name}"),
        };
        // A space would make it two ids in `aria-describedby`.
        id.replace(char::is_whitespace, "_")
    }
}
