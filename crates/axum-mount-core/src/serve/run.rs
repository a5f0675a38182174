//! The future of a request, or of the part of its way that lies inside a layer.

use std::{
    pin::Pin,
    task::{self, Poll, ready},
};

use axum::{
    extract::Request,
    response::{IntoResponse, Response},
};
use futures_util::{FutureExt, future::BoxFuture};

use super::{
    context::{CURRENT, Context, Cursor},
    panic::{catch, panicked},
    pipeline, settle,
    vary::add_vary,
};
use crate::Error;

#[expect(missing_debug_implementations, reason = "users cannot name it")]
pub struct Run {
    future: BoxFuture<'static, Response>,
    /// `None` where no plan is chosen.
    context: Option<Context>,
    stage: Stage,
}

#[derive(Clone, Copy)]
enum Stage {
    /// The future is a handler's own, so its response is not settled.
    Handler,
    Outermost,
    InsideLayer,
}

impl Run {
    #[inline]
    pub(super) fn start(context: Context, mut request: Request) -> Self {
        request.extensions_mut().insert(Cursor { context: context.clone(), next: 0 });
        let (stage, future) = match pipeline::bare_route(&context) {
            Some(route) => {
                context.stand_at(route.origin, route.scope);
                (Stage::Handler, pipeline::call_handler(&context, route, request))
            }
            None => (Stage::Outermost, pipeline::run(context.clone(), request, 0)),
        };
        Self { future, context: Some(context), stage }
    }

    /// Goes on from the layer that called its inner service, perhaps on another task.
    pub(super) fn resume(request: Request) -> Self {
        let Some(Cursor { context, next }) = request.extensions().get().cloned() else {
            let error =
                Error::other("a layer dropped the request's extensions, and with them its route");
            return Self::unplanned(async { error.into_response() });
        };
        let future = pipeline::run(context.clone(), request, next);
        Self { future, context: Some(context), stage: Stage::InsideLayer }
    }

    pub(super) fn unplanned(future: impl Future<Output = Response> + Send + 'static) -> Self {
        Self { future: Box::pin(future), context: None, stage: Stage::InsideLayer }
    }
}

impl Future for Run {
    type Output = Response;

    fn poll(mut self: Pin<&mut Self>, cx: &mut task::Context<'_>) -> Poll<Response> {
        let Self { future, context, stage } = &mut *self;
        let Some(context) = context else { return future.poll_unpin(cx) };
        CURRENT.sync_scope(context.clone(), || {
            loop {
                let mut response =
                    ready!(catch(&mut *future).poll_unpin(cx)).unwrap_or_else(panicked);
                match *stage {
                    Stage::Handler if settle::may_need_it(&response) => {
                        let context = context.clone();
                        *future =
                            Box::pin(async move { settle::settle(&context, None, response).await });
                        *stage = Stage::Outermost;
                        continue;
                    }
                    Stage::InsideLayer => {}
                    _ => finish(context, &mut response),
                }
                return Poll::Ready(response);
            }
        })
    }
}

fn finish(context: &Context, response: &mut Response) {
    if !response.extensions().is_empty() {
        settle::forget(response);
    }
    for name in &context.entry().vary {
        add_vary(response.headers_mut(), name.clone());
    }
    context.finish(response);
}
