//! The context of the future that is being polled.
//!
//! `IntoResponse` is given no request, so this is how a page finds its links and its layouts.

#![allow(missing_docs, reason = "only the sibling crates see these items")]

use std::{cell::RefCell, future::poll_fn, pin::pin, sync::Arc};

use axum::{
    http::request::Parts,
    response::{IntoResponse, Response},
};

use super::{Context, Lease, Position};
use crate::{
    base::{Error, ViewpointId},
    declare::functions::Erased,
};

pub(crate) struct Frame {
    lease: Lease,
    /// A copy of the request's head. It is set while the handler may be wrapped in unknown
    /// middleware.
    lent_head: Option<Arc<Parts>>,
}

thread_local! {
    static CURRENT: RefCell<Option<Frame>> = const { RefCell::new(None) };
}

impl Frame {
    #[inline]
    pub(crate) fn new(context: Context, position: Position) -> Self {
        let mut lease = context.lease();
        lease.0.position = position;
        Self { lease, lent_head: None }
    }

    #[inline]
    pub(crate) fn context(&self) -> &Context {
        &self.lease.0
    }
}

/// Runs `work` with `frame` as the current frame. The previous frame is restored, even after a
/// panic.
#[inline]
pub(crate) fn enter<T>(frame: &mut Option<Frame>, work: impl FnOnce() -> T) -> T {
    struct Swap<'a>(&'a mut Option<Frame>);
    impl Drop for Swap<'_> {
        #[inline]
        fn drop(&mut self) {
            CURRENT.with_borrow_mut(|current| std::mem::swap(current, self.0));
        }
    }
    CURRENT.with_borrow_mut(|current| std::mem::swap(current, frame));
    let _swap = Swap(frame);
    work()
}

/// Polls `future` with a frame of its own.
pub(crate) async fn within<F: Future>(frame: Frame, future: F) -> F::Output {
    let (mut frame, mut future) = (Some(frame), pin!(future));
    poll_fn(|cx| enter(&mut frame, || future.as_mut().poll(cx))).await
}

#[inline]
pub(crate) fn move_to(position: Position) {
    with(|frame| frame.lease.0.position = position);
}

pub(crate) fn lend_head(head: Option<Arc<Parts>>) {
    let lent = with(|frame| std::mem::replace(&mut frame.lent_head, head));
    drop(lent);
}

/// `look` must not call users' code.
#[inline]
pub(crate) fn with<T>(look: impl FnOnce(&mut Frame) -> T) -> Option<T> {
    CURRENT.try_with(|current| current.borrow_mut().as_mut().map(look)).ok().flatten()
}

impl Context {
    pub fn current() -> Option<Self> {
        with(|frame| frame.context().clone())
    }

    /// The request's head, if middleware may read the response before we see it. A page must then
    /// be able to load its layouts by itself.
    pub fn lent_head() -> Option<Arc<Parts>> {
        with(|frame| frame.lent_head.clone()).flatten()
    }

    /// Calls a function that was declared at `viewpoint` from inside another function. `parts` is
    /// adjusted to that viewpoint for the call, and restored afterwards.
    pub async fn call_from<T>(
        &self,
        viewpoint: ViewpointId,
        function: &dyn Erased<T>,
        parts: &mut Parts,
    ) -> T {
        let before = Self::of(parts).map_or(self.position, |carried| carried.position);
        let (uri, nested_path) = (parts.uri.clone(), parts.extensions.get().cloned());
        let there = self.look_from(viewpoint, before, parts);
        let state = self.routing().instance.state_at(viewpoint);
        let output = within(Frame::new(self.clone(), there), function.call(parts, state)).await;
        parts.uri = uri;
        super::stripping::set_nested_path(parts, nested_path.as_ref());
        self.put_in(parts, before);
        output
    }

    /// Loads the request values that are offered to views, in the scope that has been reached.
    pub async fn load_view_values(&self, parts: &mut Parts) {
        let scope = self.routing().reached(self.position);
        for load in scope.map_or(&[][..], |scope| &scope.view_loaders.0) {
            load(parts).await;
        }
    }

    /// Calls a function with the state that it was declared with. The request is not adjusted.
    pub async fn call_here<T>(
        &self,
        declared: ViewpointId,
        function: &dyn Erased<T>,
        parts: &mut Parts,
    ) -> T {
        function.call(parts, self.routing().instance.state_at(declared)).await
    }

    /// Adjusts the URI, `NestedPath` and context in `parts` from `position` to `viewpoint`.
    pub(crate) fn look_from(
        &self,
        viewpoint: ViewpointId,
        position: Position,
        parts: &mut Parts,
    ) -> Position {
        let routing = self.routing();
        let mut there = Position { viewpoint, ..position };
        routing.strip_to(routing.site().viewpoints[viewpoint].scope, &mut there, parts);
        self.put_in(parts, there);
        there
    }
}

impl IntoResponse for Error {
    fn into_response(self) -> Response {
        // Inside a scope it is logged later, when its route and its outcome are known.
        if self.status().is_server_error() && with(|_| ()).is_none() {
            tracing::error!(error = ?self, "request failed");
        }
        self.into_plain_response()
    }
}
