//! Turning panics into errors.
//!
//! A caught panic ends its request, and what is shared beyond that is immutable or behind a lock.

use std::{any::Any, panic::AssertUnwindSafe};

use axum::response::{IntoResponse, Response};
use futures_util::{
    FutureExt,
    future::{BoxFuture, CatchUnwind},
};

use crate::Error;

type Panic = Box<dyn Any + Send>;

pub(super) fn catch<F: Future>(future: F) -> CatchUnwind<AssertUnwindSafe<F>> {
    AssertUnwindSafe(future).catch_unwind()
}

/// Covers the making of a future, as [`catch`] covers its running.
#[inline]
pub(super) fn catch_now(
    call: impl FnOnce() -> BoxFuture<'static, Response>,
) -> BoxFuture<'static, Response> {
    let call = std::panic::catch_unwind(AssertUnwindSafe(call));
    call.unwrap_or_else(|panic| Box::pin(async { panicked(panic) }))
}

pub(super) fn panicked(panic: Panic) -> Response {
    Error::other(format!("panicked: {}", panic_message(&panic))).into_response()
}

pub(crate) fn panic_message(panic: &Panic) -> &str {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    text.or_else(|| panic.downcast_ref().copied()).unwrap_or("no message")
}
