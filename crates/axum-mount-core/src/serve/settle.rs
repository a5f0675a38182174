//! Making a response final as soon as it is produced: a page gets its layout, and an error its
//! handler. After filters and layers therefore see what the client will.

use axum::{
    body::{Body, HttpBody, to_bytes},
    extract::Request,
    http::{HeaderMap, StatusCode, header, request::Parts},
    response::Response,
};
use futures_util::future::BoxFuture;

use super::{
    context::Context,
    panic::{catch, panicked},
};
use crate::{Error, declare::item::Catch, site::PlacedRescuer};

/// Longer text is somebody's document, and not a rejection.
const MAX_RESTYLED_BYTES: u64 = 4096;

/// A scope's value that completes pages. It returns any other response as it is.
#[derive(Clone, Copy, Debug)]
pub struct Dresser(pub for<'a> fn(&'a Context, &'a mut Parts, Response) -> BoxFuture<'a, Response>);

/// A scope's value that has plain-text errors treated like bare ones.
#[derive(Clone, Copy, Debug)]
pub struct RestylePlainErrors;

/// Marks an error that has had its one chance of rescue.
#[derive(Clone, Copy)]
struct Settled(StatusCode);

pub(super) fn may_need_it(response: &Response) -> bool {
    is_error(response.status()) || !response.extensions().is_empty()
}

/// Leaves a response open to an application that has ours mounted as a plain router.
pub(super) fn forget(response: &mut Response) {
    response.extensions_mut().remove::<Settled>();
}

pub(super) async fn settle(
    context: &Context,
    mut parts: Option<&mut Parts>,
    response: Response,
) -> Response {
    let mut response = dress(context, parts.as_deref_mut(), response).await;
    let Some(error) = take_failure(context, &mut response).await else { return response };

    if let (Some(rescuer), Some(parts)) = (find_rescuer(context, &error), parts) {
        let mut rescued = dress_rescue(context, parts, rescuer, &error).await;
        if let Some(second) = rescued.extensions_mut().remove::<Error>() {
            // A header too long for the layout to read is the client's fault, and stays so.
            let too_long = second.status() == StatusCode::REQUEST_HEADER_FIELDS_TOO_LARGE;
            let plain = Error::new(StatusCode::INTERNAL_SERVER_ERROR);
            rescued = if too_long { &second } else { &plain }.plain();
            log(context, &second, rescued.status(), "error handler failed");
        } else if rescued.status() == StatusCode::OK {
            *rescued.status_mut() = error.status();
        }
        carry_headers(response.headers(), rescued.headers_mut());
        response = rescued;
    }
    let status = response.status();
    log(context, &error, status, "request failed");
    response.extensions_mut().insert(Settled(status));
    response
}

async fn dress_rescue(
    context: &Context,
    parts: &mut Parts,
    placed: &PlacedRescuer,
    error: &Error,
) -> Response {
    let mut request = Request::from_parts(parts.clone(), Body::empty());
    request.extensions_mut().insert(error.clone());
    let response = catch(async {
        let _there = context.visit(placed.origin, request.uri_mut());
        (placed.rescuer.endpoint.call)(request, context.state()).await
    });
    let response = response.await.unwrap_or_else(panicked);
    dress(context, Some(parts), response).await
}

async fn dress(context: &Context, parts: Option<&mut Parts>, response: Response) -> Response {
    match (context.scope().values.get(), parts) {
        (Some(Dresser(dress)), Some(parts)) => {
            catch(dress(context, parts, response)).await.unwrap_or_else(panicked)
        }
        _ => response,
    }
}

/// The error that a response stands for, if it is one for the scope to handle.
async fn take_failure(context: &Context, response: &mut Response) -> Option<Error> {
    let status = response.status();
    if let Some(error) = response.extensions_mut().remove::<Error>() {
        // `(StatusCode::CREATED, page)` must not hide a failed render.
        let status = if is_error(status) && error.status() != StatusCode::INTERNAL_SERVER_ERROR {
            status
        } else {
            error.status()
        };
        *response.status_mut() = status;
        return Some(error.with_status(status));
    }
    if !is_error(status)
        || response.extensions().get().is_some_and(|&Settled(settled)| settled == status)
    {
        return None;
    }
    let length = response.body().size_hint().exact()?;
    let Some(content_type) = response.headers().get(header::CONTENT_TYPE) else {
        return (length == 0).then(|| Error::new(status));
    };
    let restyled = context.reached_value::<RestylePlainErrors>().is_some()
        && content_type.as_bytes().starts_with(b"text/plain")
        && !response.headers().contains_key(header::CONTENT_ENCODING)
        && length <= MAX_RESTYLED_BYTES;
    if !restyled {
        return None;
    }
    let bytes = to_bytes(std::mem::take(response.body_mut()), usize::MAX).await.unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes).into_owned();
    *response.body_mut() = bytes.into();
    Some(match status.is_server_error() {
        true => Error::other(text).with_status(status),
        false => Error::new(status).with_detail(text),
    })
}

/// In the nearest group that has one: the handler for the outermost cause, else for the status,
/// else for everything. A guard that halts a stranger must not run the handlers of what it guards.
fn find_rescuer<'a>(context: &'a Context, error: &Error) -> Option<&'a PlacedRescuer> {
    context.reached().rescuers.iter().find_map(|group| {
        let find = |wanted: &dyn Fn(Catch) -> bool| {
            group.iter().find(|placed| wanted(placed.rescuer.catch))
        };
        let by_type = |cause| find(&|catch| matches!(catch, Catch::Type(is) if is(cause)));
        (error.causes().find_map(by_type))
            .or_else(|| {
                find(&|catch| matches!(catch, Catch::Status(status) if status == error.status()))
            })
            .or_else(|| find(&|catch| matches!(catch, Catch::All)))
    })
}

/// Keeps `Allow`, `WWW-Authenticate`, cookies and the like, but nothing about the old body.
fn carry_headers(old: &HeaderMap, new: &mut HeaderMap) {
    use header::{
        CONTENT_DISPOSITION, CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE, ETAG, SET_COOKIE, VARY,
    };
    for name in old.keys() {
        let about_body =
            [CONTENT_DISPOSITION, CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE, ETAG]
                .contains(name);
        if !about_body && (name == SET_COOKIE || name == VARY || !new.contains_key(name)) {
            for value in old.get_all(name) {
                new.append(name, value.clone());
            }
        }
    }
}

fn log(context: &Context, error: &Error, answered: StatusCode, message: &str) {
    let mount = &context.site().mount_of(context.plan().scope).prefix;
    let route = &context.entry().pattern;
    if answered.is_server_error() {
        tracing::error!(%mount, %route, ?error, "{message}");
    } else {
        tracing::debug!(%mount, %route, ?error, "{message}");
    }
}

fn is_error(status: StatusCode) -> bool {
    status.is_client_error() || status.is_server_error()
}
