//! Running one filter or layer.

use std::sync::PoisonError;

use axum::{
    body::Body,
    extract::Request,
    http::request::Parts,
    response::{IntoResponse, Response},
};
use futures_util::future::BoxFuture;

use super::{head::Head, panic::catch_start};
use crate::{
    base::Reads,
    declare::{
        functions::{SharedReservation, Stage},
        item::StepKind,
    },
    request::{Context, Position},
    site::Step,
};

/// Adjusts the request's URI and context to the step's scope.
#[inline]
pub(super) fn enter(context: &Context, step: &Step, position: &mut Position, parts: &mut Parts) {
    (position.viewpoint, position.reached, position.in_step) = (step.viewpoint, step.scope, true);
    if step.reads.any_of(Reads::LINE | Reads::EXTENSIONS) {
        context.routing().strip_to(step.scope, position, parts);
    }
    if step.in_development {
        context.note_step(step);
    }
    context.put_in(parts, *position);
}

/// Hands the request to the layer of `step`, keeping what is `wanted` of its head and what the
/// layer's own errors will need.
#[inline]
pub(super) fn call_layer(
    context: &Context,
    step: &Step,
    position: &mut Position,
    (mut parts, body): (Parts, Body),
    wanted: Reads,
    reservation: Option<SharedReservation>,
) -> (BoxFuture<'static, Response>, Head) {
    enter(context, step, position, &mut parts);
    let head = Head::copy(context, &mut parts, *position, wanted);
    let request = Request::from_parts(parts, body);
    let future = catch_start(|| {
        if let Some(reservation) = reservation {
            let mut next = reservation.lock().unwrap_or_else(PoisonError::into_inner);
            if next.step == step.id && !matches!(next.stage, Stage::Waiting) {
                match std::mem::replace(&mut next.stage, Stage::Used) {
                    Stage::Ready => return next.service.call(request),
                    Stage::Failed(error) => return Box::pin(async { error.into_response() }),
                    Stage::Waiting | Stage::Used => {}
                }
            }
        }
        let StepKind::Layer(service) = &step.kind else {
            unreachable!("only a layer's step is called as one")
        };
        service.oneshot(request)
    });
    (future, head)
}
