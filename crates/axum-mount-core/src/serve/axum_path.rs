//! Making Axum's own `Path` work below a prefix that has captures.
//!
//! `Path<u32>` fails if there are two captures, while `Path<(String, u32)>` may want the prefix's.
//! So a handler is shown as many of the last captures as it takes. Its arguments' types usually say
//! how many that is. Where they do not, it is shown them all, as under `nest`. If Axum then rejects
//! their number, which it does before the handler runs, the request is tried again with as many as
//! the rejection asks for, and the route remembers that.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use axum::{
    body::Body,
    extract::{MatchedPath, Request, path::ErrorKind},
    http::{Method, StatusCode, header::ACCEPT_ENCODING, request::Parts},
    response::Response,
};
use futures_util::future::BoxFuture;
use percent_encoding::percent_decode_str;

use super::{lent_body::Lender, replacing::short_text};
use crate::{
    base::{
        Error,
        arguments::PathUse,
        pattern::{Pattern, Segment},
    },
    declare::item::RouteHandler,
    request::{Context, Routing, probe},
    site::Route,
};

/// In a route's memory. Any other value is a number of captures.
const UNKNOWN: u8 = 0;
const ALL: u8 = u8::MAX;

#[inline]
pub(super) fn call(
    context: &Context,
    route: &Route,
    mut parts: Parts,
    body: Body,
) -> BoxFuture<'static, Response> {
    let routing = context.routing();
    if routing.scope().prefix_captures > 0 || routing.has_host_captures() {
        match (route.axum_path.declared, memory(route, &parts.method).load(Relaxed)) {
            (PathUse::AnyNumber, _) | (PathUse::Unknown, ALL) => {}
            (PathUse::Exactly(count), _) => show_last(count, routing, route, &mut parts),
            (PathUse::Unknown, UNKNOWN) => return Box::pin(find_out(context.clone(), parts, body)),
            (PathUse::Unknown, count) => show_last(count.into(), routing, route, &mut parts),
        }
    }
    call_handler(context, route, Request::from_parts(parts, body))
}

#[inline]
fn call_handler(
    context: &Context,
    route: &Route,
    request: Request,
) -> BoxFuture<'static, Response> {
    let instance = &context.routing().instance;
    match &route.handler {
        RouteHandler::Endpoint(endpoint) => {
            (endpoint.call)(request, instance.state_at(route.viewpoint))
        }
        RouteHandler::MethodRouter(id) => instance.stateless(*id).service.oneshot(request),
    }
}

/// What was learnt may have come from middleware that answered ahead of the handler, so a response
/// that could be a rejection has the next request find out again.
#[inline]
pub(super) fn note(route: &Route, method: &Method, status: StatusCode) {
    if route.may_have_layers && may_be_rejection(status) {
        let _ = memory(route, method).compare_exchange(ALL, UNKNOWN, Relaxed, Relaxed);
    }
}

fn may_be_rejection(status: StatusCode) -> bool {
    status.is_client_error() || status == StatusCode::INTERNAL_SERVER_ERROR
}

/// A method router has a handler for each method.
fn memory<'a>(route: &'a Route, method: &Method) -> &'a AtomicU8 {
    let method = if method == Method::HEAD { &Method::GET } else { method };
    let kinds = [Method::GET, Method::POST, Method::PUT, Method::PATCH, Method::DELETE];
    &route.axum_path.learnt[kinds.iter().position(|kind| kind == method).unwrap_or(kinds.len())]
}

fn show_last(count: usize, routing: &Routing, route: &Route, parts: &mut Parts) {
    let Some(hidden) = route.pattern.captures().count().checked_sub(count) else { return };
    if hidden == 0 && !routing.has_host_captures() {
        return;
    }
    let matcher = route.axum_path.matchers.get_or_make(&count, || {
        let captures = route.pattern.segments.iter().filter_map(|segment| segment.capture.clone());
        let alone = |capture| Segment { capture: Some(capture), ..Segment::default() };
        probe::matcher(
            &Pattern { segments: captures.skip(hidden).map(alone).collect() }.to_string(),
        )
    });
    let path = String::from_iter(routing.captures().skip(hidden).flat_map(|(_, text)| ["/", text]));
    let mut extensions = probe::extensions_at(matcher, if count == 0 { "/" } else { &path });
    extensions.remove::<MatchedPath>();
    parts.extensions.extend(extensions);
}

async fn find_out(context: Context, mut parts: Parts, body: Body) -> Response {
    let routing = context.routing();
    let Some(route) = routing.route() else { return Response::default() };
    let names = routing.host_captures().chain(routing.captures()).map(|(name, _)| name);
    let names = Vec::from_iter(names);
    let ours = route.pattern.captures().count();
    let possible = ours - routing.scope().prefix_captures..=ours;

    if route.may_have_layers {
        // A compressed rejection could not be read.
        parts.headers.remove(ACCEPT_ENCODING);
    }
    let sent = percent_decode_str(&parts.uri.to_string().replace('+', " "))
        .decode_utf8_lossy()
        .into_owned();
    let body = Lender::new(body);
    let mut shown = names.len();
    loop {
        let mut attempt = parts.clone();
        show_last(shown, routing, route, &mut attempt);
        let request = Request::from_parts(attempt, body.lend());
        let mut response = call_handler(&context, route, request).await;
        let fewer = wanted_instead(&names[names.len() - shown..], &sent, &mut response).await;
        match fewer.map(|fewer| fewer.min(ours)).filter(|fewer| possible.contains(fewer)) {
            Some(fewer) if body.has_it() => shown = fewer,
            _ => {
                let status = response.status();
                if status.is_success() || (shown < names.len() && status.is_redirection()) {
                    let count = u8::try_from(shown).ok().filter(|_| shown < names.len());
                    memory(route, &parts.method).store(count.unwrap_or(ALL), Relaxed);
                }
                return response;
            }
        }
    }
}

/// How many of the `shown` captures the handler takes, if `response` is Axum's complaint that there
/// are too many. A wrapper around `Path` may have put those words in a body or an error of its own.
async fn wanted_instead(shown: &[&str], sent: &str, response: &mut Response) -> Option<usize> {
    if !may_be_rejection(response.status()) {
        return None;
    }
    let mut text = short_text(response).await.unwrap_or_default();
    let causes = response.extensions().get::<Error>().into_iter().flat_map(Error::causes);
    text.extend(causes.map(ToString::to_string));

    // A handler that has run may be quoting the URI that was `sent`.
    let says = |words: String| text.contains(&words) && !sent.contains(&words);
    let got = shown.len();
    let by_number = (1..got)
        .find(|&expected| says(ErrorKind::WrongNumberOfParameters { got, expected }.to_string()));
    let is_refused = |name: &&str| says(format!("unknown field `{name}`, expected"));
    by_number.or_else(|| Some(got - 1 - shown.iter().position(is_refused)?))
}
