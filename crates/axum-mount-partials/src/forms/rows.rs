//! Inner forms, rows, and the buttons that add and remove a row.

use std::fmt::{Display, Write};

use askama::filters::Safe;
use axum_mount_forms::{
    Field, Fields, Form, Input, Rows,
    internal::{ADD_ROW, AnyForm, REMOVE_ROW},
};

use super::tag::{Element, Tag};
use crate::render::{
    Content, View,
    content::{Html, WriteHtml, html},
};

/// These methods need the feature `forms`.
impl View {
    /// The markup of a [blank row](Rows::blank_row) of `list`, for htmx or a `<template>`.
    ///
    /// ```
    /// # use axum_mount::{Renderer, forms::{Fields, Form}, prelude::*};
    /// # #[derive(Fields)]
    /// # struct Line { text: String }
    /// # #[derive(Fields)]
    /// # struct Invoice { #[field(nested)] lines: Vec<Line> }
    /// #[derive(Page)]
    /// #[page(source = r#"<template>{{ view.blank_row(form.lines, "NEW") }}</template>"#)]
    /// struct Edit { form: Form<Invoice> }
    ///
    /// let html = Renderer::new().page(&Edit { form: Form::new() })?;
    /// assert!(html.contains(r#"name="lines[NEW][text]""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn blank_row<T: Fields + Sync>(
        &self,
        list: &Rows<T>,
        number: impl Display,
    ) -> Safe<impl Html> {
        html(self, move |out| self.write_row(out, &list.blank_row(&number), None))
    }

    /// A button that submits the form, which is then shown again with one more row in `list`. Nothing is
    /// validated.
    ///
    /// ```
    /// # use axum_mount::{Renderer, forms::{Fields, Form}, prelude::*};
    /// # #[derive(Fields)]
    /// # struct Line { text: String }
    /// # #[derive(Fields)]
    /// # struct Invoice { #[field(nested)] lines: Vec<Line> }
    /// #[derive(Page)]
    /// #[page(source = r#"
    ///   {% for row in form.lines.rows() %}{{ view.remove_row_button(row, "Remove") }}{% endfor %}
    ///   {{ view.add_row_button(form.lines, "Add a line") }}"#)]
    /// struct Edit { form: Form<Invoice> }
    ///
    /// let form = Form::from(&Invoice { lines: vec![Line { text: "Tea".into() }] });
    /// let html = Renderer::new().page(&Edit { form })?;
    /// assert!(html.contains(r#"name="_remove_row" value="lines[0]""#));
    /// assert!(html.contains(r#"name="_add_row" value="lines""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add_row_button<'a>(
        &'a self,
        list: &'a Field,
        label: impl Content + 'a,
    ) -> Safe<Element<'a>> {
        self.row_button(ADD_ROW, list.full_name(), label)
    }

    /// A button that submits the form, which is then shown again without `row`. Nothing is validated. See
    /// [`add_row_button`](Self::add_row_button) for an example.
    pub fn remove_row_button<'a, T: Fields>(
        &'a self,
        row: &'a Form<T>,
        label: impl Content + 'a,
    ) -> Safe<Element<'a>> {
        self.row_button(REMOVE_ROW, name_of(row.fields().next()), label)
    }

    fn row_button<'a>(
        &'a self,
        name: &'a str,
        value: &'a str,
        label: impl Content + 'a,
    ) -> Safe<Element<'a>> {
        Element::new(self, move |out, added| {
            Tag::new("button")
                .with("type", "submit")
                .with("name", name)
                .with("value", value)
                .with_flag("formnovalidate", true)
                // Turbo does not render a 200 response to a form submission, so bypass Turbo.
                .with("data-turbo", "false")
                .with_all(added.iter().map(|(name, value)| (&**name, &**value)))
                .open(out)?;
            label.write_html(out)?;
            Ok(out.write_str("</button>")?)
        })
    }

    /// A nested member, with all its inner forms.
    pub(super) fn write_nested(
        &self,
        out: &mut dyn Write,
        field: &Field,
        added: &[(String, String)],
    ) -> askama::Result<()> {
        let (field, id) = (self.shown(field), self.id_of(field));
        let is_list = field.input() == Input::Rows;
        Tag::new("fieldset")
            .with("id", &id)
            .with("class", if is_list { "form-rows" } else { "form-nested" })
            .with_all(added.iter().map(|(name, value)| (&**name, &**value)))
            .open(out)?;
        // The error summary links to the default id, even if the template sets another id.
        let has_own_id = added.iter().any(|(name, value)| name == "id" && *value != id);
        Tag::new("legend")
            .with_some("id", has_own_id.then_some(&*id))
            .around(field.label(), out)?;
        if let Some(hint) = field.hint() {
            Tag::new("p").with("class", "field-hint").around(hint, out)?;
        }
        for (number, form) in (1..).zip(field.__inner_forms()) {
            match is_list {
                true => self.write_row(out, form, Some(&format!("{} {number}", field.label())))?,
                false => self.write_inner_form(out, form)?,
            }
        }
        write_errors(out, field.errors().iter().map(ToString::to_string))?;
        if is_list {
            self.add_row_button(&field, self.words("form-add-row", "Add a row")).write_html(out)?;
        }
        Ok(out.write_str("</fieldset>")?)
    }

    fn write_row(
        &self,
        out: &mut dyn Write,
        row: &dyn AnyForm,
        label: Option<&str>,
    ) -> askama::Result<()> {
        Tag::new("fieldset").with("class", "form-row").with_some("aria-label", label).open(out)?;
        self.write_inner_form(out, row)?;
        let label = self.words("form-remove-row", "Remove");
        self.row_button(REMOVE_ROW, name_of(row.each().first().copied()), label).write_html(out)?;
        Ok(out.write_str("</fieldset>")?)
    }

    fn write_inner_form(&self, out: &mut dyn Write, form: &dyn AnyForm) -> askama::Result<()> {
        for field in form.each() {
            self.field(field).write_html(out)?;
            out.write_char('\n')?;
        }
        write_errors(out, form.own_errors().iter().map(|error| self.words(error, error)))
    }

    /// The message `key`, or else `english`.
    pub(super) fn words(&self, key: &str, english: &str) -> String {
        self.t(key).get().unwrap_or_else(|| english.into())
    }
}

fn name_of(field_of_row: Option<&Field>) -> &str {
    field_of_row.and_then(Field::__form_name).unwrap_or_default()
}

fn write_errors(
    out: &mut dyn Write,
    errors: impl ExactSizeIterator<Item = String>,
) -> askama::Result<()> {
    if errors.len() > 0 {
        Tag::new("div").with("class", "field-errors").open(out)?;
        errors.into_iter().try_for_each(|error| Tag::new("p").around(&error, out))?;
        out.write_str("</div>")?;
    }
    Ok(())
}
