//! Ids that stay distinct when a page has one form several times.

use axum_mount_forms::Field;

use crate::render::View;

impl View {
    pub(super) fn open_form(&self, its_field: &Field) {
        *self.gathered.borrow_mut().forms.entry(its_field.__form_id().into()).or_default() += 1;
    }

    /// `book-title` in the first form for a `Book`, and `book--2-title` in the second.
    pub(super) fn id_of(&self, field: &Field) -> String {
        let (form, name) = (field.__form_id(), field.name());
        let id = match self.gathered.borrow().forms.get(form) {
            Some(count @ 2..) => format!("{form}--{count}-{name}"),
            _ => format!("{form}-{name}"),
        };
        // A space would make it two ids in `aria-describedby`.
        id.replace(char::is_whitespace, "_")
    }
}
