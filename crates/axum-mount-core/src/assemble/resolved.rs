//! From a builder to an application that has passed its checks.

use std::{cell::LazyCell, fmt, marker::PhantomData, sync::Arc};

use axum::Router;

use super::{Hook, audit, doors, paths};
use crate::{
    base::{BuildError, Problem, ScopeId},
    build::{Built, build},
    declare::{App, item::Block, warnings::DenyAdvice},
    site::{RouteTable, Site},
    urls::Urls,
};

/// An application that has passed its checks.
pub struct Resolved<S = ()> {
    pub(crate) site: Arc<Site>,
    state: PhantomData<fn() -> S>,
}

impl<S: Clone + Send + Sync + 'static> App<S> {
    /// Checks the whole application and returns it as an ordinary router.
    ///
    /// The router has a fallback only if the root scope, or a mount at `/`, has a not-found handler
    /// or is a plain router or service.
    ///
    /// `build` cannot see the routes of a host into which the result is merged. There the host's
    /// own handlers win on the same path, but [`Router::merge`] panics if both sides have a
    /// fallback, or if the host has a path that is one of our prefixes and then only captures
    /// (`/blog/{id}` beside a mount at `/blog`). Declare such a route on the `App` instead.
    pub fn build(self) -> Result<Router<S>, BuildError> {
        self.resolve().map(Resolved::into_router)
    }

    /// Like [`build`](Self::build), but also gives the route table, and URLs for use outside any
    /// request.
    pub fn resolve(self) -> Result<Resolved<S>, BuildError> {
        Ok(Resolved { site: resolve(&self.into_block())?, state: PhantomData })
    }
}

impl<S: Clone + Send + Sync + 'static> Resolved<S> {
    /// The route table.
    pub fn routes(&self) -> RouteTable {
        RouteTable::new(&self.site)
    }

    /// The mistakes in what templates say, the configuration that nothing reads, and advice. Each
    /// has been logged as a warning. [`App::deny_warnings`] and [`App::deny_advice`] make them errors.
    pub fn warnings(&self) -> &[Problem] {
        &self.site.warnings
    }

    /// URLs as the root scope sees them, for code that runs outside any request.
    pub fn urls(&self) -> Urls {
        Urls::outside_request(self.site.clone(), ScopeId::ROOT)
    }

    /// The router, as [`App::build`] returns it.
    pub fn into_router(self) -> Router<S> {
        doors::router(&self.site, paths::alone(&self.site))
    }
}

fn resolve(root: &Block) -> Result<Arc<Site>, BuildError> {
    let Built { site, mut problems, advice, hooks } = build(root);
    #[cfg(feature = "inspect")]
    let site = crate::inspect::run_checks(site, &mut problems);
    let mut site = audit::run(site, &hooks, &mut problems);
    for (scope, problem) in advice {
        if site.scopes[scope].values.get::<DenyAdvice>().is_some() {
            problems.push(problem);
        } else {
            tracing::warn!("{problem}");
            site.warnings.push(problem);
        }
    }
    let site = Arc::new(site);
    #[cfg(feature = "openapi")]
    problems.extend(crate::outline::review(&site));
    let table = LazyCell::new(|| RouteTable::new(&site));
    let urls = |scope| Urls::outside_request(site.clone(), scope);
    for (scope, hook, by) in &hooks {
        if let Some(Hook::Check(check)) = hook.downcast_ref() {
            let mistakes = check(&table, &urls(*scope));
            problems.extend(mistakes.into_iter().map(|mistake| mistake.by(by.clone())));
        }
    }
    if !problems.is_empty() {
        return Err(BuildError::new(problems));
    }
    for (scope, hook, _) in &hooks {
        if let Some(Hook::Notify(notify)) = hook.downcast_ref() {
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
