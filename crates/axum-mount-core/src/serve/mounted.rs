//! Calling a scope's plain router or service, and adjusting its response for the mount.

use axum::{
    body::Body,
    extract::{MatchedPath, Request},
    http::{
        HeaderValue, Method, StatusCode,
        header::{ALLOW, CONTENT_LENGTH, LOCATION},
        request::Parts,
    },
    response::{IntoResponse, Response},
};
use futures_util::future::BoxFuture;

use super::{choose::allow_header, replacing::is_bare};
use crate::{
    axum_compat::{OtherMethods, RouterPart, inner_router::IndexPath, probe},
    declare::functions::AnyService,
    request::{Answer, Context, Position},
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

    // A router with a layer around it matches by itself, so that its `MatchedPath` has no prefix.
    let (router, is_wrapped) =
        (routing.instance.stateless(mounted.opaque), mounted.around.is_some());
    let part = match routing.answer {
        Answer::Mounted { part: Some(RouterPart::Fallback), .. } => Some(RouterPart::Fallback),
        // A filter or a layer of the scope may have changed the path.
        Answer::Mounted { part, .. } if !is_wrapped && parts.uri.path() == routing.own_path() => {
            part
        }
        _ => None,
    };
    if let Some(route) = part.and_then(|part| router.routes.get(part, &parts.method)) {
        return AnyService::call(&mut route.clone(), Request::from_parts(parts, body));
    }
    parts.extensions.remove::<MatchedPath>();
    let nesting = if is_wrapped { &probe::AT_ROOT } else { routing.nesting(routing.scope()) };
    parts.extensions.extend(nesting.for_router.clone());
    if let Some(index) = nesting.index.as_ref().filter(|_| parts.uri.path() == "/") {
        parts.extensions.insert(IndexPath(index.clone()));
    }
    router.service.oneshot(Request::from_parts(parts, body))
}

pub(super) fn review(context: &Context, method: &Method, response: &mut Response) {
    let routing = context.routing();
    if response.status().is_redirection() {
        return mend_redirect(context, response);
    }
    if let Answer::Mounted { beside: Some(ours), .. } = &routing.answer {
        // The path exists, as the scope has routes on it. A 404 with a body may be a handler's own,
        // unless we know that the router has no such path.
        let is_listed = routing.site().listing_of(routing.plan().scope).is_some();
        if response.status() == StatusCode::NOT_FOUND
            && (is_listed || is_bare(response))
            && routing.routers_path().is_none()
        {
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

/// Turns Axum's 405 for `OPTIONS` into a 204. Its `Allow` header already lists the methods.
pub(super) fn answer_options(method: &Method, response: &mut Response) {
    if method == Method::OPTIONS
        && response.status() == StatusCode::METHOD_NOT_ALLOWED
        && response.headers().contains_key(ALLOW)
    {
        (*response.status_mut(), *response.body_mut()) = (StatusCode::NO_CONTENT, Body::empty());
        response.headers_mut().remove(CONTENT_LENGTH);
    }
}

/// Restores the stripped prefix in a redirect that only adds a trailing slash, as `ServeDir` sends.
/// Nothing else in the redirect changes.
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

    let (asked, Some(path)) = (routing.own_path(), path.strip_suffix('/')) else { return };
    // A `ServeDir` that is nested inside the router has seen only the path's end.
    let is_a_route =
        routing.routers_path().is_some_and(|path| path.other_methods != OtherMethods::Service);
    let is_its_end =
        !is_a_route && status == StatusCode::TEMPORARY_REDIRECT && asked.ends_with(path);
    if !path.starts_with('/') || asked.ends_with('/') || !(path == asked || is_its_end) {
        return;
    }
    if let Ok(mended) = HeaderValue::try_from(format!("{origin}{}/{tail}", routing.public_path())) {
        *value = mended;
    }
}
