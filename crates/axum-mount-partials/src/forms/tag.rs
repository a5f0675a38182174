//! Writing a tag, and the attributes that a template adds to one.

use std::{
    borrow::Cow,
    fmt::{self, Display, Write},
};

use askama::{FastWritable, Values, filters::Safe};

use crate::{base::failure, render::View, render::content::WriteHtml};

/// Adds HTML attributes to the result of [`View::form_tag`], [`View::field`] and [`View::control`].
///
/// ```
/// # use axum_mount::{Renderer, forms::{Fields, Form}, prelude::*};
/// # #[derive(Fields)]
/// # struct Book { title: String }
/// #[derive(Page)]
/// #[page(source = r#"{{ view.control(form.title).attr("class", "wide").attr("autofocus", "") }}"#)]
/// struct New { form: Form<Book> }
///
/// let html = Renderer::new().page(&New { form: Form::new() })?;
/// assert!(html.ends_with(r#"name="title" required class="wide" autofocus>"#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Attributes: Sealed {
    /// Adds an attribute, or replaces the attribute of the same name. A `class` is appended to the
    /// existing classes. See [`Attributes`] for an example.
    #[must_use]
    fn attr(self, name: &str, value: impl Display) -> Self;
}

pub trait Sealed {}
impl Sealed for Safe<Element<'_>> {}

impl Attributes for Safe<Element<'_>> {
    fn attr(mut self, name: &str, value: impl Display) -> Self {
        self.0.added.push((name.into(), value.to_string()));
        self
    }
}

type Render<'a> = dyn Fn(&mut dyn Write, &[(String, String)]) -> askama::Result<()> + 'a;

/// Markup that is rendered only when it is printed, so that `attr` can add attributes first.
#[expect(missing_debug_implementations, reason = "users cannot name it")]
pub struct Element<'a> {
    view: &'a View,
    added: Vec<(String, String)>,
    render: Box<Render<'a>>,
}

impl<'a> Element<'a> {
    pub(super) fn new(
        view: &'a View,
        render: impl Fn(&mut dyn Write, &[(String, String)]) -> askama::Result<()> + 'a,
    ) -> Safe<Self> {
        Safe(Self { view, added: Vec::new(), render: Box::new(render) })
    }
}

impl FastWritable for Element<'_> {
    fn write_into(&self, out: &mut dyn Write, _: &dyn Values) -> askama::Result<()> {
        (self.render)(out, &self.added)
    }
}

impl Display for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.render)(f, &self.added).map_err(|error| self.view.keep_cause(error))
    }
}

/// An element's name and attributes. Attribute values and content are plain text, and are escaped.
pub(super) struct Tag<'a> {
    name: &'static str,
    attributes: Vec<(&'a str, Cow<'a, str>)>,
}

impl<'a> Tag<'a> {
    pub(super) fn new(name: &'static str) -> Self {
        Self { name, attributes: Vec::new() }
    }

    pub(super) fn with(mut self, name: &'a str, value: impl Into<Cow<'a, str>>) -> Self {
        let value = value.into();
        match self.attributes.iter_mut().find(|(other, _)| other.eq_ignore_ascii_case(name)) {
            Some((_, classes)) if name == "class" => *classes = format!("{classes} {value}").into(),
            Some((_, earlier)) => *earlier = value,
            None => self.attributes.push((name, value)),
        }
        self
    }

    pub(super) fn with_some(self, name: &'a str, value: Option<impl Into<Cow<'a, str>>>) -> Self {
        value.into_iter().fold(self, |tag, value| tag.with(name, value))
    }

    pub(super) fn with_flag(self, name: &'a str, is_set: bool) -> Self {
        self.with_some(name, is_set.then_some(""))
    }

    pub(super) fn with_all(self, all: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        all.fold(self, |tag, (name, value)| tag.with(name, value))
    }

    pub(super) fn open(&self, out: &mut dyn Write) -> askama::Result<()> {
        write!(out, "<{}", self.name)?;
        for (name, value) in &self.attributes {
            let is_barred = |c: char| c.is_whitespace() || c.is_control() || "\"'<>/=&".contains(c);
            if name.is_empty() || name.contains(is_barred) {
                return Err(failure(format!("{name:?} cannot be the name of an attribute")));
            }
            write!(out, " {name}")?;
            if !value.is_empty() || *name == "value" {
                out.write_str("=\"")?;
                value.write_html(out)?;
                out.write_char('"')?;
            }
        }
        Ok(out.write_char('>')?)
    }

    pub(super) fn around(&self, text: &str, out: &mut dyn Write) -> askama::Result<()> {
        self.open(out)?;
        text.write_html(out)?;
        Ok(write!(out, "</{}>", self.name)?)
    }
}
