//! Tower layers as steps. A layer is built once for its scope, so a limit or a cache that it keeps
//! is shared by all the scope's routes; its inner service finds the route in the request.

#![allow(missing_docs, reason = "only the sibling crates see these items")]

use std::{
    convert::Infallible,
    sync::Arc,
    task::{Context, Poll},
};

use axum::{
    BoxError,
    body::{Body, Bytes, HttpBody},
    extract::Request,
    response::{IntoResponse, Response},
};
use futures_util::{FutureExt, future::Map};
use tower::{Layer, Service, ServiceExt};

use super::run::Run;
use crate::{
    Error,
    declare::item::{self, StepKind},
};

/// The service that a scope's layer wraps: the rest of the request's way. Name it to write a
/// function that returns or passes on any layer, as `impl Layer<NextService>`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NextService;

impl<B: HttpBody<Data = Bytes, Error: Into<BoxError>> + Send + 'static> Service<Request<B>>
    for NextService
{
    type Response = Response;
    type Error = Infallible;
    type Future = Map<Run, fn(Response) -> Result<Response, Infallible>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: Request<B>) -> Self::Future {
        Run::resume(request.map(Body::new)).map(Ok as _)
    }
}

pub fn erase_layer<L>(layer: L) -> StepKind
where
    L: Layer<NextService> + Send + Sync + 'static,
    L::Service: Service<Request, Response: IntoResponse, Error: Into<BoxError>, Future: Send>,
    L::Service: Clone + Send + Sync + 'static,
{
    StepKind::Layer(Arc::new(move || erase_service(layer.layer(NextService))))
}

pub(super) fn erase_service<T>(service: T) -> item::Service
where
    T: Service<Request, Response: IntoResponse, Error: Into<BoxError>, Future: Send>,
    T: Clone + Send + Sync + 'static,
{
    Arc::new(move |request| {
        Box::pin(
            service
                .clone()
                .oneshot(request)
                .map(|result| result.map_err(Error::other).into_response()),
        )
    })
}
