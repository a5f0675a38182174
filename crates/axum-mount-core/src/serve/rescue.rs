//! Finding an error's handler, and calling it.

use axum::{body::Body, extract::Request, http::StatusCode, response::Response};

use super::{
    head::Head,
    page::finish_page,
    panic::{catch, panicked},
};
use crate::{
    base::Error,
    declare::item::Catch,
    request::{
        Context,
        current::{Frame, within},
    },
    site::{PlacedRescuer, Scope},
};

/// The outcome of passing an error to its scope's error handlers.
pub(super) enum Rescue {
    NoHandler,
    Answered,
    Failed(Error),
}

/// Finds the error handler in the nearest group that has a match. Within a group, it tries the
/// types of the causes (outermost first), then the status code, then the catch-all handler.
///
/// The search starts at `reached`, so a guard's rejection never runs the error handlers of the
/// scopes behind the guard.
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

pub(super) async fn rescue(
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
        context.at(there).load_view_values(&mut parts).await;

        (placed.rescuer.endpoint.call)(Request::from_parts(parts, Body::empty()), state).await
    };
    let response = within(Frame::new(context.clone(), there), catch(call)).await;

    let finished = finish_page(context, head, response.unwrap_or_else(panicked)).await;
    // A header that is too long for the layout to read is a client error, so keep the 431.
    let is_too_long = |status| status == StatusCode::REQUEST_HEADER_FIELDS_TOO_LARGE;
    let mut response = finished.unwrap_or_else(|unfinished| match unfinished.failure.status() {
        // The layout rejected the request, perhaps with the error being shown. Send the page
        // without that layout.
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

pub(super) fn log(context: &Context, error: &Error, answered: StatusCode, message: &str) {
    let routing = context.routing();
    let mount = &routing.site().mount_of(routing.plan().scope).prefix;
    let route = &routing.entry().pattern;
    if answered.is_server_error() {
        tracing::error!(%mount, %route, ?error, "{message}");
    } else {
        tracing::debug!(%mount, %route, ?error, "{message}");
    }
}
