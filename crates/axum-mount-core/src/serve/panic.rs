//! Turning panics into errors.
//!
//! A caught panic ends its request, and what is shared beyond that is immutable or behind a lock.

use std::{any::Any, panic::AssertUnwindSafe};

use axum::response::Response;
use futures_util::{
    FutureExt,
    future::{BoxFuture, CatchUnwind},
};

use crate::base::Error;

type Panic = Box<dyn Any + Send>;

pub(super) fn catch<F: Future>(future: F) -> CatchUnwind<AssertUnwindSafe<F>> {
    AssertUnwindSafe(future).catch_unwind()
}

#[inline]
pub(super) fn catch_now<T>(call: impl FnOnce() -> T) -> Result<T, Panic> {
    std::panic::catch_unwind(AssertUnwindSafe(call))
}

/// Catches a panic while a future is created. [`catch`] catches a panic while it is polled.
#[inline]
pub(super) fn catch_start(
    call: impl FnOnce() -> BoxFuture<'static, Response>,
) -> BoxFuture<'static, Response> {
    catch_now(call).unwrap_or_else(|panic| Box::pin(async { panicked(panic) }))
}

pub(super) fn panicked(panic: Panic) -> Response {
    Error::from_panic(&*panic).into_plain_response()
}
