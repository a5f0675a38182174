//! Which errors get a page that explains them, in development.
//!
//! A server error gets a page, and so does a 404 with no detail, unless an error handler has given
//! it a body. Responses meant for the client are unchanged: other client errors, and a guard's
//! rejection that has only a status code. The status code is always the same as in production.

use std::iter::successors;

use axum::{
    http::{StatusCode, header},
    response::Response,
};

use super::{
    head::Head,
    replacing::{carry_over, is_bare},
    rescue::{Rescue, find_rescuer},
    vary::add_vary,
};
use crate::{
    base::{Error, ScopeId},
    declare::RestylePlainErrors,
    development::{self, Crash, NotFound, Stop},
    request::{Answer, Context, Routing},
};

pub(super) fn explain(
    context: &Context,
    head: &mut Head,
    (error, rescue): (&Error, Rescue),
    response: Response,
) -> Response {
    let context = &context.at(head.position);
    if !context.in_development() || is_for_an_outer_app(context.routing(), error, &response) {
        return response;
    }
    let status = response.status();
    let second = match rescue {
        Rescue::Answered if !is_bare(&response) || status != error.status() => return response,
        Rescue::Failed(second) => Some(second),
        _ => None,
    };
    let (stop, headers) = (Stop::at(context), &head.open(context).0.headers);
    let is_crash = error.status().is_server_error() && error.causes().next().is_some();
    let is_refusal = !stop.is_at_endpoint() && !is_crash;
    // An unknown version in the path has a detail, but is explained like any unknown path.
    let is_unknown =
        stop.is_at_endpoint() && matches!(context.routing().answer, Answer::Refusal(_));

    // If the path belongs to no scope, or the root is not in development, list the routes only for
    // a client that sends `Accept`, as every browser does.
    let is_all_ours = context.routing().site().scopes[ScopeId::ROOT].in_development
        && !matches!(context.routing().answer, Answer::Unowned);
    let wants_list = is_all_ours || headers.contains_key(header::ACCEPT);
    let is_unexplained = error.detail().is_none() || is_unknown;

    let mut page = if status.is_server_error() && (second.is_some() || !is_refusal) {
        let crash = Crash::new(&stop, headers, (error, second.as_ref()), is_refusal);
        development::respond(context, headers, status, crash)
    } else if status == StatusCode::NOT_FOUND && is_unexplained && wants_list {
        development::respond(context, headers, status, NotFound::new(&stop, error))
    } else {
        return response;
    };
    add_vary(page.headers_mut(), &[header::ACCEPT]);
    carry_over(response, &mut page);
    page
}

/// Whether an outer application has a handler for the error. A development page would give the
/// response a body, and that handler would then not run.
fn is_for_an_outer_app(routing: &Routing, error: &Error, response: &Response) -> bool {
    successors(routing.outer(), |outer| outer.outer()).map(Routing::scope).any(|scope| {
        (is_bare(response) || scope.values.get::<RestylePlainErrors>().is_some())
            && find_rescuer(scope, error).is_some()
    })
}
