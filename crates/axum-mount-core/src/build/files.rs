//! Paths for the files that share their scope's prefix.
//!
//! Each file gets a literal path in Axum's router. That path has priority over a capture, a mount's
//! unknown paths and the outer router's fallback, and affects no other request. File paths are not
//! added to our own matcher, which can therefore tell where a request would go without the files.

use std::{cmp::Reverse, collections::BTreeMap, sync::Arc};

use axum::http::HeaderMap;
use rustc_hash::FxHashMap;

use super::Builder;
use crate::{
    axum_compat::PathSet,
    base::{
        EntryId, Problem, ScopeId,
        pattern::{Pattern, Segment},
    },
    declare::{FilePath, item::StepKind},
    site::{Entry, Plan, Site, spellings},
};

/// A scope that has a file at some path.
#[derive(Clone, Copy, PartialEq)]
struct Holder {
    scope: ScopeId,
    content: u64,
}

impl Builder {
    /// Takes the before filters off a scope of public files.
    pub(super) fn open_public_files(&mut self, id: ScopeId) {
        if self.site.files_of(id).is_some_and(|files| files.is_public()) {
            let scope = &mut self.site.scopes[id];
            let steps = scope.steps.iter().cloned();
            let (gone, kept): (Vec<_>, Vec<_>) =
                steps.partition(|step| matches!(step.kind, StepKind::Before { .. }));
            scope.skipped.extend(gone);
            scope.steps = kept.into();
        }
    }

    pub(super) fn add_shared_files(&mut self) {
        let site = &mut self.site;
        let mut shared =
            Vec::from_iter(site.scopes.ids().filter(|&id| site.shared_files_of(id).is_some()));
        if shared.is_empty() {
            return;
        }
        shared.sort_by_key(|&id| (rank(site, id), site.scopes[id].steps.len(), Reverse(id)));
        site.shared_files = shared;

        let entries = site.entries.with_ids().filter(|&(id, _)| site.has_path(id));
        let taken = FxHashMap::from_iter(entries.map(|(id, entry)| (entry.pattern.shape(), id)));
        for (shape, (pattern, holders)) in holders_by_shape(site) {
            let owners = self.best_first(&pattern, holders);
            self.add_file(pattern, owners, taken.get(&shape).copied());
        }
    }

    fn add_file(&mut self, pattern: Pattern, mut owners: Vec<ScopeId>, taken: Option<EntryId>) {
        let site = &mut self.site;
        let (path, depth) = (pattern.to_string(), site.scopes[owners[0]].prefix.len());
        if owners.iter().any(|&owner| site.scopes[owner].prefix.is_root()) {
            site.root_file_paths.insert(path.clone());
        }
        let entry = site.entry_at(&path).map(|entry| &site.entries[entry]);
        let usual = entry.and_then(|entry| entry.owners.first());
        let gives_way = usual.is_some_and(|&owner| match site.files_of(owner) {
            Some(_) => {
                site.scopes[owner].prefix.len() > depth
                    && site.has_file(owner, &path, &HeaderMap::new())
            }
            // A plain router may have a route at its index, and a route has priority over a file.
            None => taken.is_some() && site.scopes[owner].mounted.is_some(),
        });
        match taken {
            _ if gives_way => {}
            Some(entry) => {
                owners.append(&mut site.entries[entry].owners);
                site.entries[entry].owners = owners;
            }
            None => {
                site.entries.push(Entry { pattern, owners, is_file: true, ..Entry::default() });
            }
        }
    }

    /// Sorts the scopes that have a file at `pattern`. The nearest file wins, as it does in a link.
    /// Among identical copies, the least guarded scope serves the file. Otherwise one module's
    /// guard would block a controller's files for the pages of another module.
    fn best_first(&mut self, pattern: &Pattern, mut holders: Vec<Holder>) -> Vec<ScopeId> {
        let site = &self.site;
        holders.sort_by_key(|&Holder { scope, .. }| {
            (rank(site, scope), Reverse((site.ancestors(scope).count(), scope)))
        });
        let best = holders[0];
        let is_rival = |other: &&Holder| {
            let (ours, theirs) = (&site.scopes[best.scope], &site.scopes[other.scope]);
            other.content != best.content
                && ours.prefix.len() == theirs.prefix.len()
                && ours.conditions.same_as(&theirs.conditions)
                && theirs.parent.is_some_and(|above| !site.is_within(best.scope, above))
        };
        if let Some(rival) = holders.iter().find(is_rival) {
            let what = format!("two different files are served at {pattern}");
            let problem = Problem::error(what)
                .at(site.place_of_scope(rival.scope))
                .at(site.place_of_scope(best.scope));
            self.problems.push(problem.with_help("rename one, or give its assets a prefix"));
        }
        holders.sort_by_key(|&Holder { scope, content }| {
            (rank(site, scope), content != best.content, site.scopes[scope].steps.len())
        });
        holders.into_iter().map(|holder| holder.scope).collect()
    }

    /// A file that is added after `build` has no route. At the root it is served from Axum's
    /// default fallback.
    pub(super) fn watch_unowned_paths(&mut self) {
        let site = &mut self.site;
        let at_root = site.shared_files.iter().any(|&id| site.scopes[id].prefix.is_root());
        if at_root && site.fallback.is_none() && site.unowned.is_none() {
            let plan =
                Plan { steps: Arc::default(), ..site.plans[site.scopes[ScopeId::ROOT].plan] };
            site.unowned = Some((site.entries.push(Entry::default()), site.plans.push(plan)));
        }
    }
}

/// A sort key that puts scopes with more conditions first, and then scopes with longer prefixes.
fn rank(site: &Site, id: ScopeId) -> Reverse<(usize, usize)> {
    Reverse((site.scopes[id].conditions.count(), site.scopes[id].prefix.len()))
}

fn holders_by_shape(site: &Site) -> BTreeMap<String, (Pattern, Vec<Holder>)> {
    let mut all = BTreeMap::<_, (_, Vec<_>)>::new();
    for &scope in &site.shared_files {
        let prefix = &site.scopes[scope].prefix;
        let prefix_path = prefix.to_string();
        let is_guarded =
            |name: &str| site.is_file_guarded(scope, prefix_path.trim_end_matches('/'), name, None);
        for file in site.files_of(scope).into_iter().flat_map(|files| files.paths()) {
            let FilePath { path, name, content_hash: content } = file;
            // A guarded file gets no route, so that its requests reach the guard. A file whose path
            // Axum cannot route gets none either, and is found like a file that was added after
            // `build`.
            let is_guarded = !path.is_empty() && (is_guarded(&name) || is_guarded(&path));
            if is_guarded || !PathSet::can_be_merged(&path) {
                continue;
            }
            let mut patterns =
                Vec::from_iter(spellings(&path).iter().map(|path| prefix.join(&literal(path))));
            match (path.is_empty(), prefix.is_root()) {
                (true, true) => patterns = vec![Pattern::default()],
                (true, false) => patterns.push(prefix.clone()),
                (false, _) => {}
            }
            for pattern in patterns {
                let (_, holders) = all.entry(pattern.shape()).or_insert((pattern, Vec::new()));
                holders.push(Holder { scope, content });
            }
        }
    }
    all
}

fn literal(path: &str) -> Pattern {
    let segment = |name: &str| Segment { literal: name.into(), capture: None };
    Pattern { segments: path.split('/').map(segment).collect() }
}
