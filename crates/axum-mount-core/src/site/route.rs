//! Routes, the plans that serve them, and the paths that Axum is given.

use std::{panic::Location, sync::Arc};

use axum::{
    Router,
    http::{HeaderName, Method},
};

use super::Step;
use crate::{
    axum_compat::second_attempt::History,
    base::{
        ByHostNest, DeclarationId, EntryId, Memo, OpaqueId, PlanId, RouteId, ScopeId, ViewpointId,
        arguments::PathUse, pattern::Pattern,
    },
    declare::{functions::MethodOverride, item::RouteHandler, values::Key},
};

pub(crate) struct Route {
    pub(crate) scope: ScopeId,
    pub(crate) declaration: DeclarationId,
    pub(crate) viewpoint: ViewpointId,
    pub(crate) owner: Option<Arc<str>>,
    pub(crate) at: &'static Location<'static>,
    /// Empty for a route that takes any method.
    pub(crate) methods: Vec<Method>,
    /// With the scope's prefix.
    pub(crate) pattern: Pattern,
    /// With the scope's namespace.
    pub(crate) name: Option<String>,
    pub(crate) typed: Option<Key>,
    pub(crate) handler: RouteHandler<OpaqueId>,
    /// Whether the handler may be wrapped in its own middleware.
    pub(crate) may_have_layers: bool,
    pub(crate) axum_path: AxumPath,
    /// The scope and the tier of the controller that declared the route. Such a route can be
    /// replaced.
    pub(crate) controller: Option<(ScopeId, u32)>,
    pub(crate) entry: EntryId,
    pub(crate) plan: PlanId,
    /// For a 405 or an `OPTIONS` reply: the plan without what the route alone declared.
    pub(crate) outer_plan: PlanId,
}

/// How many captures a route's handler is to find through Axum's own `Path`.
pub(crate) struct AxumPath {
    pub(crate) declared: PathUse,
    pub(crate) history: History,
    /// For each number `n`, a router that matches only the last `n` captures.
    pub(crate) matchers: Memo<usize, Router>,
}

/// What runs for a request.
pub(crate) struct Plan {
    pub(crate) scope: ScopeId,
    /// The viewpoint of the endpoint: the handler, plain router or service.
    pub(crate) viewpoint: ViewpointId,
    pub(crate) route: Option<RouteId>,
    pub(crate) steps: Arc<[Arc<Step>]>,
}

/// One path in Axum's router, with everything that might answer there.
#[derive(Default)]
pub(crate) struct Entry {
    pub(crate) pattern: Pattern,
    /// Best first.
    pub(crate) routes: Vec<RouteId>,
    /// The scopes that answer if no route does, best first.
    pub(crate) owners: Vec<ScopeId>,
    /// Whether the entry exists only for a static file. `owners` are then the scopes that have the
    /// file.
    pub(crate) is_file: bool,
    pub(crate) vary: Vec<HeaderName>,
    pub(crate) method_override: Option<MethodOverride>,
    /// A router that has just this path.
    pub(crate) matchers: ByHostNest<Router>,
}
