//! The context that extractors, links and views share.

#![allow(missing_docs, reason = "only the sibling crates see these items")]

use std::{any::type_name, fmt, sync::Arc};

use axum::http::request::Parts;

use super::{Routing, locals::Locals};
use crate::{
    base::{Error, ScopeId, ViewpointId, names::describe},
    site::Viewpoint,
};

/// The shared data of a request, with a position in its chain of filters and layers.
///
/// Each copy has a position of its own. So when a layer retries a request, or spawns its inner
/// service and answers early, the runs do not disturb each other.
#[derive(Clone)]
pub struct Context {
    pub(super) shared: Arc<Shared>,
    pub(crate) position: Position,
}

pub(super) struct Shared {
    routing: Routing,
    pub(super) locals: Locals,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Position {
    /// The viewpoint (declaring scope and state) of the running handler, filter or layer.
    pub(crate) viewpoint: ViewpointId,
    /// The innermost scope whose filters or layers the request has reached.
    pub(crate) reached: ScopeId,
    /// The scope whose prefix is currently stripped from the request's URI.
    pub(crate) stripped: ScopeId,
    /// Whether the request has been handed to a plain router or service.
    pub(crate) in_mounted: bool,
    /// Whether a filter or a layer is running, and not the endpoint.
    pub(crate) in_step: bool,
}

impl Context {
    #[inline]
    pub(crate) fn new(routing: Routing) -> Self {
        let shared = Arc::new(Shared { routing, locals: Locals::default() });
        Self { shared, position: Position::default() }
    }

    #[inline]
    pub fn of(parts: &Parts) -> Result<&Self, Error> {
        parts.extensions.get().ok_or_else(|| {
            Error::other(
                "this extractor works only on a route of an `App`, or in a router that one mounts",
            )
        })
    }

    #[inline]
    pub(crate) fn at(&self, position: Position) -> Self {
        Self { shared: self.shared.clone(), position }
    }

    /// Makes this request's context, at `position`, the one that extractors find in `parts`.
    #[inline]
    pub(crate) fn put_in(&self, parts: &mut Parts, position: Position) {
        match parts.extensions.get_mut::<Self>() {
            Some(carried) if Arc::ptr_eq(&carried.shared, &self.shared) => {
                carried.position = position;
            }
            _ => _ = parts.extensions.insert(self.at(position)),
        }
    }

    #[inline]
    pub(crate) fn routing(&self) -> &Routing {
        &self.shared.routing
    }

    #[inline]
    pub(crate) fn viewpoint(&self) -> &Viewpoint {
        &self.routing().site().viewpoints[self.position.viewpoint]
    }

    /// A value of the scope that serves the request.
    /// If the value is missing, the error names the extractor `E`.
    pub fn value<T: 'static, E>(&self) -> Result<&T, Error> {
        self.routing().scope().values.get().ok_or_else(|| {
            let (what, help) = describe(type_name::<E>());
            Error::other(format!("{what} is missing; {help}"))
        })
    }

    /// A value of the innermost scope reached so far, whose layouts and error handlers apply.
    pub fn reached_value<T: 'static>(&self) -> Option<&T> {
        self.routing().reached(self.position)?.values.get()
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context").finish_non_exhaustive()
    }
}
