//! The partial that shows one field.

use std::fmt::Write;

use axum_mount_forms::{Field, Input};

use super::{control, tag::Tag};
use crate::{
    render::Iteration,
    render::Partial,
    render::View,
    render::replace::{Replaceable, replacement},
};

/// The partial that [`View::field`] renders.
///
/// It is a `div`, or a `fieldset` for a group of checkboxes or radio buttons. It has the class `field`,
/// and also `field-invalid` if the field has errors. It contains a label, a `field-hint`, the control and
/// the `field-errors`.
///
/// Replace this partial to apply your design to every form in the scope, including the forms of mounted
/// modules:
///
/// ```
/// use axum_mount::{Renderer, forms::{FieldRow, Fields, Form}, prelude::*};
/// # #[derive(Fields)]
/// # struct Book { title: String }
/// # #[derive(Page)]
/// # #[page(source = "{{ view.fields(form) }}")]
/// # struct New { form: Form<Book> }
///
/// #[derive(Partial)]
/// #[partial(replaces = FieldRow, source = r#"<div class="mb-3">
///   <label for="{{ id }}">{{ field.label() }}</label>
///   {{ view.control(field).attr("class", "form-control") }}
///   {% if let Some(hint) = field.hint() %}<small id="{{ id }}-hint">{{ hint }}</small>{% endif %}
///   <div id="{{ id }}-errors">{{ field.errors()|join(" ") }}</div>
/// </div>"#)]
/// struct HouseField;
///
/// let mut app: App = App::new();
/// app.replace(HouseField);
/// let html = Renderer::new().urls(app.resolve()?.urls()).page(&New { form: Form::new() })?;
/// assert!(html.starts_with(r#"<div class="mb-3">"#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct FieldRow {
    /// The id of the field's control.
    pub id: String,
    /// The field.
    pub field: Field,
    /// The control's default id. The error summary links to it, even if the template sets another id.
    pub(super) usual_id: String,
}

impl Replaceable<()> for FieldRow {}

impl Partial for FieldRow {
    fn __render(
        &self,
        view: &View,
        iteration: Iteration,
        (): &(),
        out: &mut dyn Write,
    ) -> askama::Result<()> {
        if let Some(replacement) = replacement::<Self, (), ()>(view) {
            return replacement(self, view, iteration, &(), out);
        }
        let Self { id, field, usual_id } = self;
        let is_group = matches!(field.input(), Input::Radios | Input::Checkboxes);
        let is_box = field.input() == Input::Checkbox;
        let (outer, label) = match is_group {
            true => ("fieldset", Tag::new("legend")),
            false => ("div", Tag::new("label").with("for", id)),
        };
        let invalid = (!field.errors().is_empty()).then_some("field-invalid");
        Tag::new(outer)
            .with("class", "field")
            .with_some("class", invalid)
            .with_some("id", (id != usual_id).then_some(usual_id))
            .open(out)?;
        if is_box {
            control::write(out, field, id, &[])?;
            out.write_char(' ')?;
        }
        label.around(field.label(), out)?;
        let note = |name, kind| {
            Tag::new(name).with("class", format!("field-{kind}")).with("id", format!("{id}-{kind}"))
        };
        if let Some(hint) = field.hint() {
            note("p", "hint").around(hint, out)?;
        }
        if !is_box {
            out.write_char('\n')?;
            control::write(out, field, id, &[])?;
        }
        if invalid.is_some() {
            note("div", "errors").open(out)?;
            for error in field.errors() {
                Tag::new("p").around(&error.to_string(), out)?;
            }
            out.write_str("</div>")?;
        }
        Ok(write!(out, "</{outer}>")?)
    }
}
