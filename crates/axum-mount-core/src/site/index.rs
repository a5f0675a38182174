//! The index for building links: route names by namespace, and a template for each path.

use std::{any::TypeId, sync::OnceLock};

use rustc_hash::FxHashMap;

use super::LinkTemplate;
use crate::base::{NamespaceId, RouteId, ScopeId, Table, TargetId};

#[derive(Default)]
pub(crate) struct LinkIndex {
    pub(crate) targets: Table<TargetId, Candidates>,
    /// For each namespace, its targets by their names relative to the namespace.
    pub(crate) names: Table<NamespaceId, FxHashMap<Box<str>, TargetId>>,
    pub(crate) types: FxHashMap<TypeId, TargetId>,
    /// Typed paths by type name, for a wrapper such as `WithQueryParams` that hides the inner
    /// `TypeId`.
    pub(crate) type_names: FxHashMap<&'static str, Vec<TypeId>>,
    pub(crate) scopes: Table<ScopeId, ScopeLinks>,
    /// Empty for a route that has neither a name nor a typed path.
    pub(crate) routes: Table<RouteId, LinkTemplate>,
}

pub(crate) struct ScopeLinks {
    /// The namespaces in which a name is looked up from this scope, nearest first.
    pub(crate) namespaces: Box<[NamespaceId]>,
    pub(crate) prefix: LinkTemplate,
    /// The outermost scope around this one that has the same prefix and the same host name.
    pub(crate) place: ScopeId,
}

/// The routes that have one name or one typed path.
#[derive(Default)]
pub(crate) struct Candidates {
    pub(crate) routes: Vec<RouteId>,
    /// Whether any is below an optional prefix, so that the choice depends on the request.
    pub(crate) has_optional: bool,
    /// A cache of the route chosen from each scope. Used if there are several routes and no
    /// optional prefix.
    pub(crate) chosen: OnceLock<Table<ScopeId, OnceLock<Option<RouteId>>>>,
}
