//! Which scope answers the unknown paths below a prefix.

use std::{cmp::Reverse, sync::Arc};

use axum::http::StatusCode;
use rustc_hash::FxHashMap;

use super::Builder;
use crate::{
    base::{Problem, ScopeId},
    declare::item::Catch,
    site::{Kind, Site},
};

/// A scope's claim to handle the unknown paths below its prefix.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub(super) scope: ScopeId,
    /// Whether the prefix is registered with Axum for this claim. If not, the scope handles unknown
    /// paths only where another claim has registered them.
    pub(super) takes_prefix: bool,
    /// Whether a second exclusive claim on the same prefix is an error.
    exclusive: bool,
}

impl Claim {
    pub(super) fn of(site: &Site, id: ScopeId, has_not_found: bool) -> Option<Self> {
        let scope = &site.scopes[id];
        if let Some(files) = site.shared_files_of(id) {
            // Only the root needs a claim. Unknown paths below any other prefix already reach the
            // application.
            let takes_prefix = files.takes_unknown_paths() && scope.prefix.is_root();
            return takes_prefix.then_some(Self { scope: id, takes_prefix, exclusive: false });
        }
        let parent = scope.parent.map(|parent| &site.scopes[parent]);
        let prefixed = parent.is_some_and(|parent| parent.prefix.len() < scope.prefix.len());
        let exclusive =
            scope.mounted.is_some() || (scope.kind == Kind::Mount && (prefixed || has_not_found));
        let takes_prefix = exclusive || prefixed;
        let conditional =
            scope.conditions.count() > parent.map_or(0, |parent| parent.conditions.count());
        (takes_prefix || conditional).then_some(Self { scope: id, takes_prefix, exclusive })
    }
}

impl Builder {
    /// The claims on each shape, best first.
    pub(super) fn sorted_claims(&mut self) -> FxHashMap<String, Vec<Claim>> {
        let site = &self.site;
        let mut by_shape = FxHashMap::<_, Vec<Claim>>::default();
        for claim in &self.claims {
            let scope = &site.scopes[claim.scope];
            let rivals = by_shape.entry(scope.prefix.shape()).or_default();
            let clashes = |rival: &&Claim| {
                let other = &site.scopes[rival.scope];
                let takes_over =
                    site.is_within(claim.scope, rival.scope) && other.mounted.is_none();
                claim.exclusive
                    && rival.exclusive
                    && !takes_over
                    && !are_copies(site, [claim.scope, rival.scope])
                    && scope.conditions.same_as(&other.conditions)
            };
            if let Some(rival) = rivals.iter().find(clashes) {
                let problem = Problem::error(format!("{} is mounted twice", scope.prefix))
                    .at(site.place_of_scope(rival.scope));
                let help = "give one another prefix, or `register` both in one group";
                self.problems.push(problem.at(site.place_of_scope(claim.scope)).with_help(help));
            }
            rivals.push(*claim);
        }
        for claims in by_shape.values_mut() {
            claims.sort_by_key(|claim| {
                let depth = claim.exclusive.then(|| site.ancestors(claim.scope).count());
                let scope = &site.scopes[claim.scope];
                let guards = claim.exclusive.then(|| scope.steps.len());
                (Reverse((scope.conditions.count(), depth)), guards)
            });
        }
        by_shape
    }
}

/// Whether two scopes claim a prefix only because they share a controller's files or not-found
/// handler. That is no clash: the scope with fewer filters and layers handles the request.
fn are_copies(site: &Site, scopes: [ScopeId; 2]) -> bool {
    if let [Some(a), Some(b)] = scopes.map(|id| site.files_of(id)) {
        return Arc::ptr_eq(a, b);
    }
    let [a, b] = scopes.map(|id| {
        let scope = Some(&site.scopes[id]).filter(|scope| scope.mounted.is_none())?;
        let is_prefixed = site.scopes[scope.parent?].prefix.len() < scope.prefix.len();
        let mut rescuers = scope.rescuers.iter().flat_map(|group| &**group);
        let not_found =
            rescuers.find(|it| matches!(it.rescuer.catch, Catch::Status(StatusCode::NOT_FOUND)));
        not_found.filter(|_| !is_prefixed).map(|it| it.declaration)
    });
    a.is_some() && a == b
}
