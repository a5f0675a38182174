//! Making a response final as soon as it is produced: a page gets its layout, and an error its
//! handler. After filters and layers therefore see what the client will.

#![allow(missing_docs, reason = "only the sibling crates see these items")]

use axum::{
    body::{Body, HttpBody},
    extract::Request,
    http::{StatusCode, header, request::Parts},
    response::Response,
};
use futures_util::future::BoxFuture;

use super::{
    explain::{Rescue, explain},
    head::Head,
    panic::{catch, panicked},
    replacing::{carry_over, cookies_of, forget_caching, is_bare, keep_cookies, short_text},
};
use crate::{
    base::Error,
    declare::item::Catch,
    request::{
        Answer, Context,
        current::{Frame, within},
    },
    site::{PlacedRescuer, Scope},
};

type Finishing<'a> = BoxFuture<'a, Result<Response, Box<UnfinishedPage>>>;

/// A scope's value that puts pages in their layouts.
#[derive(Clone, Copy, Debug)]
pub struct PageFinisher {
    pub is_page: fn(&Response) -> bool,
    pub finish: for<'a> fn(&'a Context, &'a mut Parts, Response) -> Finishing<'a>,
}

/// A page that could not be put in a layout.
#[derive(Debug)]
pub struct UnfinishedPage {
    /// Without that layout.
    pub page: Response,
    pub failure: Response,
}

/// A scope's value that has plain-text errors treated like bare ones.
#[derive(Clone, Copy, Debug)]
pub struct RestylePlainErrors;

/// Marks an error status that has had its one chance of rescue in one application, which is known
/// by its address. One that has ours mounted as a plain router gets a chance of its own.
#[derive(Clone, Copy, PartialEq)]
struct Settled(StatusCode, usize);

impl Settled {
    fn now(context: &Context, response: &Response) -> Self {
        Self(response.status(), std::ptr::from_ref(context.routing().site()).addr())
    }
}

#[inline]
pub(super) fn may_need_it(context: &Context, response: &Response) -> bool {
    if response.extensions().is_empty() {
        return is_error(response.status());
    }
    is_unsettled(context, response) || finisher(context, response).is_some()
}

fn is_unsettled(context: &Context, response: &Response) -> bool {
    let extensions = response.extensions();
    extensions.get::<Error>().is_some_and(|error| !error.is_settled)
        || (is_error(response.status())
            && extensions.get() != Some(&Settled::now(context, response)))
}

pub(super) async fn settle(context: &Context, head: &mut Head, response: Response) -> Response {
    let mut response = finish_page(context, head, response).await.unwrap_or_else(|unfinished| {
        let UnfinishedPage { page, mut failure } = *unfinished;
        keep_cookies(cookies_of(&page), &mut failure);
        failure
    });
    if !is_unsettled(context, &response) {
        return response;
    }
    let scope = context.routing().reached(head.position);
    let mut error = response.extensions_mut().remove::<Error>();
    if let Some(failure) = failure_of(scope, error.as_ref(), &mut response).await {
        // A plain router's bare 404 stays as it would be under `nest`.
        let is_a_routers = matches!(context.routing().answer, Answer::Mounted { .. });
        if !is_a_routers || error.is_some() || failure.status().is_server_error() {
            forget_caching(response.headers_mut());
        }
        // Where there is no handler, the response stays as plain as it is.
        let mut outcome = Rescue::NoHandler;
        let is_ours = !matches!(context.routing().answer, Answer::Unowned);
        if let Some(rescuer) =
            scope.filter(|_| is_ours).and_then(|scope| find_rescuer(scope, &failure))
        {
            let old = response;
            (response, outcome) = rescue(context, head, rescuer, &failure).await;
            carry_over(old, &mut response);
        }
        if context.routing().scope().in_development {
            response = explain(context, head, (&failure, outcome), response);
        }
        error = Some(failure);
    }
    if let Some(mut error) = error {
        if !std::mem::replace(&mut error.is_settled, true) {
            log(context, &error, response.status(), "request failed");
        }
        response.extensions_mut().insert(error);
    }
    let settled = Settled::now(context, &response);
    response.extensions_mut().insert(settled);
    response
}

fn finisher<'a>(context: &'a Context, response: &Response) -> Option<&'a PageFinisher> {
    let finisher = context.routing().scope().values.get::<PageFinisher>();
    finisher.filter(|finisher| (finisher.is_page)(response))
}

async fn finish_page(
    context: &Context,
    head: &mut Head,
    response: Response,
) -> Result<Response, Box<UnfinishedPage>> {
    let Some(finisher) = finisher(context, &response) else { return Ok(response) };
    let cookies = cookies_of(&response);
    let (parts, position) = head.open(context);
    catch((finisher.finish)(&context.at(*position), parts, response)).await.unwrap_or_else(
        |panic| {
            let mut failure = panicked(panic);
            keep_cookies(cookies, &mut failure);
            Err(Box::new(UnfinishedPage { page: Response::default(), failure }))
        },
    )
}

/// The error that a response stands for, if it is one for the scope to handle. `held` is the one
/// that came in its extensions.
async fn failure_of(
    scope: Option<&Scope>,
    held: Option<&Error>,
    response: &mut Response,
) -> Option<Error> {
    let (status, length) = (response.status(), response.body().size_hint().exact());
    if let Some(error) = held.filter(|error| !error.is_settled) {
        // Middleware that we cannot see may have given the error a body of its own.
        let is_another = |length| length != 0 && length != error.plain_text().len() as u64;
        if length.is_some_and(is_another)
            && !response.headers().contains_key(header::CONTENT_ENCODING)
        {
            return None;
        }
        // `(StatusCode::CREATED, page)` must not hide a failed render.
        let keeps_status = is_error(status) && error.status() != StatusCode::INTERNAL_SERVER_ERROR;
        *response.status_mut() = if keeps_status { status } else { error.status() };
        return Some(error.clone().with_status(response.status()));
    }
    let earlier = held.filter(|error| error.status() == status).cloned();
    if is_bare(response) {
        return Some(earlier.unwrap_or_else(|| Error::new(status)));
    }
    scope?.values.get::<RestylePlainErrors>()?;
    let content_type = response.headers().get(header::CONTENT_TYPE)?;
    if !content_type.as_bytes().starts_with(b"text/plain") {
        return None;
    }
    let text = short_text(response).await?;
    Some(earlier.unwrap_or_else(|| match status.is_server_error() {
        true => Error::other(text).with_status(status),
        false => Error::new(status).with_detail(text),
    }))
}

/// In the nearest group that has one: the handler for the outermost cause, else for the status,
/// else for everything. A guard that halts a stranger must not run the handlers of what it guards.
pub(super) fn find_rescuer<'a>(reached: &'a Scope, error: &Error) -> Option<&'a PlacedRescuer> {
    reached.rescuers.iter().find_map(|group| {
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

async fn rescue(
    context: &Context,
    head: &mut Head,
    placed: &PlacedRescuer,
    error: &Error,
) -> (Response, Rescue) {
    let (parts, position) = head.open(context);
    let mut parts = parts.clone();
    parts.extensions.insert(error.clone());
    let there = context.look_from(placed.viewpoint, *position, &mut parts);
    let state = context.routing().instance.state_at(placed.viewpoint);
    let call = async {
        (placed.rescuer.endpoint.call)(Request::from_parts(parts, Body::empty()), state).await
    };
    let response = within(Frame::new(context.clone(), there), catch(call)).await;

    let finished = finish_page(context, head, response.unwrap_or_else(panicked)).await;
    // A header too long for the layout to read is the client's fault, and stays so.
    let is_too_long = |status| status == StatusCode::REQUEST_HEADER_FIELDS_TOO_LARGE;
    let mut response = finished.unwrap_or_else(|unfinished| match unfinished.failure.status() {
        // The layout refuses this visitor, perhaps for the very reason that is being shown.
        status if status.is_client_error() && !is_too_long(status) => unfinished.page,
        _ => unfinished.failure,
    });
    if let Some(second) = response.extensions_mut().remove::<Error>() {
        let plain = Error::new(StatusCode::INTERNAL_SERVER_ERROR);
        response =
            if is_too_long(second.status()) { second.clone() } else { plain }.into_plain_response();
        log(context, &second, response.status(), "error handler failed");
        return (response, Rescue::Failed(second));
    }
    if response.status() == StatusCode::OK {
        *response.status_mut() = error.status();
    }
    (response, Rescue::Answered)
}

fn log(context: &Context, error: &Error, answered: StatusCode, message: &str) {
    let routing = context.routing();
    let mount = &routing.site().mount_of(routing.plan().scope).prefix;
    let route = &routing.entry().pattern;
    if answered.is_server_error() {
        tracing::error!(%mount, %route, ?error, "{message}");
    } else {
        tracing::debug!(%mount, %route, ?error, "{message}");
    }
}

fn is_error(status: StatusCode) -> bool {
    status.is_client_error() || status.is_server_error()
}
