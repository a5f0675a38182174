//! Path templates in OpenAPI's syntax.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

/// Percent-encodes a document's path in the same way as the route table.
pub(super) fn encoded(path: &str) -> String {
    const UNSAFE: &AsciiSet =
        &CONTROLS.add(b' ').add(b'"').add(b'#').add(b'<').add(b'>').add(b'?').add(b'\\').add(b'`');
    let mut encoded = String::new();
    // The name of a capture stays as it is.
    for piece in path.replace("{{", "%7B").replace("}}", "%7D").split_inclusive('}') {
        let (literal, capture) = piece.split_at(piece.find('{').unwrap_or(piece.len()));
        encoded.extend(utf8_percent_encode(literal, UNSAFE).chain([capture]));
    }
    encoded
}

/// OpenAPI has no wildcards, so each becomes a plain parameter.
pub(super) fn of(pattern: &str) -> String {
    pattern.replace("{*", "{")
}

/// A document's path below a scope's prefix, as `nest` would join them.
pub(super) fn join(prefix: &str, path: &str) -> String {
    match path.trim_start_matches('/') {
        "" if !prefix.is_empty() => prefix.into(),
        rest => of(&format!("{prefix}/{rest}")),
    }
}

pub(crate) fn captures(path: &str) -> impl Iterator<Item = &str> {
    path.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0.trim_start_matches('*')))
}

/// A plain router may name a capture as its prefix does, which OpenAPI forbids. So `/teams/{id}/posts/{id}`
/// becomes `/teams/{id_1}/posts/{id}`.
pub(super) fn with_distinct_captures(path: &str) -> String {
    let mut path = path.to_owned();
    loop {
        let names = Vec::from_iter(captures(&path));
        let repeated = (0..names.len()).find(|&at| names[at + 1..].contains(&names[at]));
        let Some(name) = repeated.map(|at| names[at]) else { return path };
        let mut others = (1..).map(|number| format!("{name}_{number}"));
        let free = others.find(|other| !names.contains(&&**other)).unwrap_or_default();
        path = path.replacen(&format!("{{{name}}}"), &format!("{{{free}}}"), 1);
    }
}

/// Whether the two match the same requests, whatever their captures are called.
pub(crate) fn same_shape(a: &str, b: &str) -> bool {
    shape(a).eq(shape(b))
}

/// Whether `path` begins with the shape of `prefix`.
pub(super) fn starts_with(path: &str, prefix: &str) -> bool {
    shape(path).take(shape(prefix).count()).eq(shape(prefix))
}

/// The path's segments, with the names of captures removed.
pub(crate) fn shape(path: &str) -> impl Iterator<Item = String> {
    path.split('/').map(|segment| {
        let literals = segment.split('{').map(|part| part.split_once('}').map_or(part, |it| it.1));
        Vec::from_iter(literals).join("{}")
    })
}

/// Whether `path` is at or below `prefix`. A capture in `prefix` matches any segment.
pub(super) fn is_below(path: &str, prefix: &str) -> bool {
    let mut segments = path.split('/');
    prefix
        .split('/')
        .all(|wanted| segments.next().is_some_and(|it| it == wanted || wanted.starts_with('{')))
}
