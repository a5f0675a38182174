//! Calling a scope's plain router or service, and fitting its answer to where it is mounted.

use axum::{
    body::Body,
    extract::{MatchedPath, Request},
    http::{
        HeaderValue, Method, StatusCode,
        header::{ALLOW, CONTENT_LENGTH, LOCATION},
        request::Parts,
    },
    response::{IntoResponse, Response},
    routing::Route as AxumRoute,
};
use futures_util::future::BoxFuture;

use super::{choose::allow_header, replacing::is_bare};
use crate::{
    base::pattern::strip,
    declare::{IndexPath, functions::AnyService},
    request::{Answer, Context, Matched, Position, Routing, probe},
};

#[inline]
pub(super) fn call(context: &Context, parts: Parts, body: Body) -> BoxFuture<'static, Response> {
    match context.routing().scope().mounted.as_ref().and_then(|mounted| mounted.around.as_ref()) {
        Some(layer) => layer.oneshot(Request::from_parts(parts, body)),
        None => call_directly(context, parts, body),
    }
}

pub(super) fn call_directly(
    context: &Context,
    mut parts: Parts,
    body: Body,
) -> BoxFuture<'static, Response> {
    let routing = context.routing();
    let Some(mounted) = &routing.scope().mounted else {
        return Box::pin(async { StatusCode::NOT_FOUND.into_response() });
    };
    let position = Context::of(&parts).map_or(context.position, |carried| carried.position);
    context.put_in(&mut parts, Position { in_mounted: true, ..position });

    // The route that Axum matched serves, unless a step has since made it another request. A
    // relocated router matches by itself, so that its `MatchedPath` has no prefix.
    let is_relocated = mounted.around.is_some();
    if let Answer::Mounted { route: Some(route), .. } = &routing.answer
        && !is_relocated
        && parts.method == routing.method
        && parts.uri.path() == own_path(routing)
    {
        return AnyService::call(&mut AxumRoute::clone(route), Request::from_parts(parts, body));
    }
    parts.extensions.remove::<MatchedPath>();
    let nesting = if is_relocated { &probe::AT_ROOT } else { routing.nesting(routing.scope()) };
    parts.extensions.extend(nesting.for_router.clone());
    if let Some(index) = nesting.index.as_ref().filter(|_| parts.uri.path() == "/") {
        parts.extensions.insert(IndexPath(index.clone()));
    }
    routing.instance.stateless(mounted.opaque).service.oneshot(Request::from_parts(parts, body))
}

/// The request's path below the scope's prefix.
fn own_path(routing: &Routing) -> &str {
    let path = strip(&routing.scope().prefix.segments, routing.uri.path());
    path.filter(|path| !path.is_empty()).unwrap_or("/")
}

pub(super) fn review(context: &Context, method: &Method, response: &mut Response) {
    let routing = context.routing();
    if response.status().is_redirection() {
        return mend_redirect(context, response);
    }
    if let Answer::Mounted { matched, beside: Some(ours), .. } = &routing.answer {
        // The path exists, as the scope has routes on it. A 404 with a body may be a
        // handler's own, unless Axum has told us that the router has no such route.
        let mounted = routing.scope().mounted.as_ref();
        let is_router =
            mounted.is_some_and(|it| routing.site().opaques[it.opaque].opaque.router.is_some());
        let is_unrouted = is_bare(response) || (is_router && !routing.overridden);
        if response.status() == StatusCode::NOT_FOUND && matched.is_none() && is_unrouted {
            *response = StatusCode::METHOD_NOT_ALLOWED.into_response();
        }
        if response.status() == StatusCode::METHOD_NOT_ALLOWED {
            let lists = response.headers().get_all(ALLOW).into_iter().chain([ours]);
            let methods =
                lists.filter_map(|list| list.to_str().ok()).flat_map(|list| list.split(','));
            let both = allow_header(methods.map(str::trim).filter(|method| !method.is_empty()));
            let _ = response.headers_mut().try_insert(ALLOW, both);
        }
    }
    answer_options(method, response);
}

/// Axum refuses `OPTIONS` with the very list that was asked for.
pub(super) fn answer_options(method: &Method, response: &mut Response) {
    if method == Method::OPTIONS
        && response.status() == StatusCode::METHOD_NOT_ALLOWED
        && response.headers().contains_key(ALLOW)
    {
        (*response.status_mut(), *response.body_mut()) = (StatusCode::NO_CONTENT, Body::empty());
        response.headers_mut().remove(CONTENT_LENGTH);
    }
}

/// A redirect that adds a slash to the path, as `ServeDir` sends, gets back what was stripped from
/// the path's start. Nothing else in it changes.
fn mend_redirect(context: &Context, response: &mut Response) {
    let routing = context.routing();
    let status = response.status();
    let Some(value) = response.headers_mut().get_mut(LOCATION) else { return };
    let Ok(location) = str::from_utf8(value.as_bytes()) else { return };
    let own_origin = routing.uri.scheme().zip(routing.uri.authority());
    let own_origin = own_origin.map(|(scheme, authority)| format!("{scheme}://{authority}"));
    let origin = own_origin.filter(|own| location.starts_with(own)).unwrap_or_default();
    let rest = &location[origin.len()..];
    let (path, tail) = rest.split_at(rest.find(['?', '#']).unwrap_or(rest.len()));

    let (asked, Some(path)) = (own_path(routing), path.strip_suffix('/')) else { return };
    // A `ServeDir` that is nested inside the router has seen only the path's end.
    let is_a_route =
        matches!(routing.answer, Answer::Mounted { matched: Some(Matched::Route), .. });
    let is_its_end =
        !is_a_route && status == StatusCode::TEMPORARY_REDIRECT && asked.ends_with(path);
    if !path.starts_with('/') || asked.ends_with('/') || !(path == asked || is_its_end) {
        return;
    }
    if let Ok(mended) = HeaderValue::try_from(format!("{origin}{}/{tail}", routing.public_path())) {
        *value = mended;
    }
}
