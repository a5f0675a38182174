//! The resolved application: what `build` makes, and every request reads without a lock.

use std::{
    any::TypeId,
    collections::BTreeSet,
    panic::Location,
    sync::{Arc, OnceLock},
};

use axum::{
    Router,
    http::{HeaderName, Method},
};
use rustc_hash::FxHashMap;

use crate::{
    declare::item::{Endpoint, Identity, Limits, Rescuer, Service, StepKind, StepName},
    pattern::Pattern,
    problem::Culprit,
    serve::{MethodOverride, MountedOpaque, State},
    urls::{PublicOrigin, TypedRoutes},
    values::Values,
    version::Versions,
};

pub(crate) type ScopeId = usize;
pub(crate) type RouteId = usize;
pub(crate) type PlanId = usize;
pub(crate) type EntryId = usize;

/// An index into `Site::origins`.
#[derive(Clone, Copy, Debug)]
pub struct OriginId(pub(crate) usize);

impl OriginId {
    pub(crate) const ROOT: Self = Self(0);
}

#[derive(Default)]
pub(crate) struct Site {
    pub(crate) scopes: Vec<Scope>,
    pub(crate) origins: Vec<Origin>,
    pub(crate) routes: Vec<Route>,
    /// First a plan for each scope, at the scope's own index, then the routes' plans.
    pub(crate) plans: Vec<Plan>,
    pub(crate) entries: Vec<Entry>,
    /// The entry for paths that match nothing, if a scope takes them.
    pub(crate) fallback: Option<EntryId>,
    /// For checking links to shadowable routes.
    pub(crate) matcher: matchit::Router<EntryId>,
    pub(crate) versions: Vec<(ScopeId, Versions)>,
    pub(crate) by_name: FxHashMap<String, Vec<RouteId>>,
    pub(crate) by_type: FxHashMap<TypeId, TypedRoutes>,
    pub(crate) by_namespace: FxHashMap<String, Vec<ScopeId>>,
    /// The scopes that have a rule of their own for each value.
    pub(crate) by_value: FxHashMap<TypeId, BTreeSet<ScopeId>>,
    /// Encoded, with no trailing slash.
    pub(crate) base_path: String,
    pub(crate) public_origin: Option<PublicOrigin>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Mount,
    Group,
    /// Holds what was declared on a single route.
    Route,
}

#[derive(Clone)]
pub(crate) struct Scope {
    pub(crate) parent: Option<ScopeId>,
    pub(crate) kind: Kind,
    pub(crate) at: &'static Location<'static>,
    pub(crate) prefix: Pattern,
    pub(crate) prefix_captures: usize,
    pub(crate) namespace: Arc<[Arc<str>]>,
    /// The extension that was mounted here, or else the one that declared the scope.
    pub(crate) owner: Option<Arc<str>>,
    pub(crate) extensions: Vec<Identity>,
    pub(crate) values: Arc<Values>,
    /// In the order in which a request meets them on its way in.
    pub(crate) steps: Arc<[Arc<Step>]>,
    pub(crate) skipped: Vec<Arc<Step>>,
    /// Groups of equally near handlers, the nearest first.
    pub(crate) rescuers: Vec<Arc<[PlacedRescuer]>>,
    pub(crate) conditions: Conditions,
    pub(crate) version: Option<Arc<str>>,
    /// Each optional prefix above, with its value in this copy of the scope.
    pub(crate) optional: Vec<(Arc<str>, Option<Arc<str>>)>,
    /// Whether this is the default version's copy at the unversioned path. Links avoid it.
    pub(crate) alias: bool,
    pub(crate) opaque: Option<Arc<MountedOpaque>>,
}

/// What a request needs, beside its path, to enter a scope.
#[derive(Clone, Default)]
pub(crate) struct Conditions {
    pub(crate) host: Option<Arc<str>>,
    /// Indexes into `Site::versions`, each with the version that it must yield.
    pub(crate) versions: Vec<(usize, Arc<str>)>,
}

impl Conditions {
    pub(crate) fn count(&self) -> usize {
        usize::from(self.host.is_some()) + self.versions.len()
    }

    pub(crate) fn same_as(&self, other: &Self) -> bool {
        let versions = self.versions.iter().map(|(_, version)| version);
        self.host == other.host && versions.eq(other.versions.iter().map(|(_, version)| version))
    }
}

/// The place where a function was declared, which is the place that it sees requests from: a
/// host's filter or layout links to the host's routes, even while a module serves the request.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    pub(crate) scope: ScopeId,
    /// Replaces the host's state.
    pub(crate) state: Option<Arc<State>>,
    /// For a function that covers a whole scope, how many captures its author cannot know of.
    pub(crate) foreign_captures: Option<usize>,
}

pub(crate) struct Step {
    pub(crate) id: u64,
    pub(crate) name: StepName,
    pub(crate) origin: OriginId,
    pub(crate) scope: ScopeId,
    /// The number of segments in that scope's prefix, kept here as every request reads it.
    pub(crate) depth: usize,
    /// With route names in full.
    pub(crate) limits: Limits,
    pub(crate) kind: StepKind,
    /// A layer's one instance.
    pub(crate) service: Option<Service>,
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
}

pub(crate) struct PlacedRescuer {
    pub(crate) id: u64,
    pub(crate) origin: OriginId,
    pub(crate) rescuer: Rescuer,
}

pub(crate) struct Route {
    pub(crate) scope: ScopeId,
    pub(crate) origin: OriginId,
    pub(crate) owner: Option<Arc<str>>,
    pub(crate) at: &'static Location<'static>,
    /// Empty for a route that takes any method.
    pub(crate) methods: Vec<Method>,
    /// With the scope's prefix.
    pub(crate) pattern: Pattern,
    /// With the scope's namespace.
    pub(crate) name: Option<String>,
    pub(crate) typed: Option<TypeId>,
    pub(crate) endpoint: Endpoint,
    /// The scope and the tier of the controller that brought the route, which makes it replaceable.
    pub(crate) controller: Option<(ScopeId, u32)>,
    pub(crate) entry: EntryId,
    pub(crate) plan: PlanId,
    /// For a 405 or an `OPTIONS` reply: the plan without what the route alone declared.
    pub(crate) outer_plan: PlanId,
    /// Whether some values of its captures would spell another entry's path.
    pub(crate) shadowable: bool,
    /// Matches the route's own path, for a handler that outer captures would trip.
    pub(crate) own_matcher: Option<OnceLock<Router>>,
}

/// What runs for a request.
pub(crate) struct Plan {
    pub(crate) scope: ScopeId,
    pub(crate) origin: OriginId,
    pub(crate) route: Option<RouteId>,
    pub(crate) steps: Arc<[Arc<Step>]>,
    /// Whether anything may need the request's head after the handler has consumed it.
    pub(crate) keeps_parts: bool,
}

/// One path in Axum's router, with everything that might answer there.
#[derive(Default)]
pub(crate) struct Entry {
    pub(crate) pattern: Pattern,
    /// Best first.
    pub(crate) routes: Vec<RouteId>,
    /// The scopes that answer if no route does, best first.
    pub(crate) owners: Vec<ScopeId>,
    /// How many segments Axum's `nest` strips, and the text that it is given.
    pub(crate) nest_depth: usize,
    pub(crate) nest: String,
    pub(crate) has_prefix_captures: bool,
    pub(crate) vary: Vec<HeaderName>,
    pub(crate) method_override: Option<MethodOverride>,
}

impl Site {
    /// The scope and those above it, nearest first.
    pub(crate) fn ancestors(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> + Clone {
        std::iter::successors(Some(scope), |&scope| self.scopes[scope].parent)
    }

    pub(crate) fn is_within(&self, scope: ScopeId, ancestor: ScopeId) -> bool {
        self.ancestors(scope).any(|above| above == ancestor)
    }

    /// The nearest scope that is a mount; the root counts as one.
    pub(crate) fn mount_of(&self, scope: ScopeId) -> &Scope {
        let mut scopes = self.ancestors(scope).map(|id| &self.scopes[id]);
        scopes.find(|scope| scope.kind == Kind::Mount).unwrap_or(&self.scopes[0])
    }

    pub(crate) fn culprit(
        &self,
        scope: ScopeId,
        owner: Option<&str>,
        at: &'static Location<'static>,
    ) -> Culprit {
        let owner = owner.unwrap_or("the application");
        let (mount, scope) = (self.mount_of(scope), &self.scopes[scope]);
        let who = if !mount.prefix.is_root() {
            format!("{owner}, mounted at {}", mount.prefix)
        } else if scope.prefix.is_root() {
            format!("{owner}, at the root")
        } else {
            format!("{owner}, under {}", scope.prefix)
        };
        Culprit { who, at }
    }

    pub(crate) fn route_culprit(&self, route: &Route) -> Culprit {
        self.culprit(route.scope, route.owner.as_deref(), route.at)
    }

    pub(crate) fn scope_culprit(&self, id: ScopeId) -> Culprit {
        self.culprit(id, self.scopes[id].owner.as_deref(), self.scopes[id].at)
    }
}

/// `name` within `namespace`.
pub(crate) fn qualify(namespace: &[Arc<str>], name: &str) -> String {
    namespace.iter().flat_map(|part| [part, "."]).chain([name]).collect()
}
