//! Filters, layers and error handlers, each in the scope that declared it.

use std::sync::Arc;

use axum::http::Method;

use crate::{
    base::{DeclarationId, Reads, ScopeId, StepId, ViewpointId},
    declare::{
        functions::AnyService,
        item::{Limits, Rescuer, StepKind, StepName},
    },
};

pub(crate) struct Step {
    pub(crate) id: StepId,
    pub(crate) declaration: DeclarationId,
    pub(crate) name: StepName,
    pub(crate) viewpoint: ViewpointId,
    pub(crate) scope: ScopeId,
    /// The routes and methods that the step covers. Route names include their namespace.
    pub(crate) limits: Limits,
    pub(crate) reads: Reads,
    /// Whether the step's scope is in the development environment.
    pub(crate) in_development: bool,
    /// A layer is built by now, and all the scope's routes share its one service.
    pub(crate) kind: StepKind<Arc<dyn AnyService>>,
}

impl Step {
    #[inline]
    pub(crate) fn covers_method(&self, method: &Method) -> bool {
        self.limits.methods.as_ref().is_none_or(|methods| {
            methods.contains(method) || (method == Method::HEAD && methods.contains(&Method::GET))
        })
    }

    pub(crate) fn covers_route(&self, name: Option<&str>) -> bool {
        let listed = |names: &[String]| names.iter().any(|listed| Some(&**listed) == name);
        self.limits.only.as_deref().is_none_or(listed) && !listed(&self.limits.except)
    }

    pub(crate) fn is_layer(&self) -> bool {
        matches!(self.kind, StepKind::Layer(_))
    }
}

pub(crate) struct PlacedRescuer {
    pub(crate) declaration: DeclarationId,
    pub(crate) viewpoint: ViewpointId,
    #[cfg(feature = "inspect")]
    pub(crate) at: &'static std::panic::Location<'static>,
    pub(crate) rescuer: Rescuer,
}
