//! The distinction between text, which is escaped, and trusted HTML.

use std::{
    borrow::Cow,
    fmt::{self, Display, Write},
};

use askama::{
    FastWritable, NO_VALUES, Values,
    filters::{Escaper, Safe},
};

use axum_mount_controller::translation::Text;

use crate::render::View;

/// A value that can go into a slot, or between the items of a collection. It is either text, which is
/// escaped, or the HTML that a method of [`View`] returns.
///
/// ```
/// # use axum_mount::{Renderer, prelude::*};
/// #[derive(Partial)]
/// #[partial(source = "<hr>")]
/// struct Rule;
///
/// #[derive(Page)]
/// #[page(source = r#"{{ view.slot_or("a", "<hr>") }} {{ view.slot_or("b", view.partial(Rule)) }}"#)]
/// struct Home;
///
/// assert_eq!(Renderer::new().page(&Home)?, "&#60;hr&#62; <hr>");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither text nor rendered HTML",
    note = "pass a string, or a partial as `view.partial(..)`"
)]
pub trait Content: WriteHtml {}
impl<T: WriteHtml + ?Sized> Content for T {}

pub trait WriteHtml {
    fn write_html(&self, out: &mut dyn Write) -> askama::Result<()>;

    fn to_html(&self) -> askama::Result<String> {
        let mut html = String::new();
        self.write_html(&mut html)?;
        Ok(html)
    }
}

macro_rules! text {
    ($($text:ty),*) => {$(
        impl WriteHtml for $text {
            fn write_html(&self, out: &mut dyn Write) -> askama::Result<()> {
                Ok(askama::filters::Html.write_escaped_str(out, self)?)
            }
        }
    )*};
}
text!(str, String, Cow<'_, str>, Box<str>, std::sync::Arc<str>);

impl WriteHtml for Text<'_> {
    fn write_html(&self, out: &mut dyn Write) -> askama::Result<()> {
        self.to_string().write_html(out)
    }
}

impl<T: FastWritable> WriteHtml for Safe<T> {
    fn write_html(&self, out: &mut dyn Write) -> askama::Result<()> {
        self.0.write_into(out, NO_VALUES)
    }
}

impl<T: WriteHtml + ?Sized> WriteHtml for &T {
    fn write_html(&self, out: &mut dyn Write) -> askama::Result<()> {
        T::write_html(self, out)
    }
}

/// HTML that is written in place when a template prints it.
pub trait Html: Display + FastWritable {}

/// HTML that `write` produces only when it is printed. Askama evaluates several adjacent expressions
/// before it prints any, so side effects must wait until printing to stay in order. The result is `Safe`,
/// the only marker of trusted HTML that Askama respects with every escaper.
pub(crate) fn html(
    view: &View,
    write: impl Fn(&mut dyn Write) -> askama::Result<()>,
) -> Safe<impl Html> {
    Safe(Lazy { view, write })
}

struct Lazy<'a, F> {
    view: &'a View,
    write: F,
}

impl<F: Fn(&mut dyn Write) -> askama::Result<()>> Html for Lazy<'_, F> {}

impl<F: Fn(&mut dyn Write) -> askama::Result<()>> FastWritable for Lazy<'_, F> {
    #[inline]
    fn write_into(&self, out: &mut dyn Write, _: &dyn Values) -> askama::Result<()> {
        (self.write)(out)
    }
}

impl<F: Fn(&mut dyn Write) -> askama::Result<()>> Display for Lazy<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.write)(f).map_err(|error| self.view.keep_cause(error))
    }
}
