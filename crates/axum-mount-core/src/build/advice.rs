//! Advice: the warnings that `deny_warnings` does not turn into errors.

use rustc_hash::FxHashSet;

use super::Builder;
use crate::base::{Problem, ScopeId};

/// Each file costs a connection about 650 bytes, if the router is copied for it.
const MANY_ROOT_FILES: usize = 200;

impl Builder {
    pub(super) fn give_advice(&mut self) {
        let site = &self.site;
        let mut advise = |id: ScopeId, what: String, help: &str| {
            self.problems.push(Problem::advice(what).at(site.place_of_scope(id)).with_help(help));
        };
        for id in
            site.scopes.ids().filter(|&id| site.has_router(id) && site.listing_of(id).is_none())
        {
            advise(
                id,
                "the paths of a mounted router cannot be read with this release of Axum, so it is \
                 served behind wildcards"
                    .into(),
                "update axum-mount; until then outer layers see a wildcard as its `MatchedPath`",
            );
        }

        let mut names = FxHashSet::default();
        let is_one_too_many = |&&id: &&ScopeId| {
            let paths = site.files_of(id).into_iter().flat_map(|files| files.paths());
            names.extend(paths.map(|path| (site.scopes[id].prefix.shape(), path.name)));
            names.len() > MANY_ROOT_FILES
        };
        if let Some(&id) = site.shared_files.iter().find(is_one_too_many) {
            advise(
                id,
                format!(
                    "more than {MANY_ROOT_FILES} files are served with no prefix of their own, and \
                     each is a route that `axum::serve(listener, router)` copies for every connection"
                ),
                "serve `router.into_make_service()`, which copies nothing, or give the files a prefix",
            );
        }
    }
}
