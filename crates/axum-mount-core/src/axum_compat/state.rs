//! Getting the host's state for a service that is no handler.
//!
//! Axum gives the state to handlers only. So each of our paths gets the handler [`StateReporter`],
//! which answers with its state, inside a layer. Axum applies that layer when the host calls
//! `with_state`. The layer asks the handler for the state, and puts our service in its place.

use std::{
    any::Any,
    future::{Ready, ready},
    sync::{Arc, Mutex, MutexGuard, PoisonError, Weak},
    thread::{self, ThreadId},
};

use axum::{body::Body, extract::Request, handler::Handler, response::Response, routing::Route};
use futures_util::FutureExt;
use rustc_hash::FxHashMap;
use tower::Service;

type AnyState = Arc<dyn Any + Send + Sync>;

#[derive(Clone, Copy)]
pub(crate) struct StateReporter;

impl<S: Send + Sync + 'static> Handler<Self, S> for StateReporter {
    type Future = Ready<Response>;

    fn call(self, _: Request, state: S) -> Self::Future {
        let mut response = Response::default();
        response.extensions_mut().insert::<AnyState>(Arc::new(state));
        ready(response)
    }
}

/// `reporter` must be the route of a [`StateReporter`].
pub(crate) fn state_of(mut reporter: Route) -> AnyState {
    let answer = reporter.call(Request::new(Body::empty())).now_or_never();
    let state = answer.and_then(|Ok(mut response)| response.extensions_mut().remove());
    state.expect("a `StateReporter` answers at once")
}

/// Shares one `T` among all the paths that one call of `with_state` visits.
///
/// A router can be cloned and given several states. Each call meets every path once, on one thread,
/// so counting tells where a call ends. A router that is nested twice counts as two calls.
pub(crate) struct PerCall<T> {
    paths: usize,
    /// For each thread's latest call, its value and how many paths it has met.
    calls: Mutex<FxHashMap<ThreadId, (Weak<T>, usize)>>,
}

impl<T> PerCall<T> {
    pub(crate) fn new(paths: usize) -> Self {
        Self { paths, calls: Mutex::default() }
    }

    pub(crate) fn for_next_path(&self, make: impl FnOnce() -> Arc<T>) -> Arc<T> {
        let thread = thread::current().id();
        let running = self.calls().remove(&thread).filter(|&(_, met)| met < self.paths);
        let (value, met) = running.unwrap_or_default();
        let value = value.upgrade().unwrap_or_else(make);
        let mut calls = self.calls();
        calls.retain(|_, (value, met)| *met < self.paths || value.strong_count() > 0);
        calls.insert(thread, (Arc::downgrade(&value), met + 1));
        value
    }

    /// A call visits the fallback after all the paths. The fallback is not counted, because Axum
    /// stores several copies of it, and `nest` drops one copy.
    pub(crate) fn for_fallback(&self) -> Option<Arc<T>> {
        self.calls().get(&thread::current().id())?.0.upgrade()
    }

    fn calls(&self) -> MutexGuard<'_, FxHashMap<ThreadId, (Weak<T>, usize)>> {
        self.calls.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
