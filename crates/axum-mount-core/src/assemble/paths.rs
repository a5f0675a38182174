//! Choosing the paths to give Axum: those of each mounted router, and our entries.
//!
//! A mounted router's paths are registered with Axum, so that the outer router's layers see the
//! same `MatchedPath` as under `nest`. If two paths conflict, the later path is left out or
//! replaced. Responses do not change: every path leads to a door, which routes with our own
//! matcher.

use axum::http::Method;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    axum_compat::{Listing, OtherMethods, PathSet},
    base::{
        EntryId, ScopeId,
        pattern::{MAX_CAPTURES, Pattern, Segment},
    },
    serve::{DoorMatch, Matched},
    site::Site,
};

/// The paths for a standalone router, or for merging into an outer router whose paths are unknown.
pub(super) fn alone(site: &Site) -> Vec<(String, DoorMatch)> {
    if site.opaques.iter().all(|placed| !placed.opaque.is_router) {
        // `build` has already checked that the entries do not conflict.
        return entries(site)
            .map(|id| (site.entries[id].pattern.to_string(), door_match(site, id)))
            .collect();
    }
    Paths::new(None).fill(site).list
}

/// The paths to merge into `host`. The error says what clashes.
pub(super) fn beside(site: &Site, host: &Listing) -> Result<Vec<(String, DoorMatch)>, String> {
    if host.has_fallback && site.fallback.is_some() {
        return Err("both have a fallback".into());
    }
    let mut taken = PathSet::default();
    if let Some(path) = host.paths.iter().find(|path| !taken.insert(&path.text)) {
        return Err(format!("Axum cannot merge a router that has the path {}", path.text));
    }
    let open = host.paths.iter().filter(|path| path.other_methods == OtherMethods::Refused);
    let open = open.map(|path| &*path.text).collect();
    let paths = Paths::new(Some(Host { taken, open })).fill(site);
    match paths.clash {
        Some(path) => Err(format!("it needs the path {path}, which a route of the router takes")),
        None => Ok(paths.list),
    }
}

fn entries(site: &Site) -> impl Iterator<Item = EntryId> {
    site.entries.ids().filter(|&id| site.has_path(id))
}

fn door_match(site: &Site, id: EntryId) -> DoorMatch {
    let matched = if site.entries[id].is_file { Matched::File(id) } else { Matched::Entry(id) };
    DoorMatch { matched, router: None }
}

struct Paths<'a> {
    list: Vec<(String, DoorMatch)>,
    /// Each path's index in the list.
    by_text: FxHashMap<String, usize>,
    taken: PathSet,
    host: Option<Host<'a>>,
    /// The path of an entry that clashes with a path of the outer router.
    clash: Option<String>,
}

struct Host<'a> {
    /// The outer router's paths, and the paths added so far.
    taken: PathSet,
    /// The outer router's paths that leave some methods unhandled, so that a door can share them.
    open: FxHashSet<&'a str>,
}

impl<'a> Paths<'a> {
    fn new(host: Option<Host<'a>>) -> Self {
        let (list, by_text, taken) = Default::default();
        Self { list, by_text, taken, host, clash: None }
    }

    fn fill(mut self, site: &Site) -> Self {
        let mut routers = Vec::from_iter(site.scopes.ids().filter(|&id| site.has_router(id)));
        routers.sort_by_key(|&id| site.scopes[id].prefix.len());
        let mut hides_a_root_path = false;
        for id in routers {
            hides_a_root_path |= !self.add_router(site, id) && site.scopes[id].prefix.is_root();
        }
        entries(site).for_each(|id| self.add_entry(site, id));
        // A root path that was left out would be reached through the fallback, which the outer
        // router's `route_layer` does not cover. Below any other prefix, the entries cover every
        // path.
        if hides_a_root_path {
            self.add("/".into(), DoorMatch::OTHER);
            self.cover(&Pattern::default().with(Segment::any_one()));
        }
        self
    }

    /// Returns whether all of the router's paths have a door.
    fn add_router(&mut self, site: &Site, id: ScopeId) -> bool {
        let Some(listing) = site.listing_of(id) else { return false };
        let (first, mut is_whole) = (self.list.len(), true);
        for (index, path) in listing.paths.iter().enumerate() {
            let door_match = DoorMatch { matched: Matched::Other, router: Some((id, index)) };
            is_whole &= self.add(site.scopes[id].prefix.nest(&path.text), door_match);
        }
        if let Some(entry) = is_whole.then(|| site.entry_of_lone_router(id)).flatten() {
            for (_, door_match) in &mut self.list[first..] {
                door_match.matched = Matched::LoneRouter(entry);
            }
        }
        is_whole
    }

    fn add_entry(&mut self, site: &Site, id: EntryId) {
        let (entry, ours) = (&site.entries[id], door_match(site, id));
        let text = entry.pattern.to_string();
        if let Some(&at) = self.by_text.get(&text) {
            let door = &mut self.list[at].1;
            let path = door.router.and_then(|(id, index)| Some(&site.listing_of(id)?.paths[index]));
            let takes_get =
                path.is_some_and(|it| it.takes_any_method() || it.methods.contains(&Method::GET));
            // A router's route has priority over a file.
            let stays = match entry.is_file {
                true => takes_get,
                false => matches!(door.matched, Matched::LoneRouter(_)),
            };
            if !stays {
                door.matched = ours.matched;
            }
        } else if !self.add(text.clone(), ours) {
            if self.taken.insert(&text) {
                self.clash.get_or_insert(text);
            } else if let Some((last, start)) = entry.pattern.segments.split_last()
                && last.is_wildcard()
            {
                // Only a wildcard needs replacing. Any other path is covered by the path that it
                // clashes with.
                let one = Segment { literal: last.literal.clone(), ..Segment::any_one() };
                self.cover(&Pattern { segments: start.to_vec() }.with(one));
            }
        }
    }

    /// Adds doors for whatever is still free at `path` and below it.
    fn cover(&mut self, path: &Pattern) {
        self.add(path.to_string(), DoorMatch::OTHER);
        self.add(path.with(Segment::default()).to_string(), DoorMatch::OTHER);
        // A wildcard conflicts with a capture at the same position. In that case, continue below
        // the capture.
        if path.captures().count() < MAX_CAPTURES
            && !self.add(path.with(Segment::any_rest()).to_string(), DoorMatch::OTHER)
        {
            self.cover(&path.with(Segment::any_one()));
        }
    }

    /// Returns whether the path has a door now: this one, or one that was there.
    fn add(&mut self, path: String, door_match: DoorMatch) -> bool {
        if self.by_text.contains_key(&path) {
            return true;
        }
        let suits = |host: &mut Host<'_>| host.open.contains(&*path) || host.taken.insert(&path);
        let fits = self.host.as_mut().is_none_or(suits) && self.taken.insert(&path);
        if fits {
            self.by_text.insert(path.clone(), self.list.len());
            self.list.push((path, door_match));
        }
        fits
    }
}
