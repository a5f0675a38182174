//! Values that belong to one request, such as what its request helpers have returned.
//!
//! Such a value may hold the context, as `Urls` does, and the context holds the value. To break
//! that reference cycle, the values are dropped when the last [`Lease`] is dropped.

#![allow(missing_docs, reason = "only the sibling crates see these items")]

use std::sync::{
    Mutex, MutexGuard, OnceLock, PoisonError,
    atomic::{AtomicUsize, Ordering},
};

use axum::{http::Extensions, response::Response};

use super::Context;

#[derive(Default)]
pub(super) struct Locals {
    leases: AtomicUsize,
    /// Allocated on first use, since few requests store anything.
    held: OnceLock<Box<Mutex<Held>>>,
}

#[derive(Default)]
struct Held {
    values: Extensions,
    on_response: Vec<Box<Change>>,
}

type Change = dyn FnOnce(&Context, &mut Response) + Send;

/// Keeps the request's values alive. Code that may store a value containing the context must hold a
/// lease.
#[derive(Debug)]
pub struct Lease(pub(crate) Context);

impl Drop for Lease {
    #[inline]
    fn drop(&mut self) {
        let locals = &self.0.shared.locals;
        if locals.leases.fetch_sub(1, Ordering::AcqRel) == 1 && locals.held.get().is_some() {
            let held = std::mem::take(&mut *self.0.held());
            // Users' destructors run here, with the lock released.
            drop(held);
        }
    }
}

impl Context {
    #[inline]
    pub fn lease(self) -> Lease {
        self.shared.locals.leases.fetch_add(1, Ordering::Relaxed);
        Lease(self)
    }

    /// Calls `change` on the request's value of type `T`. `change` must not call back into the
    /// context.
    pub fn with_local<T, R>(&self, change: impl FnOnce(&mut T) -> R) -> R
    where
        T: Clone + Default + Send + Sync + 'static,
    {
        change(self.held().values.get_or_insert_default())
    }

    /// Changes the final response, after every filter and layer.
    pub fn on_response(&self, change: impl FnOnce(&Context, &mut Response) + Send + 'static) {
        self.held().on_response.push(Box::new(change));
    }

    #[inline]
    pub(crate) fn apply_changes(&self, response: &mut Response) {
        if self.shared.locals.held.get().is_some() {
            let changes = std::mem::take(&mut self.held().on_response);
            changes.into_iter().for_each(|change| change(self, response));
        }
    }

    fn held(&self) -> MutexGuard<'_, Held> {
        let held = self.shared.locals.held.get_or_init(Box::default);
        held.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
