//! What `build` can tell about a function from the name of its arguments' tuple.
//!
//! Stable Rust cannot ask whether a type implements a trait, so extractors are recognised by their
//! paths. If the compiler's type names ever change shape, nothing is recognised, and a mistake is
//! found at the first request instead of by `build`.

use crate::names::outside_arrows;

/// Those that read a value from their scope.
pub(crate) fn provided(tuple: &str) -> impl Iterator<Item = &str> {
    ours_in(tuple, "::provided::")
}

/// Those that read what a filter has loaded.
pub(crate) fn loaded(tuple: &str) -> impl Iterator<Item = &str> {
    ours_in(tuple, "::loaded::")
}

/// How many captures Axum's own `Path` needs, if it is among them and plainly takes them by position.
pub(crate) fn positional_captures(tuple: &str) -> Option<usize> {
    // It may be inside an `Option` or a `Result`.
    let (_, rest) = tuple.split_once("axum::extract::path::Path<")?;
    let wanted = elements(&tuple[tuple.len() - rest.len() - 1..]).next()?;
    if wanted.starts_with('(') {
        return Some(elements(wanted).count());
    }
    let is_scalar =
        !wanted.contains("::") || matches!(wanted, "alloc::string::String" | "uuid::Uuid");
    is_scalar.then_some(1)
}

fn ours_in<'a>(tuple: &'a str, module: &str) -> impl Iterator<Item = &'a str> {
    elements(tuple).filter(move |argument| {
        let path = argument.split('<').next().unwrap_or_default();
        path.starts_with("axum_mount_") && path.contains(module)
    })
}

/// The types in a tuple, or in a list of generic arguments.
fn elements(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let mut start = 1;
    outside_arrows(list).filter_map(move |(at, c)| {
        let ends_element = depth == 1 && matches!(c, ',' | ')' | '>');
        depth += i32::from(matches!(c, '(' | '<' | '[')) - i32::from(matches!(c, ')' | '>' | ']'));
        if !ends_element {
            return None;
        }
        let element = list.get(std::mem::replace(&mut start, at + 1)..at)?.trim();
        Some(element).filter(|element| !element.is_empty())
    })
}
