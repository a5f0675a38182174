//! The service inside a scope's layer.
//!
//! A layer is built once for its scope, so a limit or a cache that it keeps is shared by all the
//! scope's routes. Its inner service finds the route in the request, and starts a run from there.

#![allow(missing_docs, reason = "only the sibling crates see the constructors")]

use std::{
    convert::Infallible,
    fmt,
    panic::{RefUnwindSafe, UnwindSafe},
    sync::{Arc, PoisonError},
    task::{self, Poll, ready},
};

use axum::{
    BoxError,
    body::{Body, Bytes, HttpBody},
    extract::Request,
    response::{IntoResponse, Response},
};
use tower::{Layer, Service};

use super::{mounted, run::Run};
use crate::{
    base::{Error, Problem, Reads, StepId},
    declare::{
        functions::{AnyLayer, AnyService, Inside, SharedReservation, Stage},
        item::{Item, Step, StepKind, StepOptions},
    },
    request::{Context, current},
};

/// The service that a scope's layer wraps. It runs the remaining filters and layers, and the
/// handler. Use it in the signature of a function that takes or returns a layer:
/// `impl Layer<NextService>`.
///
/// If the next step is another layer of the same scope, this service is ready when that layer is
/// ready.
#[derive(Clone)]
#[non_exhaustive]
pub struct NextService {
    inside: Inside,
    /// The next layer's service, made ready by `poll_ready`. Clones share it, since many layers
    /// make one service ready and then call a clone. The clone would otherwise wait for ever for
    /// the permit that the first service holds.
    reservation: Option<SharedReservation>,
}

// The next layer's type-erased service is not known to be unwind-safe. A panic in it leaves none of
// our state half changed. The scope turns a panic into a 500, so the service is called again in any
// case.
impl UnwindSafe for NextService {}
impl RefUnwindSafe for NextService {}

impl<B: HttpBody<Data = Bytes, Error: Into<BoxError>> + Send + 'static> Service<Request<B>>
    for NextService
{
    type Response = Response;
    type Error = Infallible;
    type Future = Run;

    fn poll_ready(&mut self, cx: &mut task::Context<'_>) -> Poll<Result<(), Infallible>> {
        self.poll_next_layer(cx).map(Ok)
    }

    fn call(&mut self, request: Request<B>) -> Run {
        self.go_on(request.map(Body::new))
    }
}

impl NextService {
    /// Polls the next layer. An error is stored until `call`, so that the layer's scope handles it.
    fn poll_next_layer(&mut self, cx: &mut task::Context<'_>) -> Poll<()> {
        let Inside::After(_, Some(adjacent)) = &self.inside else { return Poll::Ready(()) };
        let (step, service) = &**adjacent;
        // A route that skips the next layer, such as a concurrency limit, must not wait for it.
        let skips = |context: &Context| place_of(context, *step).is_none();
        if current::with(|frame| skips(frame.context())) == Some(true) {
            return Poll::Ready(());
        }
        // Two clones that both waited on one service would take each other's wake-up.
        self.reservation.take_if(|shared| Arc::strong_count(shared) > 1 && !is_answered(shared));
        let reservation = self.reservation.get_or_insert_with(|| service.reserve(*step));
        let mut next = reservation.lock().unwrap_or_else(PoisonError::into_inner);
        if matches!(next.stage, Stage::Waiting | Stage::Used) {
            next.stage = Stage::Waiting;
            let answer = ready!(next.service.poll_ready(cx));
            next.stage = answer.map_or_else(|error| Stage::Failed(error.into()), |()| Stage::Ready);
        }
        Poll::Ready(())
    }

    fn go_on(&mut self, request: Request) -> Run {
        let (parts, body) = request.into_parts();
        let lost = "a layer dropped the request's extensions, and with them its route";
        let Some(context) = parts.extensions.get::<Context>().cloned() else {
            return Run::answer(Error::other(lost));
        };
        match self.inside {
            Inside::Mounted => Run::unframed(mounted::call_directly(&context, parts, body)),
            Inside::After(step, _) => match place_of(&context, step) {
                Some(at) => Run::from_step(at + 1, context, parts, body, self.reservation.take()),
                None => Run::answer(Error::other(lost)),
            },
        }
    }
}

fn is_answered(reservation: &SharedReservation) -> bool {
    let next = reservation.lock().unwrap_or_else(PoisonError::into_inner);
    matches!(next.stage, Stage::Ready | Stage::Failed(_))
}

#[inline]
fn place_of(context: &Context, step: StepId) -> Option<usize> {
    context.routing().plan().steps.iter().position(|placed| placed.id == step)
}

impl fmt::Debug for NextService {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NextService").finish_non_exhaustive()
    }
}

impl Item {
    pub fn layer<L>(options: StepOptions, layer: L) -> Self
    where
        L: Layer<NextService> + Send + Sync + 'static,
        L::Service: Service<Request, Response: IntoResponse, Error: Into<BoxError>, Future: Send>,
        L::Service: Clone + Send + Sync + 'static,
    {
        Self::Step(Step { options, reads: Reads::WHOLE_HEAD, kind: StepKind::Layer(erase(layer)) })
    }

    /// `if_none` is reported if the scope has no plain router or service.
    pub fn around_mounted<L>(layer: L, if_none: Problem) -> Self
    where
        L: Layer<NextService> + Send + Sync + 'static,
        L::Service: Service<Request, Response: IntoResponse, Error: Into<BoxError>, Future: Send>,
        L::Service: Clone + Send + Sync + 'static,
    {
        Self::AroundMounted(erase(layer), if_none)
    }
}

fn erase<L>(layer: L) -> AnyLayer
where
    L: Layer<NextService, Service: AnyService + 'static> + Send + Sync + 'static,
{
    AnyLayer(Arc::new(move |inside| {
        Arc::new(layer.layer(NextService { inside, reservation: None }))
    }))
}
