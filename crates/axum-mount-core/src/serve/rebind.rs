//! Hiding captures from Axum's own `Path`.
//!
//! Axum gathers the captures of every router that a request passes, in an extension that nobody
//! else can name. A plain router that we mount would see the prefix's captures and our wildcard,
//! and `Path<u32>` would fail. But extensions can be overwritten without being named: a small
//! router matches the path as we want it seen, and its extensions replace the request's.

use axum::{
    Router,
    body::Body,
    extract::{MatchedPath, NestedPath, OriginalUri, Request},
    http::{Extensions, Uri, request::Parts},
    response::Response,
    routing::{MethodRouter, any},
};
use futures_util::FutureExt;
use tower::ServiceExt;

use super::context::Context;
use crate::{
    pattern::{Pattern, spell},
    site::Route,
};

/// Marks a request whose captures, as Axum has them, no longer include the prefix's.
#[derive(Clone, Copy)]
pub(crate) struct Rebound;

/// The extensions of a request that was nested at `prefix`, and has captured nothing.
pub(super) fn without_captures(prefix: &Pattern) -> Extensions {
    let mut extensions = Extensions::new();
    if !prefix.is_root() {
        // This makes an inner router's `MatchedPath` start with the prefix.
        let router = Router::new().nest_service(&prefix.to_string(), echo());
        let below = format!("{}/x", prefix.shape().replace("{}", "x"));
        extensions.extend(probe(router, below.parse().unwrap_or_default()));
    }
    extensions.extend(probe(Router::new().route("/", echo()), Uri::default()));
    extensions
}

/// The route's matcher, if this request has outer captures that its handler must not see.
#[inline]
pub(super) fn matcher<'a>(context: &Context, route: &'a Route) -> Option<&'a Router> {
    let (matcher, scope) = (route.own_matcher.as_ref()?, context.scope());
    (context.arrival().outer.host_captures + scope.prefix_captures > 0).then(|| {
        matcher.get_or_init(|| {
            let own = spell(&route.pattern.segments[scope.prefix.len()..]);
            Router::new().route(&own.to_string(), echo()).with_state(())
        })
    })
}

pub(super) fn own_captures_only(matcher: &Router, parts: &mut Parts) {
    parts.extensions.extend(probe(matcher.clone(), parts.uri.clone()));
}

/// Answers at once, with the request's extensions.
fn echo() -> MethodRouter {
    any(async |request: Request| {
        let mut response = Response::new(Body::empty());
        *response.extensions_mut() = request.into_parts().0.extensions;
        response.extensions_mut().insert(Rebound);
        response
    })
}

fn probe(router: Router, uri: Uri) -> Extensions {
    let mut request = Request::new(Body::empty());
    *request.uri_mut() = uri;
    let Some(Ok(response)) = router.oneshot(request).now_or_never() else {
        return Extensions::new();
    };
    let mut extensions = response.into_parts().0.extensions;
    extensions.remove::<OriginalUri>();
    extensions.remove::<MatchedPath>();
    extensions.remove::<NestedPath>();
    extensions
}
