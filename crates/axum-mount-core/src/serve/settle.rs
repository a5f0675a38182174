//! Settling a response as soon as it is produced: a page is wrapped in its layouts, and an error
//! goes to its error handler. After filters and layers therefore see the response that the client
//! will get.

use axum::{
    body::HttpBody,
    http::{StatusCode, header},
    response::Response,
};

use super::{
    explain::explain,
    head::Head,
    page::{UnfinishedPage, finish_page, finisher},
    replacing::{carry_over, cookies_of, forget_caching, is_bare, keep_cookies},
    rescue::{Rescue, find_rescuer, log, rescue},
};
use crate::{
    base::{Error, short_text},
    declare::RestylePlainErrors,
    request::{Answer, Context},
    site::Scope,
};

/// Marks an error status that one application has already offered to its error handlers. The
/// `usize` is the address of that application's `Site`, so an outer application can still handle
/// the error.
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
        // A plain router's client error, such as an empty 404, keeps its headers, as it would under
        // `nest`.
        let is_a_routers = matches!(context.routing().answer, Answer::Mounted { .. });
        if !is_a_routers || error.is_some() || failure.status().is_server_error() {
            forget_caching(response.headers_mut());
        }
        // If no error handler matches, the response is unchanged.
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

/// The error to pass to the scope's error handlers, if the response is such an error. `held` is the
/// error from the response's extensions.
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

fn is_error(status: StatusCode) -> bool {
    status.is_client_error() || status.is_server_error()
}
