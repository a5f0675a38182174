//! The methods of `View` that render a typed form.

mod control;
mod ids;
mod row;
mod rows;
mod tag;

use std::fmt::Write;

use askama::filters::Safe;
use axum_mount_core::Target;
use axum_mount_forms::{Field, Fields, Form, Input};

use self::tag::{Element, Tag};
pub use self::{row::FieldRow, tag::Attributes};
use crate::{
    render::View,
    render::content::{Html, WriteHtml, html},
};

/// These methods need the feature `forms`.
impl View {
    /// Opens the `<form>` that sends `form` to `target`, with any `enctype` and `_method` that it needs.
    /// The template must close the element. `method` is `"get"`, `"post"`, `"put"`, `"patch"` or
    /// `"delete"`.
    ///
    /// ```
    /// # use axum_mount::{Renderer, forms::{Fields, Form}, prelude::*};
    /// # #[derive(Fields)]
    /// # struct Book { title: String }
    /// # let mut app: App = App::new();
    /// # app.post("/books", async || "");
    /// # let renderer = Renderer::new().urls(app.resolve()?.urls());
    /// #[derive(Page)]
    /// #[page(source = r#"{{ view.form_tag(form, "post", "/books") }}{{ view.fields(form) }}</form>"#)]
    /// struct New { form: Form<Book> }
    ///
    /// let html = renderer.page(&New { form: Form::new() })?;
    /// assert!(html.starts_with(r#"<form method="post" action="/books" accept-charset="utf-8">"#));
    /// assert!(html.contains(r#"<input type="text" id="book-title" name="title" required>"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
            let has_files = form.__takes_files();
            form.fields().take(1).for_each(|field| self.open_form(field));
            Tag::new("form")
                .with("method", if is_search { "get" } else { "post" })
                .with("action", url)
                .with_some("enctype", has_files.then_some("multipart/form-data"))
                .with("accept-charset", "utf-8")
                .with_all(added.iter().map(|(name, value)| (&**name, &**value)))
                .open(out)?;
            if !is_search {
                self.method_field(method).write_html(out)?;
            }
            if form.fields().any(has_rows) {
                // Enter presses a form's first button, which must not be one that removes a row.
                out.write_str(r#"<button type="submit" hidden></button>"#)?;
            }
            if !is_search {
                return Ok(());
            }
            // A browser replaces the action's query with the form's fields, so repeat the query as hidden
            // inputs.
            let query = url.split('#').next().and_then(|url| url.split_once('?'));
            let pairs = form_urlencoded::parse(query.unwrap_or_default().1.as_bytes());
            let mut own = pairs.filter(|(name, _)| {
                form.fields().all(|it| {
                    it.name() != name
                        && !(is_nested(it) && name.starts_with(&format!("{}[", it.name())))
                })
            });
            own.try_for_each(|(name, value)| {
                Tag::new("input")
                    .with("type", "hidden")
                    .with("name", name)
                    .with("value", value)
                    .open(out)
            })
        })
    }

    /// A field's label, hint, control and errors, rendered by the scope's [`FieldRow`]. Added
    /// [`Attributes`] go to the control.
    ///
    /// ```
    /// # use axum_mount::{Renderer, forms::{Fields, Form}, prelude::*};
    /// # #[derive(Fields)]
    /// # struct Book { title: String }
    /// #[derive(Page)]
    /// #[page(source = "{{ view.field(form.title) }}")]
    /// struct New { form: Form<Book> }
    ///
    /// assert_eq!(
    ///     Renderer::new().page(&New { form: Form::new() })?,
    ///     r#"<div class="field"><label for="book-title">Title</label>
    /// <input type="text" id="book-title" name="title" required></div>"#
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn field<'a>(&'a self, field: &'a Field) -> Safe<Element<'a>> {
        Element::new(self, move |out, added| {
            if field.input() == Input::Hidden {
                return control::write(out, field, &self.id_of(field), added);
            }
            if is_nested(field) {
                return self.write_nested(out, field, added);
            }
            let (id, usual_id) = (self.id_with(field, added), self.id_of(field));
            let mut row = FieldRow { id, field: self.shown(field), usual_id };
            row.field.__add_attributes(added);
            self.partial(row).write_html(out)
        })
    }

    /// Every [`field`](Self::field) of a form, in order. See [`form_tag`](Self::form_tag) for an example.
    pub fn fields<T: Fields>(&self, form: &Form<T>) -> Safe<impl Html> {
        html(self, move |out| {
            form.fields().try_for_each(|field| {
                self.field(field).write_html(out)?;
                Ok(out.write_char('\n')?)
            })
        })
    }

    /// Only the control of a field: its input, textarea, select, or group of checkboxes or radio buttons.
    /// If the field has a hint or errors, `aria-describedby` refers to the ids `{id}-hint` and
    /// `{id}-errors`.
    ///
    /// ```
    /// # use axum_mount::{Renderer, forms::{Fields, Form}, prelude::*};
    /// # #[derive(Fields)]
    /// # struct Book { title: String }
    /// #[derive(Page)]
    /// #[page(source = r#"<label for="{{ view.field_id(form.title) }}">
    ///   {{- view.shown(form.title).label() }}</label> {{ view.control(form.title) }}"#)]
    /// struct New { form: Form<Book> }
    ///
    /// let html = Renderer::new().page(&New { form: Form::new() })?;
    /// assert!(html.starts_with(r#"<label for="book-title">Title</label> <input type="text""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn control<'a>(&'a self, field: &'a Field) -> Safe<Element<'a>> {
        Element::new(self, move |out, added| {
            control::write(out, &self.shown(field), &self.id_with(field, added), added)
        })
    }

    /// A copy of the field with its label, hint, options and errors [translated](Self::t), as
    /// [`field`](Self::field) shows them. Use it when you write a field's markup yourself. See
    /// [`control`](Self::control) for an example.
    pub fn shown(&self, field: &Field) -> Field {
        field.__shown(&|key, arguments| {
            let text = arguments.iter().fold(self.t(key), |text, &(name, value)| {
                match value.parse::<i64>() {
                    // Pass the limit as a number, so that the message can select a plural form.
                    Ok(number) if name == "limit" => text.arg(name, number),
                    _ => text.arg(name, value),
                }
            });
            text.get()
        })
    }

    /// The id of a field's control, for a label or an input that you write yourself. See
    /// [`control`](Self::control) for an example.
    pub fn field_id(&self, field: &Field) -> Safe<impl Html> {
        html(self, move |out| self.id_of(field).write_html(out))
    }

    /// A list of a form's errors, with the class `form-errors`. Each error of a field links to that
    /// field. It prints nothing if there are no errors. Put it after the [`form_tag`](Self::form_tag).
    ///
    /// ```
    /// # use axum_mount::{Renderer, forms::{Fields, Form}, prelude::*};
    /// # #[derive(Fields)]
    /// # struct Book { title: String }
    /// #[derive(Page)]
    /// #[page(source = "{{ view.error_summary(form) }}")]
    /// struct Edit { form: Form<Book> }
    ///
    /// let mut form = Form::<Book>::new();
    /// form.title.add_error("That title is taken.");
    /// let html = Renderer::new().page(&Edit { form })?;
    /// assert!(html.contains(r##"<li><a href="#book-title">Title: That title is taken.</a></li>"##));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn error_summary<T: Fields>(&self, form: &Form<T>) -> Safe<impl Html> {
        html(self, move |out| {
            if !form.has_errors() {
                return Ok(());
            }
            out.write_str(r#"<div class="form-errors" role="alert"><ul>"#)?;
            for error in form.errors() {
                Tag::new("li").around(&self.words(error, error), out)?;
            }
            form.fields().try_for_each(|field| self.summarize(out, field, ""))?;
            Ok(out.write_str("</ul></div>")?)
        })
    }

    /// `outer` names the inner form that the field is in, such as `Lines 2, `.
    fn summarize(&self, out: &mut dyn Write, field: &Field, outer: &str) -> askama::Result<()> {
        let field = self.shown(field);
        let label = format!("{outer}{}", field.label());
        let item = |out: &mut dyn Write, words: String| {
            if field.input() == Input::Hidden {
                return Tag::new("li").around(&words, out);
            }
            out.write_str("<li>")?;
            Tag::new("a").with("href", format!("#{}", self.id_of(&field))).around(&words, out)?;
            Ok(out.write_str("</li>")?)
        };
        field.errors().iter().try_for_each(|error| item(out, format!("{label}: {error}")))?;
        for (number, form) in (1..).zip(field.__inner_forms()) {
            let label =
                if field.is_multiple() { format!("{label} {number}") } else { label.clone() };
            for error in form.own_errors() {
                item(out, format!("{label}: {}", self.words(error, error)))?;
            }
            form.each()
                .into_iter()
                .try_for_each(|it| self.summarize(out, it, &format!("{label}, ")))?;
        }
        Ok(())
    }
}

fn is_nested(field: &Field) -> bool {
    matches!(field.input(), Input::Nested | Input::Rows)
}

fn has_rows(field: &Field) -> bool {
    field.input() == Input::Rows
        || field.__inner_forms().any(|form| form.each().into_iter().any(has_rows))
}
