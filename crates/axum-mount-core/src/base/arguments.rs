//! What `build` can tell about a function from the name of its arguments' tuple.
//!
//! Stable Rust cannot ask whether a type implements a trait, so extractors are recognised by their
//! type names. If the format of those names changes, nothing is recognised. A problem is then found
//! at the first request instead of by `build`, and a request's head is copied more often.

use std::{
    any::type_name,
    collections::{BTreeMap, HashMap},
    num::NonZeroU8,
    path::PathBuf,
};

use axum::extract::Path;

use super::names::outside_arrows;

/// The extractors in `tuple` that read a value from their scope.
pub(crate) fn provided(tuple: &str) -> impl Iterator<Item = &str> {
    ours_in(tuple, "::provided::")
}

/// The extractors in `tuple` that read what a filter has loaded.
pub(crate) fn loaded(tuple: &str) -> impl Iterator<Item = &str> {
    ours_in(tuple, "::loaded::")
}

/// How a handler uses Axum's own `Path`, which fails if it is given a capture too many.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PathUse {
    /// Not at all, or for a collection of any size.
    AnyNumber,
    Exactly(usize),
    /// The number is unknown: `Path` holds an unrecognised type, or another extractor may call
    /// `Path`.
    Unknown,
}

pub(crate) fn path_use<'a>(extractors: impl Iterator<Item = &'a str>) -> PathUse {
    let mut found = PathUse::AnyNumber;
    for extractor in extractors {
        match inside_axums_path(extractor) {
            Some(wanted) if wanted.starts_with('(') => {
                return PathUse::Exactly(elements(wanted).count());
            }
            Some(wanted) if is_scalar(wanted) => return PathUse::Exactly(1),
            Some(wanted) if is_collection(wanted) => {}
            None if is_from_crate_without_path(unwrapped(extractor)) => {}
            _ => found = PathUse::Unknown,
        }
    }
    found
}

/// The `T` of Axum's `Path<T>`, which may be inside an `Option` or a validating wrapper.
pub(crate) fn inside_axums_path(extractor: &str) -> Option<&str> {
    let path = outer_type(type_name::<Path<()>>());
    extractor.match_indices(path).find_map(|(at, _)| {
        let is_whole_name = at == 0 || extractor[..at].ends_with(['<', '(', ' ']);
        let rest = &extractor[at + path.len()..];
        elements(rest).next().filter(|_| is_whole_name && rest.starts_with('<'))
    })
}

/// Whether the extractor is from a crate that is known to hide no `Path` in its extractors.
fn is_from_crate_without_path(extractor: &str) -> bool {
    const CRATES: [&str; 13] = [
        "alloc",
        "axum",
        "axum_core",
        "axum_htmx",
        "axum_mount_controller",
        "axum_mount_core",
        "axum_mount_forms",
        "axum_mount_openapi",
        "axum_mount_partials",
        "bytes",
        "http",
        "tower_cookies",
        "tower_sessions_core",
    ];
    extractor.split_once("::").is_some_and(|(name, _)| CRATES.contains(&name))
}

fn is_scalar(name: &str) -> bool {
    let is_primitive = name.bytes().all(|byte| byte.is_ascii_alphanumeric());
    is_primitive
        || [type_name::<String>(), type_name::<PathBuf>(), "uuid::Uuid"].contains(&name)
        || outer_type(name) == outer_type(type_name::<NonZeroU8>())
}

fn is_collection(name: &str) -> bool {
    let known =
        [type_name::<Vec<()>>(), type_name::<HashMap<(), ()>>(), type_name::<BTreeMap<(), ()>>()];
    known.map(outer_type).contains(&outer_type(name))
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
