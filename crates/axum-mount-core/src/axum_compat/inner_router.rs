//! Calling a mounted router as if it were nested.
//!
//! A router that is called as a service acts as the outermost router: it sets `Content-Length`, and
//! drops the body of a response to `HEAD`. Under `nest` only the outermost router does that, after
//! every layer. [`AroundRoute`] and [`AroundRouter`] run on either side of that step, and undo it.

use std::{
    convert::Infallible,
    sync::{Arc, Mutex},
    task::{Context, Poll},
};

use axum::{
    body::{Body, Bytes, HttpBody},
    extract::{MatchedPath, Request},
    http::{Method, header::CONTENT_LENGTH},
    response::Response,
    routing::Route,
};
use futures_util::{TryFutureExt, future::MapOk, stream};
use tower::Service;

type Mapped<T> = MapOk<<T as Service<Request>>::Future, fn(Response) -> Response>;

/// The `MatchedPath` for a router's `/`, to which Axum would add a slash that `nest` does not.
#[derive(Clone)]
pub(crate) struct IndexPath(pub(crate) MatchedPath);

#[derive(Clone)]
struct SetAside(Arc<Mutex<Body>>);

/// Around each of the router's routes.
#[derive(Clone)]
pub(crate) struct AroundRoute(pub(crate) Route);

/// Around the router.
#[derive(Clone)]
pub(crate) struct AroundRouter<T>(pub(crate) T);

impl Service<Request> for AroundRoute {
    type Response = Response;
    type Error = Infallible;
    type Future = Mapped<Route>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, mut request: Request) -> Self::Future {
        if let Some(IndexPath(index)) = request.extensions_mut().remove()
            && let Some(matched) = request.extensions_mut().get_mut::<MatchedPath>()
        {
            *matched = index;
        }
        let is_head = request.method() == Method::HEAD;
        self.0.call(request).map_ok(if is_head { set_aside } else { std::convert::identity })
    }
}

impl<T: Service<Request, Response = Response>> Service<Request> for AroundRouter<T> {
    type Response = Response;
    type Error = T::Error;
    type Future = Mapped<T>;

    fn poll_ready(&mut self, cx: &mut Context<'_>) -> Poll<Result<(), T::Error>> {
        self.0.poll_ready(cx)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        self.0.call(request).map_ok(restore)
    }
}

fn set_aside(mut response: Response) -> Response {
    let of_no_known_length = Body::from_stream(stream::empty::<Result<Bytes, Infallible>>());
    let body = std::mem::replace(response.body_mut(), of_no_known_length);
    response.extensions_mut().insert(SetAside(Arc::new(body.into())));
    response
}

fn restore(mut response: Response) -> Response {
    if let Some(SetAside(body)) = response.extensions_mut().remove() {
        *response.body_mut() =
            Arc::into_inner(body).and_then(|body| body.into_inner().ok()).unwrap_or_default();
    } else if let Some(length) = response.body().size_hint().exact() {
        let said = response.headers().get(CONTENT_LENGTH).and_then(|said| said.to_str().ok());
        if said.is_some_and(|said| said.parse() == Ok(length)) {
            response.headers_mut().remove(CONTENT_LENGTH);
        }
    }
    response
}
