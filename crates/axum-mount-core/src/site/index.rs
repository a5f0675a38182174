//! What links are made from: each name as every namespace writes it, and each path as a template.

use std::{any::TypeId, sync::OnceLock};

use rustc_hash::FxHashMap;

use super::LinkTemplate;
use crate::base::{NamespaceId, RouteId, ScopeId, Table, TargetId};

#[derive(Default)]
pub(crate) struct LinkIndex {
    pub(crate) targets: Table<TargetId, Candidates>,
    /// For each namespace, the targets in it by the rest of their names.
    pub(crate) names: Table<NamespaceId, FxHashMap<Box<str>, TargetId>>,
    pub(crate) types: FxHashMap<TypeId, TargetId>,
    /// For a typed path that comes wrapped in a type which shows nothing of it but its name.
    pub(crate) type_names: FxHashMap<&'static str, Vec<TypeId>>,
    pub(crate) scopes: Table<ScopeId, ScopeLinks>,
    /// Empty for a route that has neither a name nor a typed path.
    pub(crate) routes: Table<RouteId, LinkTemplate>,
}

pub(crate) struct ScopeLinks {
    /// Those in which a name is sought from here, nearest first.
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
    /// Otherwise, where there are several, the choice from each scope that has linked to them.
    pub(crate) chosen: OnceLock<Table<ScopeId, OnceLock<Option<RouteId>>>>,
}
