//! Sending one request's body in more than one attempt.

use std::{
    pin::Pin,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    task::{self, Poll},
};

use axum::body::{Body, Bytes, HttpBody};
use http_body::{Frame, SizeHint};

pub(crate) struct Lender(Arc<Mutex<Option<Body>>>);

impl Lender {
    pub(crate) fn new(body: Body) -> Self {
        Self(Arc::new(Mutex::new(Some(body))))
    }

    pub(crate) fn lend(&self) -> Body {
        Body::new(Lent(self.0.clone(), None))
    }

    /// Whether the body is still unread.
    pub(crate) fn has_it(&self) -> bool {
        lock(&self.0).is_some()
    }
}

/// A body that stays with its lender until it is first read.
struct Lent(Arc<Mutex<Option<Body>>>, Option<Body>);

fn lock(body: &Mutex<Option<Body>>) -> MutexGuard<'_, Option<Body>> {
    body.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Lent {
    fn look<T>(&self, look: impl FnOnce(&Body) -> T) -> Option<T> {
        self.1.as_ref().or(lock(&self.0).as_ref()).map(look)
    }
}

impl HttpBody for Lent {
    type Data = Bytes;
    type Error = axum::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        cx: &mut task::Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, axum::Error>>> {
        let Self(lender, taken) = &mut *self;
        Pin::new(taken.get_or_insert_with(|| lock(lender).take().unwrap_or_default()))
            .poll_frame(cx)
    }

    fn is_end_stream(&self) -> bool {
        self.look(Body::is_end_stream).unwrap_or(true)
    }

    fn size_hint(&self) -> SizeHint {
        self.look(Body::size_hint).unwrap_or_default()
    }
}
