//! Getting the request extensions that only Axum can make.
//!
//! Only Axum can construct a `NestedPath`, or name the extension that holds the captures. So we
//! send a made-up request through a small router, whose handler returns the request's extensions.
//! Those extensions then replace the real request's.

use std::sync::LazyLock;

use axum::{
    Router,
    body::Body,
    extract::{FromRequestParts, MatchedPath, NestedPath, OriginalUri, RawPathParams, Request},
    http::{Extensions, request::Parts},
    response::Response,
    routing::{MethodRouter, any},
};
use futures_util::FutureExt;
use tower::Service;

use crate::base::pattern::{MAX_CAPTURES, Pattern};

/// The request extensions that Axum's `nest` would set below a scope's prefix.
pub(crate) struct Nesting {
    pub(crate) path: Option<NestedPath>,
    /// The `MatchedPath` of the route `/`.
    pub(crate) index: Option<MatchedPath>,
    /// The extensions to give a router that is mounted there. They hold no captures.
    pub(crate) for_router: Extensions,
}

/// The extensions for a router that must behave as if it had no prefix.
pub(crate) static AT_ROOT: LazyLock<Nesting> = LazyLock::new(|| nesting(None, &Pattern::default()));

pub(crate) fn nesting(host: Option<&NestedPath>, prefix: &Pattern) -> Nesting {
    let mut path = host.cloned();
    if !prefix.is_root() {
        path = joined(path, &prefix.to_string());
    }
    // Matching below a nested service makes an inner router's `MatchedPath` start with the nest.
    let whole = path.as_ref().map(NestedPath::as_str).filter(|whole| is_matchable(whole));
    let mut for_router = whole.map(|whole| below(whole, Extensions::new())).unwrap_or_default();
    for_router.extend(extensions_at(&matcher("/"), "/"));
    for_router.remove::<MatchedPath>();
    for_router.remove::<NestedPath>();
    let index = whole.and_then(|whole| extensions_at(&matcher(whole), &filled(whole)).remove());
    Nesting { path, index, for_router }
}

/// The `NestedPath` at `pattern` within `outer`.
pub(crate) fn joined(outer: Option<NestedPath>, pattern: &str) -> Option<NestedPath> {
    let mut given = Extensions::new();
    if let Some(outer) = outer {
        given.insert(outer);
    }
    below(pattern, given).remove()
}

fn below(pattern: &str, given: Extensions) -> Extensions {
    let router = Router::new().without_v07_checks().nest_service(pattern, echo());
    ask(&router, &format!("{}/x", filled(pattern).trim_end_matches('/')), given)
}

/// A path that matches `pattern`, with values that no literal path is likely to have.
pub(super) fn filled(pattern: &str) -> String {
    let segments = pattern.split('/').map(|segment| match capture_in(segment) {
        Some((literal, _)) => format!("{literal}%00"),
        None => segment.to_owned(),
    });
    Vec::from_iter(segments).join("/")
}

/// Nested services can add up to more captures than one router can have.
pub(super) fn is_matchable(pattern: &str) -> bool {
    pattern.split('/').filter_map(capture_in).count() <= MAX_CAPTURES
}

/// The literal text and the capture's name in one segment of a pattern that Axum has accepted.
pub(crate) fn capture_in(segment: &str) -> Option<(&str, &str)> {
    segment.strip_suffix('}').filter(|rest| !rest.ends_with('}'))?.rsplit_once('{')
}

/// A router for [`extensions_at`] that has just this path.
pub(crate) fn matcher(pattern: &str) -> Router {
    match is_matchable(pattern) {
        true => Router::new().without_v07_checks().route(pattern, echo()).with_state(()),
        false => Router::new(),
    }
}

/// Axum's captures and its `MatchedPath`, for a request that has met no router but `matcher`.
pub(crate) fn extensions_at(matcher: &Router, path: &str) -> Extensions {
    ask(matcher, path, Extensions::new())
}

/// The captures that Axum has gathered, unless one of them is not UTF-8.
pub(crate) fn gathered(parts: &mut Parts) -> Option<RawPathParams> {
    RawPathParams::from_request_parts(parts, &()).now_or_never()?.ok()
}

/// Answers at once, with the request's extensions.
fn echo() -> MethodRouter {
    any(async |request: Request| {
        let mut response = Response::new(Body::empty());
        *response.extensions_mut() = request.into_parts().0.extensions;
        response
    })
}

fn ask(router: &Router, path: &str, given: Extensions) -> Extensions {
    let Ok(uri) = path.parse() else { return Extensions::new() };
    let mut request = Request::new(Body::empty());
    (*request.uri_mut(), *request.extensions_mut()) = (uri, given);
    let Some(Ok(response)) = router.clone().call(request).now_or_never() else {
        return Extensions::new();
    };
    let mut extensions = response.into_parts().0.extensions;
    extensions.remove::<OriginalUri>();
    extensions
}
