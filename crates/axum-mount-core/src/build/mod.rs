//! Resolving the tree of declarations into a [`Site`], once, and finding every mistake in it.

mod children;
mod describe;
mod entries;
mod flatten;
mod inherit;
mod links;
mod plans;
mod router;
mod routes;
mod steps;
mod tree;

use std::{fmt, marker::PhantomData, sync::Arc};

use axum::Router;

use crate::{
    BuildError, Problem, RouteTable, Urls,
    declare::item::{Block, Hook, Need},
    problem::Culprit,
    site::{ScopeId, Site},
};

/// An application that has passed its checks.
pub struct Resolved<S = ()> {
    site: Arc<Site>,
    state: PhantomData<fn() -> S>,
}

#[derive(Default)]
struct Builder {
    site: Site,
    problems: Vec<Problem>,
    claims: Vec<entries::Claim>,
    /// The mounts whose names are not defaults.
    named_mounts: Vec<ScopeId>,
    /// Checks that have to wait until every route is known.
    link_needs: Vec<(ScopeId, Need, Culprit)>,
    limited_routes: Vec<(ScopeId, String, Culprit)>,
    hooks: Vec<(ScopeId, Hook, Culprit)>,
}

impl<S: Clone + Send + Sync + 'static> Resolved<S> {
    pub(crate) fn new(root: &Block) -> Result<Self, BuildError> {
        Ok(Self { site: resolve(root)?, state: PhantomData })
    }

    /// The route table.
    pub fn routes(&self) -> RouteTable {
        RouteTable::new(&self.site)
    }

    /// URLs as the root scope sees them, for code that runs outside any request.
    pub fn urls(&self) -> Urls {
        Urls::outside_request(self.site.clone(), 0)
    }

    /// The router, as [`App::build`](crate::App::build) returns it.
    pub fn into_router(self) -> Router<S> {
        router::assemble(&self.site)
    }
}

fn resolve(root: &Block) -> Result<Arc<Site>, BuildError> {
    let mut builder = Builder::default();
    builder.add_root(root);
    builder.replace_controller_routes();
    builder.add_entries();
    builder.add_plans();
    builder.index_links();

    let Builder { site, mut problems, hooks, .. } = builder;
    let site = Arc::new(site);
    let table = std::cell::LazyCell::new(|| RouteTable::new(&site));
    let urls = |scope| Urls::outside_request(site.clone(), scope);
    for (scope, hook, by) in &hooks {
        if let Hook::Check(check) = hook {
            let failures = check(&table, &urls(*scope));
            problems.extend(failures.iter().map(|text| Problem::from_lines(text, by.clone())));
        }
    }
    if !problems.is_empty() {
        return Err(BuildError::new(problems));
    }
    for (scope, hook, _) in &hooks {
        if let Hook::Notify(notify) = hook {
            notify(&table, &urls(*scope));
        }
    }
    Ok(site.clone())
}

impl<S> fmt::Debug for Resolved<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Resolved").finish_non_exhaustive()
    }
}
