//! Users' handlers, filters and layers, with their types erased.

#![allow(missing_docs, missing_debug_implementations, reason = "only the sibling crates see these")]

use std::{
    any::{Any, type_name},
    sync::{Arc, Mutex},
    task::{Context, Poll},
};

use axum::{
    BoxError,
    extract::Request,
    handler::{Handler, Layered},
    http::{Method, StatusCode, request::Parts},
    response::{IntoResponse, Response},
};
use futures_util::{FutureExt, future::BoxFuture};
use tower::{Service, ServiceExt};

use crate::base::{
    Error, Reads, StepId,
    arguments::{self, PathUse, outer_type},
};

/// The type-erased state of the application or module that declared a function.
pub(crate) type State = dyn Any + Send + Sync;

pub(crate) fn state_as<S: 'static>(state: &State) -> &S {
    state.downcast_ref().expect("an `App<S>` takes functions of `S`, and is served with an `S`")
}

type Call = dyn Fn(Request, &State) -> BoxFuture<'static, Response> + Send + Sync;

/// A handler, with the names of its type and of its arguments' types.
#[derive(Clone)]
pub(crate) struct Endpoint {
    pub(crate) call: Arc<Call>,
    pub(crate) handler: &'static str,
    pub(crate) arguments: &'static str,
    is_value: bool,
}

impl Endpoint {
    pub(crate) fn new<H: Handler<T, S>, T, S: Clone + 'static>(handler: H) -> Self {
        fn arguments_of<T>(_: impl Handler<T, ()>) -> &'static str {
            type_name::<T>()
        }
        let call = Arc::new(move |request, state: &State| {
            boxed(handler.clone().call(request, state_as::<S>(state).clone()))
        });
        let arguments = type_name::<T>();
        let is_value = arguments == arguments_of(StatusCode::OK);
        Self { call, handler: type_name::<H>(), arguments, is_value }
    }

    /// Whether the handler may have its own middleware, because it is not a plain function or
    /// value.
    pub(crate) fn may_have_layers(&self) -> bool {
        let is_layered =
            outer_type(self.handler) == outer_type(type_name::<Layered<(), (), (), ()>>());
        is_layered || (!self.is_value && self.extractors().is_none())
    }

    pub(crate) fn reads(&self) -> Reads {
        match self.may_have_layers() {
            true => Reads::ALL,
            false => Reads::of_extractors(self.extractors().into_iter().flatten()),
        }
    }

    pub(crate) fn path_use(&self) -> PathUse {
        match self.extractors() {
            Some(extractors) => arguments::path_use(extractors),
            None if self.is_value => PathUse::AnyNumber,
            None => PathUse::Unknown,
        }
    }

    /// Whether Axum's `Path` is among the types of the arguments.
    pub(crate) fn names_axums_path(&self) -> bool {
        self.extractors().into_iter().flatten().any(|it| arguments::inside_axums_path(it).is_some())
    }

    /// The type names of the handler's extractors. Axum's tuple lists them after a marker type.
    fn extractors(&self) -> Option<impl Iterator<Item = &'static str>> {
        let mut all = arguments::elements(self.arguments);
        let marker = all.next().filter(|_| self.arguments.starts_with('('))?;
        (marker == "()" || marker.starts_with("axum")).then_some(all)
    }
}

/// Boxes the future, unless it is boxed already, as most handlers' futures are.
fn boxed(future: impl Future<Output = Response> + Send + 'static) -> BoxFuture<'static, Response> {
    let mut slot = Some(future);
    let already =
        (&mut slot as &mut dyn Any).downcast_mut::<Option<BoxFuture<'static, Response>>>();
    match already.and_then(Option::take) {
        Some(future) => future,
        None => Box::pin(slot.expect("only a successful downcast empties the slot")),
    }
}

/// An async function of extractors.
pub trait Erased<T>: Send + Sync {
    fn call<'a>(&'a self, parts: &'a mut Parts, state: &'a State) -> BoxFuture<'a, T>;
}

/// The response of a before filter that stops the request, or `None` to continue.
pub(crate) type Halt = Option<Box<Response>>;

#[derive(Clone)]
pub(crate) enum Before {
    Extracting(Arc<dyn Erased<Halt>>),
    /// A synchronous filter that borrows the request's head.
    Borrowing(Arc<dyn Fn(&mut Parts) -> Halt + Send + Sync>),
}

pub(crate) type After =
    dyn for<'a> Fn(&'a mut Parts, &'a State, Response) -> BoxFuture<'a, Response> + Send + Sync;

/// A Tower service whose errors become responses.
pub(crate) trait AnyService: Send + Sync {
    /// Waits until a clone is ready, and calls it.
    fn oneshot(&self, request: Request) -> BoxFuture<'static, Response>;
    fn reserve(&self, step: StepId) -> SharedReservation;
    fn poll_ready(&mut self, cx: &mut Context<'_>) -> Poll<Result<(), Error>>;
    fn call(&mut self, request: Request) -> BoxFuture<'static, Response>;
}

/// A clone of a layer's service, to be made ready for one call.
pub(crate) struct Reservation<T: ?Sized> {
    pub(crate) step: StepId,
    pub(crate) stage: Stage,
    pub(crate) service: T,
}

pub(crate) type SharedReservation = Arc<Mutex<Reservation<dyn AnyService>>>;

pub(crate) enum Stage {
    Waiting,
    Ready,
    Failed(Box<Error>),
    Used,
}

impl<T> AnyService for T
where
    T: Service<Request, Response: IntoResponse, Error: Into<BoxError>, Future: Send>,
    T: Clone + Send + Sync + 'static,
{
    fn oneshot(&self, request: Request) -> BoxFuture<'static, Response> {
        Box::pin(ServiceExt::oneshot(self.clone(), request).map(respond))
    }

    fn reserve(&self, step: StepId) -> SharedReservation {
        Arc::new(Mutex::new(Reservation { step, stage: Stage::Waiting, service: self.clone() }))
    }

    fn poll_ready(&mut self, cx: &mut Context<'_>) -> Poll<Result<(), Error>> {
        Service::poll_ready(self, cx).map_err(Error::other)
    }

    fn call(&mut self, request: Request) -> BoxFuture<'static, Response> {
        Box::pin(Service::call(self, request).map(respond))
    }
}

fn respond(result: Result<impl IntoResponse, impl Into<BoxError>>) -> Response {
    result.map_err(Error::other).into_response()
}

/// Builds a Tower layer's service around what comes after it.
#[derive(Clone)]
pub struct AnyLayer(pub(crate) Arc<dyn Fn(Inside) -> Arc<dyn AnyService> + Send + Sync>);

/// What a layer wraps.
#[derive(Clone)]
pub(crate) enum Inside {
    /// The steps that follow the layer with this id. If the next step is a layer of the same scope,
    /// the second field holds its id and service, so that `poll_ready` can be forwarded to it.
    After(StepId, Option<Arc<(StepId, Arc<dyn AnyService>)>>),
    /// The scope's plain router or service, and nothing else.
    Mounted,
}

/// A scope value: the function that reads a POST's override method and leaves the body readable.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MethodOverride(
    pub(crate) fn(Request) -> BoxFuture<'static, (Request, Option<Method>)>,
);
