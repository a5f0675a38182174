//! Handing the paths to Axum: our entries, and the real routes of each mounted router.
//!
//! With its real routes in the router, a host's layers see the `MatchedPath` that they would under
//! `nest`. Where one of our paths cannot stand beside one of those, ours is left out or replaced:
//! whichever path Axum matches leads to a door, and the door goes by our own matcher.

use std::{any::TypeId, sync::Arc};

use axum::Router;

use super::{
    attempt::{CAN_FAIL, attempt},
    doors::Doors,
};
use crate::{
    base::{
        ScopeId,
        pattern::{MAX_CAPTURES, Pattern, Segment},
    },
    serve::Via,
    site::Site,
};

/// `host` is the router that the result will be merged into, if that is known.
pub(super) fn assemble<S>(site: &Arc<Site>, host: Option<&Router<S>>) -> Router<S>
where
    S: Clone + Send + Sync + 'static,
{
    let doors = Doors::new(site, TypeId::of::<S>() == TypeId::of::<()>());
    let entries = site.entries.with_ids().filter(|&(id, _)| site.has_path(id));
    let mut paths = Vec::from_iter(entries.map(|(id, entry)| {
        (&entry.pattern, if entry.is_file { Via::File(id) } else { Via::Entry(id) })
    }));

    // Each attempt copies a router, so the routes below each outermost prefix are tried by themselves.
    let mut routers =
        Vec::from_iter(site.scopes.ids().filter_map(|id| Some((id, doors.routes(id)?))));
    routers.sort_by_key(|&(id, _)| site.scopes[id].prefix.len());
    let mut router = Router::new();
    while let Some(&(outermost, _)) = routers.first() {
        let prefix = &site.scopes[outermost].prefix;
        let below = routers.extract_if(.., |(id, _)| site.scopes[*id].prefix.is_below(prefix));
        let own = Vec::from_iter(paths.extract_if(.., |(path, _)| path.is_below(prefix)));
        let mut branch = Branch { router: Router::new(), doors: &doors, has_hidden_root: false };
        for (id, routes) in below {
            branch.nest(site, id, routes, host);
        }
        branch.add(&own);
        // It would be reached by the fallback, which a host's `route_layer` does not cover.
        if branch.has_hidden_root {
            branch.add_if_free(prefix, host);
            branch.cover_at(&prefix.with(Segment::any_one()), host);
        }
        router = router.merge(branch.router);
    }
    let router = with_paths(router, &paths, &doors);
    doors.open(router)
}

fn with_paths<S>(router: Router<S>, paths: &[(&Pattern, Via)], doors: &Doors) -> Router<S>
where
    S: Clone + Send + Sync + 'static,
{
    paths.iter().fold(router, |router, (path, via)| {
        router.route(&path.to_string(), doors.stand_in(via.clone()))
    })
}

/// The paths below one prefix, while they are being fitted together.
struct Branch<'a, S> {
    doors: &'a Doors,
    /// Whether a router at the root did not fit.
    has_hidden_root: bool,
    router: Router<S>,
}

impl<S: Clone + Send + Sync + 'static> Branch<'_, S> {
    /// If the routes do not fit, they stay hidden behind the paths by which the scope owns its prefix.
    fn nest(&mut self, site: &Site, id: ScopeId, routes: Router<S>, host: Option<&Router<S>>) {
        let prefix = &site.scopes[id].prefix;
        // At the root no path of ours would bring a hidden router under a host's `route_layer`.
        if !CAN_FAIL && !prefix.is_root() {
            return;
        }
        let nested = attempt(|| {
            let router = match prefix.is_root() {
                true => self.router.clone().merge(routes),
                false => self.router.clone().nest(&prefix.to_string(), routes),
            };
            drop(host.filter(|_| CAN_FAIL).map(|host| router.clone().merge(host.clone())));
            router
        });
        match nested {
            Ok(router) => self.router = router,
            Err(_) if prefix.is_root() => self.has_hidden_root = true,
            Err(_) => {}
        }
    }

    /// Halves the paths until those that do not fit are found.
    fn add(&mut self, paths: &[(&Pattern, Via)]) {
        match (attempt(|| with_paths(self.router.clone(), paths, self.doors)), paths) {
            (Ok(router), _) => self.router = router,
            (Err(_), [(path, _)]) => {
                // Any other path of ours is covered by the one that it clashes with.
                if let Some((last, start)) = path.segments.split_last()
                    && last.is_wildcard()
                {
                    let one = Segment { literal: last.literal.clone(), ..Segment::any_one() };
                    self.cover_at(&Pattern { segments: start.to_vec() }.with(one), None);
                }
            }
            (Err(_), _) => paths.chunks(paths.len().div_ceil(2)).for_each(|half| self.add(half)),
        }
    }

    /// A wildcard cannot stand beside a capture, so this goes through the capture instead.
    fn cover_below(&mut self, path: &Pattern, host: Option<&Router<S>>) {
        if !self.add_if_free(&path.with(Segment::any_rest()), host) {
            self.cover_at(&path.with(Segment::any_one()), host);
        }
    }

    fn cover_at(&mut self, path: &Pattern, host: Option<&Router<S>>) {
        self.add_if_free(path, host);
        self.add_if_free(&path.with(Segment::default()), host);
        if path.captures().count() < MAX_CAPTURES {
            self.cover_below(path, host);
        }
    }

    fn add_if_free(&mut self, path: &Pattern, host: Option<&Router<S>>) -> bool {
        let added = attempt(|| {
            let router = with_paths(self.router.clone(), &[(path, Via::Substitute)], self.doors);
            drop(host.map(|host| router.clone().merge(host.clone())));
            router
        });
        added.map(|router| self.router = router).is_ok()
    }
}
