//! Askama filters that take a block of markup.
//!
//! `{% let %}` would capture a block as a `String`, which cannot be distinguished from untrusted text.
//! These Askama filters accept only trusted HTML, which `{% filter %}` provides. Passing them a string
//! does not compile.

#![allow(missing_docs, missing_debug_implementations, reason = "`filter_fn` makes each a struct")]

use std::fmt::{self, Display, Write};

use askama::{Values, filters::Safe};

use crate::{base::failure, render::Iteration, render::Partial, render::View, render::slots::Fill};

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a block of markup",
    note = "use this in a `{{% filter %}}` block; for text there is a method of `view` with the same name"
)]
pub trait Markup: Display {}
impl<T: Display> Markup for Safe<T> {}
impl<T: Markup> Markup for &T {}

fn capture(block: &impl Markup) -> Result<String, fmt::Error> {
    let mut captured = String::new();
    write!(captured, "{block}")?;
    Ok(captured)
}

/// The output of an Askama filter. An error is returned only when the output is printed, because only
/// then does Askama recover the cause of an error inside the block.
pub struct Outcome(Result<String, fmt::Error>);

impl Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.as_ref().map_err(|&error| error)?)
    }
}

macro_rules! slot_filters {
    ($($name:ident: $fill:ident),*) => {$(
        #[askama::filter_fn]
        pub fn $name<B: Markup>(block: B, values: &dyn Values, slot: &str) -> askama::Result<Safe<Outcome>> {
            let view = View::of(values)?;
            let filled = capture(&block).map(|html| view.fill(slot, Fill::$fill, html));
            Ok(Safe(Outcome(filled.map(|()| String::new()))))
        }
    )*};
}
slot_filters!(content_for: Append, content_for_once: Once, replace_content: Replace);

#[askama::filter_fn]
pub fn wrap<B: Markup, W: Partial>(
    block: B,
    values: &dyn Values,
    wrapper: W,
) -> askama::Result<Safe<Outcome>> {
    let view = View::of(values)?;
    let mut html = String::new();
    let outer = view.given_parts.replace(Some(Vec::new()));
    let content = capture(&block);
    let parts = view.given_parts.replace(outer).unwrap_or_default();
    let wrapped = content.and_then(|content| {
        let render = || wrapper.__render(view, Iteration::ALONE, &(), &mut html);
        view.around(content.into(), parts, render).map_err(|error| view.keep_cause(error))
    });
    Ok(Safe(Outcome(wrapped.map(|()| html))))
}

#[askama::filter_fn]
pub fn part<B: Markup>(block: B, values: &dyn Values, name: &str) -> askama::Result<Safe<Outcome>> {
    let view = View::of(values)?;
    let given = capture(&block).and_then(|html| {
        let mut parts = view.given_parts.borrow_mut();
        let outside =
            || view.keep_cause(failure("`view::part` is for the inside of a `view::wrap` block"));
        parts.as_mut().ok_or_else(outside)?.push((name.into(), html));
        Ok(String::new())
    });
    Ok(Safe(Outcome(given)))
}
