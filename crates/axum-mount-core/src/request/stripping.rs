//! Showing each scope the `Uri` and the `NestedPath` that it would see as a `nest` of its own.

use axum::{
    body::Bytes,
    extract::NestedPath,
    http::{Uri, request::Parts, uri::PathAndQuery},
};

use super::{Position, Routing};
use crate::base::{
    ScopeId,
    pattern::{Segment, strip},
};

impl Routing {
    /// Strips or restores segments until the URI lacks exactly the prefix of `scope`. It works on
    /// the URI as it stands, which a filter or a layer may have changed.
    #[inline]
    pub(crate) fn strip_to(&self, scope: ScopeId, position: &mut Position, parts: &mut Parts) {
        let scopes = &self.site().scopes;
        let (from, to) = (&scopes[position.stripped], &scopes[scope]);
        position.stripped = scope;
        let uri = match (from.prefix.len(), to.prefix.len()) {
            (gone, depth) if gone == depth => return,
            (gone, depth) if gone < depth => stripped(&parts.uri, &to.prefix.segments[gone..]),
            (_, depth) => self.restored(&parts.uri, &from.prefix.segments, depth),
        };
        if let Some(uri) = uri {
            parts.uri = uri;
        }
        set_nested_path(parts, self.nesting(to).path.as_ref());
    }

    /// Restores stripped segments. `uri` lacks all of `prefix`, and the result lacks only its first
    /// `depth` segments.
    fn restored(&self, uri: &Uri, prefix: &[Segment], depth: usize) -> Option<Uri> {
        let outer = strip(&prefix[..depth], self.path())?;
        let inner = strip(&prefix[depth..], outer)?;
        // An index is `/` to its scope, whether or not it was asked for with a slash.
        let rest = if inner.is_empty() && uri.path() == "/" { "" } else { uri.path() };
        if depth == 0 && self.matched.is_none() && rest == inner && uri.query() == self.uri.query()
        {
            return Some(self.uri.clone());
        }
        with_path(uri, [&outer[..outer.len() - inner.len()], rest])
    }
}

/// Strips `segments` from the URI. Like `nest`, this ignores a URI that no longer starts with the
/// prefix. Unlike `nest`, it keeps a doubled slash.
#[inline]
fn stripped(uri: &Uri, segments: &[Segment]) -> Option<Uri> {
    let rest = strip(segments, uri.path())?;
    with_path(uri, [if rest.is_empty() { "/" } else { "" }, rest])
}

#[inline]
fn with_path(uri: &Uri, [start, end]: [&str; 2]) -> Option<Uri> {
    let text = match uri.query() {
        Some(query) => [start, end, "?", query].concat().into(),
        None if start.is_empty() => Bytes::copy_from_slice(end.as_bytes()),
        None => [start, end].concat().into(),
    };
    let path = PathAndQuery::from_maybe_shared::<Bytes>(text).ok()?;
    if uri.authority().is_none() {
        return Some(path.into());
    }
    let mut parts = uri.clone().into_parts();
    parts.path_and_query = Some(path);
    Uri::from_parts(parts).ok()
}

#[inline]
pub(super) fn set_nested_path(parts: &mut Parts, path: Option<&NestedPath>) {
    match (parts.extensions.get_mut::<NestedPath>(), path) {
        (Some(old), Some(path)) => *old = path.clone(),
        (None, Some(path)) => _ = parts.extensions.insert(path.clone()),
        (Some(_), None) => _ = parts.extensions.remove::<NestedPath>(),
        (None, None) => {}
    }
}
