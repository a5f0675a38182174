//! The paths to give Axum: each route's, and enough others that every scope owns its prefix.
//!
//! They go through Axum's own matcher here, so a conflict is an error now and not a panic later.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Builder, routes::overlap};
use crate::{
    base::{
        EntryId, Place, Problem, RouteId, ScopeId, Table,
        pattern::{MAX_CAPTURES, Pattern, Segment},
    },
    site::Entry,
};

/// How many `cover` usually adds.
const ENTRIES_FOR_A_PREFIX: usize = 5;

#[derive(Clone, Copy)]
enum Cause {
    Route(RouteId),
    Scope(ScopeId),
}

#[derive(Default)]
struct Paths {
    by_shape: FxHashMap<Rc<str>, EntryId>,
    /// The shape of each entry, and what it was made for.
    entries: Table<EntryId, (Rc<str>, Cause)>,
    /// The path shapes that are followed by a whole-segment capture in some path.
    before_capture: FxHashSet<String>,
}

impl Builder {
    pub(super) fn add_entries(&mut self) {
        let mut paths = Paths::default();
        let expected = self.site.routes.len() + self.claims.len() * ENTRIES_FOR_A_PREFIX;
        self.site.entries.reserve(expected);
        paths.entries.reserve(expected);
        paths.by_shape.reserve(expected);
        for id in self.site.routes.ids() {
            let route = &self.site.routes[id];
            let pattern = route.pattern.clone();
            let is_index =
                !pattern.is_root() && pattern.len() == self.site.scopes[route.scope].prefix.len();
            let slashed = is_index.then(|| pattern.with(Segment::default()));
            if let Some(entry) = self.add_route_at(&pattern, id, &mut paths) {
                self.site.routes[id].entry = entry;
                slashed.and_then(|pattern| self.add_route_at(&pattern, id, &mut paths));
            }
        }

        let claims = self.sorted_claims();
        let taken = Vec::from_iter(
            self.claims.iter().filter(|claim| claim.takes_prefix).map(|claim| claim.scope),
        );
        let prefixes = taken.iter().map(|&scope| self.site.scopes[scope].prefix.shape());
        for shape in
            paths.entries.iter().map(|(shape, _)| shape.clone()).chain(prefixes.map(Rc::from))
        {
            paths
                .before_capture
                .extend(shape.match_indices("/{}").map(|(at, _)| shape[..at].to_owned()));
        }
        // A wildcard directly below a prefix would also clash with an outer router's
        // `/blog/{id}/edit`.
        let prefixes = taken.iter().map(|&scope| &self.site.scopes[scope].prefix);
        let roomy = prefixes.filter(|prefix| prefix.captures().count() < MAX_CAPTURES);
        paths.before_capture.extend(roomy.map(Pattern::shape));
        for scope in taken {
            let prefix = self.site.scopes[scope].prefix.clone();
            if !prefix.is_root() {
                self.cover(prefix, scope, &mut paths);
            } else if self.site.fallback.is_none() {
                self.site.fallback = Some(self.site.entries.push(Entry::default()));
                paths.entries.push((Rc::default(), Cause::Scope(scope)));
            }
        }

        for (entry, (shape, _)) in self.site.entries.iter_mut().zip(&*paths.entries) {
            let ends = [shape.len()].into_iter().chain(shape.rmatch_indices('/').map(|(at, _)| at));
            let owners = ends.filter_map(|end| claims.get(&shape[..end]));
            entry.owners = owners.flatten().map(|claim| claim.scope).collect();
        }
    }

    fn add_route_at(
        &mut self,
        pattern: &Pattern,
        id: RouteId,
        paths: &mut Paths,
    ) -> Option<EntryId> {
        let entry_id = self.entry(pattern, Cause::Route(id), paths)?;
        let site = &self.site;
        let (entry, route) = (&site.entries[entry_id], &site.routes[id]);
        let between = |what, other| {
            Problem::error(what).at(site.place_of_route(other)).at(site.place_of_route(route))
        };
        let mut others = entry.routes.iter().map(|&other| &site.routes[other]);
        if entry.pattern != *pattern {
            let what = format!("{} and {pattern} differ only in a capture's name", entry.pattern);
            let problem = between(what, others.next()?).with_help("use the same names in both");
            self.problems.push(problem);
            return None;
        }
        if let Some((other, method)) =
            others.find_map(|other| Some((other, overlap(site, route, other)?)))
        {
            let help = match &route.owner {
                _ if method == "*" => "merge the two method routers".to_owned(),
                Some(owner) if route.owner != other.owner => {
                    format!("remove one, or mount {owner} under a prefix")
                }
                _ => "remove one".to_owned(),
            };
            self.problems.push(
                between(format!("{method} {pattern} is declared twice"), other).with_help(help),
            );
            return None;
        }
        self.site.entries[entry_id].routes.push(id);
        Some(entry_id)
    }

    /// Returns the entry with this pattern's shape. If there is none, adds one, unless the matcher
    /// rejects it.
    fn entry(&mut self, pattern: &Pattern, cause: Cause, paths: &mut Paths) -> Option<EntryId> {
        let shape = Rc::<str>::from(pattern.shape());
        if let Some(&id) = paths.by_shape.get(&shape) {
            return Some(id);
        }
        let id = self.site.entries.next_id();
        if let Err(error) = self.site.matcher.insert(pattern.to_string(), id) {
            self.report_conflict(pattern, cause, &error, paths);
            return None;
        }
        self.site.entries.push(Entry { pattern: pattern.clone(), ..Entry::default() });
        paths.by_shape.insert(shape.clone(), id);
        paths.entries.push((shape, cause));
        Some(id)
    }

    fn report_conflict(
        &mut self,
        pattern: &Pattern,
        cause: Cause,
        error: &matchit::InsertError,
        paths: &Paths,
    ) {
        // The matcher's error has wrong capture names, so find the other path by its first
        // differing segment.
        let parts_at_a_capture = |entry: &Entry| {
            let mut pairs = entry.pattern.segments.iter().zip(&pattern.segments);
            let kind = |segment: &Segment| segment.capture.as_ref().map(|capture| capture.wildcard);
            let differing = pairs.find(|(a, b)| a.literal != b.literal || kind(a) != kind(b));
            differing.is_some_and(|(a, b)| {
                a.literal == b.literal && kind(a).is_some() && kind(b).is_some()
            })
        };
        let problem = match self
            .site
            .entries
            .with_ids()
            .find(|(_, entry)| parts_at_a_capture(entry))
        {
            Some((other, entry)) => {
                let what = format!("{pattern} conflicts with {}", entry.pattern);
                Problem::error(what).at(self.blame(paths.entries[other].1)).at(self.blame(cause)).with_help(
                    "a wildcard cannot stand beside a capture; put a literal segment before one",
                )
            }
            None => {
                Problem::error(format!("{pattern} cannot be routed: {error}")).at(self.blame(cause))
            }
        };
        self.problems.push(problem);
    }

    fn blame(&self, cause: Cause) -> Place {
        match cause {
            Cause::Route(id) => self.site.place_of_route(&self.site.routes[id]),
            Cause::Scope(id) => self.site.place_of_scope(id),
        }
    }

    /// Adds entries until every path at or below `prefix` has one.
    fn cover(&mut self, prefix: Pattern, scope: ScopeId, paths: &mut Paths) -> Option<EntryId> {
        let cause = Cause::Scope(scope);
        self.entry(&prefix, cause, paths)?;
        self.entry(&prefix.with(Segment::default()), cause, paths)?;
        // The matcher rejects a wildcard at the same position as a capture, so continue below the
        // capture.
        let rest = prefix.with(Segment::any_rest());
        if paths.before_capture.contains(&prefix.shape())
            && !paths.by_shape.contains_key(&*rest.shape())
        {
            self.cover(prefix.with(Segment::any_one()), scope, paths)
        } else {
            self.entry(&rest, cause, paths)
        }
    }
}
