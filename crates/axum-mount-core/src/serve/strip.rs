//! Showing each scope the URI without its own prefix, as if every scope were a `nest` of its own.

use axum::http::{Uri, request::Parts, uri::PathAndQuery};

use super::context::{Context, Cursor};
use crate::urls::push_encoded;

/// Strips or restores segments until the URI lacks exactly `depth` of them.
pub(super) fn strip_to(context: &Context, parts: &mut Parts, depth: usize) {
    let Some(cursor) = parts.extensions.get_mut::<Cursor>() else { return };
    let from = std::mem::replace(&mut cursor.depth, depth);
    let path = match depth.checked_sub(from) {
        Some(0) => return,
        Some(count) => {
            // Parsing is the dear part, so take back the URI that was put aside, if it still fits.
            let inner = cursor.inner.take_if(|inner| {
                rest(&parts.uri, count) == inner.path_and_query().map(PathAndQuery::as_str)
            });
            match inner.filter(|inner| inner.authority() == parts.uri.authority()) {
                Some(inner) => return parts.uri = inner,
                None => stripped(&parts.uri, count),
            }
        }
        None => restored(context, &parts.uri, depth..from),
    };
    // The request's own URI stands in where its captures were unreadable.
    let path = path.or_else(|| context.arrival().uri.path_and_query().cloned());
    let uri = match path {
        Some(path) if parts.uri.authority().is_none() => Uri::from(path),
        path => {
            let mut uri = parts.uri.clone().into_parts();
            uri.path_and_query = path;
            Uri::from_parts(uri).unwrap_or_default()
        }
    };
    let previous = std::mem::replace(&mut parts.uri, uri);
    if depth < from {
        cursor.inner = Some(previous);
    }
}

/// The path and query after `count` segments, if the path has more.
fn rest(uri: &Uri, count: usize) -> Option<&str> {
    let (at, _) = uri.path().bytes().enumerate().filter(|&(_, byte)| byte == b'/').nth(count)?;
    uri.path_and_query()?.as_str().get(at..)
}

fn stripped(uri: &Uri, count: usize) -> Option<PathAndQuery> {
    match rest(uri, count) {
        Some(rest) => rest.parse().ok(),
        None => with_query("/".into(), uri),
    }
}

fn restored(context: &Context, uri: &Uri, range: std::ops::Range<usize>) -> Option<PathAndQuery> {
    let original = &context.arrival().uri;
    let mut path = String::with_capacity(original.path_and_query()?.as_str().len());
    let mut values = context.arrival().outer.values();
    for (at, segment) in context.entry().pattern.segments.get(..range.end)?.iter().enumerate() {
        let value = if segment.capture.is_some() { values.next()? } else { "" };
        if range.contains(&at) {
            path.push('/');
            path.push_str(&segment.literal);
            push_encoded(&mut path, value);
        }
    }
    if uri.path() != "/" || original.path().ends_with('/') {
        path.push_str(uri.path());
    }
    with_query(path, uri)
}

fn with_query(mut path: String, uri: &Uri) -> Option<PathAndQuery> {
    path.extend(uri.query().into_iter().flat_map(|query| ["?", query]));
    path.try_into().ok()
}
