//! What `build` can tell about a function from the name of its arguments' tuple.
//!
//! Stable Rust cannot ask whether a type implements a trait, so extractors are recognised by their
//! paths. If the compiler's type names ever change shape, nothing is recognised: a mistake is then
//! found at the first request instead of by `build`, and a request's head is copied more often.

use std::any::type_name;

use axum::extract::Path;

use super::names::outside_arrows;

/// Those that read a value from their scope.
pub(crate) fn provided(tuple: &str) -> impl Iterator<Item = &str> {
    ours_in(tuple, "::provided::")
}

/// Those that read what a filter has loaded.
pub(crate) fn loaded(tuple: &str) -> impl Iterator<Item = &str> {
    ours_in(tuple, "::loaded::")
}

/// How a handler uses Axum's own `Path`, which fails if it is given a capture too many.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PathUse {
    /// Not at all, or for a collection of any size.
    AnyNumber,
    Exactly(usize),
    /// It takes a type that says nothing of its shape, or an extractor that may call `Path`.
    Unknown,
}

pub(crate) fn path_use<'a>(extractors: impl Iterator<Item = &'a str>) -> PathUse {
    let path = outer_type(type_name::<Path<()>>());
    let mut found = PathUse::AnyNumber;
    for extractor in extractors {
        // It may be inside an `Option`, or a validating wrapper.
        let inside = extractor.split_once(path).filter(|(_, rest)| rest.starts_with('<'));
        match inside.and_then(|(_, rest)| elements(rest).next()) {
            Some(wanted) if wanted.starts_with('(') => {
                return PathUse::Exactly(elements(wanted).count());
            }
            Some(wanted) if is_scalar(wanted) => return PathUse::Exactly(1),
            Some(wanted) if is_from(wanted, &["alloc", "std"]) => {}
            None if is_from(unwrapped(extractor), &LIBRARIES) => {}
            _ => found = PathUse::Unknown,
        }
    }
    found
}

/// Crates, and families of them, whose extractors are known to hide no `Path`.
const LIBRARIES: [&str; 7] = ["alloc", "axum", "bytes", "core", "http", "std", "tower"];

fn is_from(name: &str, crates: &[&str]) -> bool {
    name.split([':', '_']).next().is_some_and(|first| crates.contains(&first))
}

fn is_scalar(name: &str) -> bool {
    !name.contains("::")
        || name == type_name::<String>()
        || name == "uuid::Uuid"
        || outer_type(name) == outer_type(type_name::<std::num::NonZeroU8>())
}

fn ours_in<'a>(tuple: &'a str, module: &str) -> impl Iterator<Item = &'a str> {
    elements(tuple).filter(move |name| is_ours(name) && outer_type(name).contains(module))
}

pub(super) fn is_ours(name: &str) -> bool {
    ["axum_mount_core::", "axum_mount_controller::"].iter().any(|ours| name.starts_with(ours))
}

/// The name without its generic arguments.
pub(crate) fn outer_type(name: &str) -> &str {
    name.split('<').next().unwrap_or_default()
}

/// The extractor inside an `Option` or a `Result`.
pub(super) fn unwrapped(name: &str) -> &str {
    let wrappers = [type_name::<Option<()>>(), type_name::<Result<(), ()>>()].map(outer_type);
    let outer = outer_type(name);
    let inner = wrappers.contains(&outer).then(|| elements(&name[outer.len()..]).next());
    inner.flatten().map_or(name, unwrapped)
}

/// The types in a tuple, or in a list of generic arguments.
pub(crate) fn elements(list: &str) -> impl Iterator<Item = &str> {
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
