//! The future that serves a request, or that runs the steps inside a layer.

use std::{
    convert::Infallible,
    pin::Pin,
    task::{self, Poll, ready},
};

use axum::{
    body::Body,
    http::request::Parts,
    response::{IntoResponse, Response},
};
use futures_util::{FutureExt, future::BoxFuture};

use super::{
    head::Head,
    panic::{catch, panicked},
    pipeline, policy, settle,
    step::call_layer,
    vary::add_vary,
};
use crate::{
    base::{Nonce, Reads},
    declare::functions::SharedReservation,
    request::{
        Context, Position,
        current::{self, Frame},
    },
};

#[expect(missing_debug_implementations, reason = "users cannot name it")]
pub struct Run {
    future: BoxFuture<'static, Response>,
    frame: Option<Frame>,
    /// Set while `future` is a layer's own, whose response is yet to be settled.
    head: Option<Head>,
    /// Whether this run gives the final response, and is not inside a layer.
    is_outermost: bool,
}

impl Run {
    #[inline]
    pub(super) fn start(context: Context, mut parts: Parts, body: Body) -> Self {
        context.put_in(&mut parts, Position::default());
        if let Some(policy) = &context.routing().scope().policy {
            policy::add_nonce(policy, &mut parts);
        }
        Self { is_outermost: true, ..Self::from_step(0, context, parts, body, None) }
    }

    /// Goes on from the step at `first`. If that is a layer, `reservation` may be its service.
    #[inline]
    pub(super) fn from_step(
        first: usize,
        context: Context,
        parts: Parts,
        body: Body,
        reservation: Option<SharedReservation>,
    ) -> Self {
        let mut position = context.position;
        if let Some(nonce) = parts.extensions.get::<Nonce>() {
            let [first, replaced] = &context.routing().nonces;
            if first.get_or_init(|| nonce.clone()) != nonce {
                replaced.get_or_init(|| nonce.clone());
            }
        }
        // A run that starts with a layer has nothing else to do, and needs no future of its own.
        let next = context.routing().plan().steps.get(first).filter(|step| step.is_layer());
        let (future, head, frame) = match next {
            Some(step) => {
                let request = (parts, body);
                let (future, head) =
                    call_layer(&context, step, &mut position, request, Reads::NOTHING, reservation);
                (future, Some(head), Frame::new(context, position))
            }
            None => {
                let frame = Frame::new(context.clone(), position);
                (pipeline::run(context, parts, body, first), None, frame)
            }
        };
        Self { future, frame: Some(frame), head, is_outermost: false }
    }

    /// For a future that runs in its caller's context, or in none.
    pub(super) fn unframed(future: BoxFuture<'static, Response>) -> Self {
        Self { future, frame: None, head: None, is_outermost: false }
    }

    pub(super) fn answer(response: impl IntoResponse + Send + 'static) -> Self {
        Self::unframed(Box::pin(async { response.into_response() }))
    }
}

impl Future for Run {
    type Output = Result<Response, Infallible>;

    fn poll(mut self: Pin<&mut Self>, cx: &mut task::Context<'_>) -> Poll<Self::Output> {
        let Self { future, frame, head, is_outermost } = &mut *self;
        if frame.is_none() {
            return future.poll_unpin(cx).map(Ok);
        }
        loop {
            let poll =
                || catch(&mut *future).poll_unpin(cx).map(|ended| ended.unwrap_or_else(panicked));
            let mut response = ready!(current::enter(frame, poll));
            let Some(context) = frame.as_ref().map(Frame::context) else {
                return Poll::Ready(Ok(response));
            };
            if let Some(mut head) = head.take_if(|_| settle::may_need_it(context, &response)) {
                let context = context.clone();
                *future =
                    Box::pin(async move { settle::settle(&context, &mut head, response).await });
                continue;
            }
            if *is_outermost {
                finish(context, &mut response);
            }
            return Poll::Ready(Ok(response));
        }
    }
}

#[inline]
fn finish(context: &Context, response: &mut Response) {
    let vary = &context.routing().entry().vary;
    if !vary.is_empty() {
        add_vary(response.headers_mut(), vary);
    }
    if let Some(policy) = &context.routing().scope().policy {
        policy::add_header(policy, context, response);
    }
    context.apply_changes(response);
}
