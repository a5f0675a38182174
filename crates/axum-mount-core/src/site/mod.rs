//! The resolved application: what `build` makes, and every request reads without a lock.

mod files;
mod index;
mod instance;
mod lookup;
mod note;
mod route;
mod scope;
mod step;
pub(crate) mod table;
mod template;

use std::{
    any::{Any, TypeId},
    collections::BTreeSet,
    panic::Location,
    sync::OnceLock,
};

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::{
    files::spellings,
    index::{Candidates, LinkIndex, ScopeLinks},
    instance::{Instance, PlacedOpaque},
    lookup::{Lookup, Param, Wanted},
    note::PlacedNote,
    route::{AxumPath, Entry, Plan, Route},
    scope::{Kind, Mounted, NamedValue, Scope, Viewpoint, qualify},
    step::{PlacedRescuer, Step},
    table::RouteTable,
    template::{Hole, LinkTemplate, Rivals},
};
use crate::base::{
    EntryId, Memo, OpaqueId, Place, PlanId, Problem, PublicOrigin, RouteId, ScopeId, Table,
    Versions, VersionsId, ViewpointId,
};
use crate::{axum_compat::Listing, declare::Opaque};

#[derive(Default)]
pub(crate) struct Site {
    pub(crate) scopes: Table<ScopeId, Scope>,
    pub(crate) viewpoints: Table<ViewpointId, Viewpoint>,
    pub(crate) routes: Table<RouteId, Route>,
    pub(crate) plans: Table<PlanId, Plan>,
    pub(crate) entries: Table<EntryId, Entry>,
    pub(crate) opaques: Table<OpaqueId, PlacedOpaque>,
    /// Each set of versions, with the scope that declared it.
    pub(crate) versions: Table<VersionsId, (ScopeId, Versions)>,
    /// The entry for paths that match nothing, if a scope takes them.
    pub(crate) fallback: Option<EntryId>,
    /// An entry and a plan with no steps, for unmatched paths when there is no `fallback`. Set only
    /// for the development 404 page, or to look for files at the root.
    pub(crate) unowned: Option<(EntryId, PlanId)>,
    /// The scopes of files that have no prefix of their own, best first.
    pub(crate) shared_files: Vec<ScopeId>,
    /// The paths that those files have in Axum's router, if their prefix is the root.
    pub(crate) root_file_paths: FxHashSet<String>,
    /// Matches a path to its entry, with the matcher that Axum uses. It omits the fallback and
    /// files.
    pub(crate) matcher: matchit::Router<EntryId>,
    pub(crate) by_name: FxHashMap<String, Vec<RouteId>>,
    pub(crate) by_type: FxHashMap<TypeId, Vec<RouteId>>,
    pub(crate) by_namespace: FxHashMap<String, Vec<ScopeId>>,
    pub(crate) links: LinkIndex,
    /// The scopes that have a rule of their own for each value.
    pub(crate) by_value: FxHashMap<TypeId, BTreeSet<ScopeId>>,
    /// Encoded, with no trailing slash.
    pub(crate) base_path: String,
    pub(crate) public_origin: Option<PublicOrigin>,
    /// The other forms of each scope below an optional prefix, by its original.
    pub(crate) forms: FxHashMap<ScopeId, Vec<ScopeId>>,
    /// Set once the checks have run.
    pub(crate) warnings: OnceLock<Vec<Problem>>,
    pub(crate) caches: OnceLock<Table<ScopeId, Cache>>,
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
    pub(crate) fn mount_id(&self, scope: ScopeId) -> ScopeId {
        self.ancestors(scope)
            .find(|&id| self.scopes[id].kind == Kind::Mount)
            .unwrap_or(ScopeId::ROOT)
    }

    /// The form of `scope` that has the most of the `wanted` optional prefixes, and no others.
    pub(crate) fn form_for(&self, scope: ScopeId, wanted: &[NamedValue]) -> ScopeId {
        let original = self.scopes[scope].original;
        let values = |id: ScopeId| self.scopes[id].optional.iter().filter(|(_, it)| it.is_some());
        let forms = self.forms.get(&original).into_iter().flatten().copied();
        let fitting = forms.filter(|&id| values(id).all(|value| wanted.contains(value)));
        fitting.max_by_key(|&id| values(id).count()).unwrap_or(original)
    }

    pub(crate) fn mount_of(&self, scope: ScopeId) -> &Scope {
        &self.scopes[self.mount_id(scope)]
    }

    #[inline]
    pub(crate) fn scope_of_plan(&self, plan: PlanId) -> &Scope {
        &self.scopes[self.plans[plan].scope]
    }

    #[inline]
    pub(crate) fn scope_of_route(&self, route: RouteId) -> &Scope {
        &self.scopes[self.routes[route].scope]
    }

    pub(crate) fn versions_of(&self, id: VersionsId) -> &Versions {
        &self.versions[id].1
    }

    /// Whether the entry is a path in Axum's router, and not its fallback.
    pub(crate) fn has_path(&self, id: EntryId) -> bool {
        self.fallback != Some(id) && self.unowned.is_none_or(|(unowned, _)| unowned != id)
    }

    /// The scope's plain router, service or files.
    #[inline]
    fn opaque_of(&self, id: ScopeId) -> Option<&Opaque> {
        Some(&self.opaques[self.scopes[id].mounted.as_ref()?.opaque].opaque)
    }

    pub(crate) fn has_router(&self, id: ScopeId) -> bool {
        self.opaque_of(id).is_some_and(|opaque| opaque.is_router)
    }

    /// The paths of the scope's plain router.
    #[inline]
    pub(crate) fn listing_of(&self, id: ScopeId) -> Option<&Listing> {
        self.opaque_of(id)?.listing.as_deref()
    }

    /// An entry that leads to the scope's plain router. `None` unless every path below the prefix
    /// leads to that router, and the prefix has no captures.
    pub(crate) fn entry_of_lone_router(&self, id: ScopeId) -> Option<EntryId> {
        let scope = Some(&self.scopes[id]).filter(|scope| scope.prefix_captures == 0)?;
        let mut below =
            self.entries.with_ids().filter(|(_, it)| it.pattern.is_below(&scope.prefix));
        let (first, _) = below.clone().min_by_key(|(_, entry)| entry.pattern.len())?;
        below.all(|(_, entry)| entry.routes.is_empty() && entry.owners == [id]).then_some(first)
    }

    /// The entry that takes `path`.
    pub(crate) fn entry_at(&self, path: &str) -> Option<EntryId> {
        self.matcher.at(path).map_or(self.fallback, |found| Some(*found.value))
    }

    pub(crate) fn place(
        &self,
        scope: ScopeId,
        owner: Option<&str>,
        at: &'static Location<'static>,
    ) -> Place {
        let (mount, prefix) = (self.mount_of(scope), &self.scopes[scope].prefix);
        let position = if !mount.prefix.is_root() {
            format!("mounted at {}", mount.prefix)
        } else if prefix.is_root() {
            "at the root".into()
        } else {
            format!("under {prefix}")
        };
        Place::new(scope, owner, position, at)
    }

    pub(crate) fn place_of_route(&self, route: &Route) -> Place {
        self.place(route.scope, route.owner.as_deref(), route.at)
    }

    pub(crate) fn place_of_scope(&self, id: ScopeId) -> Place {
        self.place(id, self.scopes[id].owner.as_deref(), self.scopes[id].at)
    }
}

type Cache = Memo<TypeId, OnceLock<Box<dyn Any + Send + Sync>>>;
