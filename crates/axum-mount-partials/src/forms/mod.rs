//! The view helpers that render a typed form.

mod control;
mod ids;
mod row;
mod tag;

use askama::filters::Safe;
use axum_mount_core::Target;
use axum_mount_forms::{Field, Fields, Form, Input};

use self::tag::{Element, Tag};
pub use self::{row::FieldRow, tag::Attributes};
use crate::{
    render::View,
    render::content::{Html, WriteHtml, html},
};

impl View {
    /// Opens the `<form>` that sends `form` to `target`, with any `enctype` and `_method` that it
    /// needs. The template closes it. `method` is `"get"`, `"post"`, `"put"`, `"patch"` or `"delete"`.
    pub fn form_tag<'a, T: Fields, M>(
        &'a self,
        form: &'a Form<T>,
        method: &'a str,
        target: impl Target<M>,
    ) -> Safe<Element<'a>> {
        let url = self.url(target).map_err(|error| self.keep_cause(error));
        Element::new(self, move |out, added| {
            let url = url.as_deref().map_err(|&error| error)?;
            let is_search = method.eq_ignore_ascii_case("get");
            let has_files = form.fields().any(|field| field.input() == Input::File);
            form.fields().take(1).for_each(|field| self.open_form(field));
            Tag::new("form")
                .with("method", if is_search { "get" } else { "post" })
                .with("action", url)
                .with_some("enctype", has_files.then_some("multipart/form-data"))
                .with("accept-charset", "utf-8")
                .with_all(added.iter().map(|(name, value)| (&**name, &**value)))
                .open(out)?;
            if !is_search {
                return self.method_field(method).write_html(out);
            }
            // A browser replaces the action's query with the form's.
            let query = url.split('#').next().and_then(|url| url.split_once('?'));
            let pairs = form_urlencoded::parse(query.unwrap_or_default().1.as_bytes());
            let mut own = pairs.filter(|(name, _)| form.fields().all(|it| it.name() != name));
            own.try_for_each(|(name, value)| {
                Tag::new("input")
                    .with("type", "hidden")
                    .with("name", name)
                    .with("value", value)
                    .open(out)
            })
        })
    }

    /// A field's label, hint, control and errors, as the scope's [`FieldRow`] shows them:
    /// `{{ view.field(form.title) }}`. Added [`Attributes`] go to the control.
    pub fn field<'a>(&'a self, field: &'a Field) -> Safe<Element<'a>> {
        Element::new(self, move |out, added| {
            if field.input() == Input::Hidden {
                return control::write(out, field, &self.id_of(field), added);
            }
            let mut row = FieldRow { id: self.id_of(field), field: self.shown(field) };
            row.field.__add_attributes(added);
            self.partial(row).write_html(out)
        })
    }

    /// Every [`field`](Self::field) of a form, in order.
    pub fn fields<T: Fields>(&self, form: &Form<T>) -> Safe<impl Html> {
        html(self, move |out| {
            form.fields().try_for_each(|field| {
                self.field(field).write_html(out)?;
                Ok(out.write_char('\n')?)
            })
        })
    }

    /// A field's input, textarea, select or group of boxes alone. If the field has a hint or errors,
    /// it refers to them as the ids `{id}-hint` and `{id}-errors`.
    pub fn control<'a>(&'a self, field: &'a Field) -> Safe<Element<'a>> {
        Element::new(self, move |out, added| {
            control::write(out, &self.shown(field), &self.id_of(field), added)
        })
    }

    /// The field as the helpers here show it, for markup that is written by hand: its label, hint,
    /// options and errors are [translated](Self::t).
    pub fn shown(&self, field: &Field) -> Field {
        field.__shown(&|key, arguments| {
            arguments.iter().fold(self.t(key), |text, (name, value)| text.arg(name, value)).get()
        })
    }

    /// The id of a field's control, for a label or an input that is written by hand.
    pub fn field_id(&self, field: &Field) -> Safe<impl Html> {
        html(self, move |out| self.id_of(field).write_html(out))
    }

    /// A list of a form's errors, of the class `form-errors`, in which each links to its field; or
    /// nothing. Put it after the [`form_tag`](Self::form_tag).
    pub fn error_summary<T: Fields>(&self, form: &Form<T>) -> Safe<impl Html> {
        html(self, move |out| {
            if !form.has_errors() {
                return Ok(());
            }
            out.write_str(r#"<div class="form-errors" role="alert"><ul>"#)?;
            for error in form.errors() {
                Tag::new("li")
                    .around(&self.t(error).get().unwrap_or_else(|| error.clone()), out)?;
            }
            for field in form.fields().map(|field| self.shown(field)) {
                for error in field.errors() {
                    let words = format!("{}: {error}", field.label());
                    if field.input() == Input::Hidden {
                        Tag::new("li").around(&words, out)?;
                        continue;
                    }
                    out.write_str("<li>")?;
                    Tag::new("a")
                        .with("href", format!("#{}", self.id_of(&field)))
                        .around(&words, out)?;
                    out.write_str("</li>")?;
                }
            }
            Ok(out.write_str("</ul></div>")?)
        })
    }
}
