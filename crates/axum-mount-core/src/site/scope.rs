//! A scope, with all that it has inherited.

use std::{panic::Location, sync::Arc};

use super::{PlacedNote, PlacedRescuer, Step};
use crate::{
    axum_compat::probe::Nesting,
    base::{
        ByHostNest, Environment, OpaqueId, PlanId, Reads, ScopeId, VersionsId, ViewpointId,
        pattern::Pattern,
    },
    declare::{
        Identity, Policy, ViewLoaders,
        functions::{AnyService, State},
        values::Values,
    },
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Mount,
    Group,
    /// Holds what was declared on a single route.
    Route,
}

/// The name of an optional prefix or a capture, and its value if it has one.
pub(crate) type NamedValue = (Arc<str>, Option<Arc<str>>);

#[derive(Clone)]
pub(crate) struct Scope {
    pub(crate) parent: Option<ScopeId>,
    /// The original scope, if this scope is another form of it, or else this scope. All the forms
    /// share the original's declarations. See `build::forms`.
    pub(crate) original: ScopeId,
    /// The index of the scope among its parent's declarations.
    pub(crate) position: usize,
    pub(crate) kind: Kind,
    pub(crate) at: &'static Location<'static>,
    pub(crate) prefix: Pattern,
    pub(crate) prefix_captures: usize,
    pub(crate) nesting: Arc<ByHostNest<Nesting>>,
    pub(crate) namespace: Arc<[Arc<str>]>,
    /// The name of the module that was mounted here, or else of the module that declared the scope.
    pub(crate) owner: Option<Arc<str>>,
    pub(crate) extensions: Vec<Identity>,
    /// The scope's own notes, lowest precedence first.
    pub(crate) notes: Vec<PlacedNote>,
    pub(crate) values: Arc<Values>,
    /// In the order in which a request meets them on its way in.
    pub(crate) steps: Arc<[Arc<Step>]>,
    pub(crate) skipped: Vec<Arc<Step>>,
    /// Error handlers, in groups of equal precedence. The nearest group is first.
    pub(crate) rescuers: Vec<Arc<[PlacedRescuer]>>,
    /// What its error handlers and layouts read of a request.
    pub(crate) late_reads: Reads,
    /// What its request helpers read.
    pub(crate) helper_reads: Reads,
    /// Whether any filter, error handler, layout or request helper in force may read the state.
    pub(crate) takes_state: bool,
    pub(crate) in_development: bool,
    /// `policy` and `view_loaders` are cached from `values`, to save two lookups in every request.
    pub(crate) policy: Option<Policy>,
    pub(crate) view_loaders: ViewLoaders,
    pub(crate) conditions: Conditions,
    pub(crate) version: Option<Arc<str>>,
    /// Each optional prefix above, with its value in this copy of the scope.
    pub(crate) optional: Vec<NamedValue>,
    /// Whether this is the default version's copy at the unversioned path. Links avoid it.
    pub(crate) alias: bool,
    pub(crate) mounted: Option<Mounted>,
    /// The plan for requests that match none of the scope's routes.
    pub(crate) plan: PlanId,
}

impl Scope {
    pub(crate) fn root(at: &'static Location<'static>) -> Self {
        Self {
            parent: None,
            original: ScopeId::ROOT,
            position: 0,
            notes: Vec::new(),
            kind: Kind::Mount,
            at,
            prefix: Pattern::default(),
            prefix_captures: 0,
            nesting: Arc::default(),
            namespace: Arc::default(),
            owner: None,
            extensions: Vec::new(),
            values: Arc::default(),
            steps: Arc::default(),
            skipped: Vec::new(),
            rescuers: Vec::new(),
            late_reads: Reads::NOTHING,
            helper_reads: Reads::NOTHING,
            takes_state: false,
            in_development: matches!(Environment::from_env(), Ok(Environment::Development)),
            policy: None,
            view_loaders: ViewLoaders::default(),
            conditions: Conditions::default(),
            version: None,
            optional: Vec::new(),
            alias: false,
            mounted: None,
            plan: PlanId::default(),
        }
    }
}

/// The scope's plain router or service, which answers whatever its routes do not.
#[derive(Clone)]
pub(crate) struct Mounted {
    pub(crate) opaque: OpaqueId,
    pub(crate) viewpoint: ViewpointId,
    /// The layer directly around the router or service.
    pub(crate) around: Option<Arc<dyn AnyService>>,
}

/// What a request needs, beside its path, to enter a scope.
#[derive(Clone, Default)]
pub(crate) struct Conditions {
    pub(crate) host: Option<Arc<str>>,
    /// Sets of versions, each with the one that the request must choose from it.
    pub(crate) versions: Vec<(VersionsId, Arc<str>)>,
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

/// The scope and state with which a function was declared. The function sees requests from that
/// scope. So a host's filter or layout links to the host's routes, even while a module serves the
/// request.
#[derive(Clone, Default)]
pub(crate) struct Viewpoint {
    pub(crate) scope: ScopeId,
    /// Replaces the host's state.
    pub(crate) state: Option<Arc<State>>,
    /// For a function that covers a whole scope, the number of captures in the prefix at which its
    /// module was mounted.
    pub(crate) foreign_captures: Option<usize>,
}

/// `name` within `namespace`.
pub(crate) fn qualify(namespace: &[Arc<str>], name: &str) -> String {
    namespace.iter().flat_map(|part| [part, "."]).chain([name]).collect()
}
