//! Reading a resolved application on behalf of a check that no scope declares.
//!
//! A page needs no declaration, so the check of its template is found at link time. What such a
//! check finds is a warning, unless the scope denies warnings.

#![allow(
    missing_docs,
    missing_debug_implementations,
    reason = "only the sibling crates see these items"
)]

mod links;

use std::panic::Location;

pub use self::links::{Captured, NoRoute, Reached};
use crate::{
    base::{Mistake, Problem, ScopeId, ViewpointId},
    declare::{item::RouteHandler, values::Key, warnings::DenyWarnings},
    site::Site,
};

/// A check for `build` to run, given to `inventory::submit!`.
pub struct Check(pub fn(Inspection<'_>) -> Vec<Finding>);

inventory::collect!(Check);

/// A mistake in a file that need not be Rust.
pub struct Finding {
    pub mistake: Mistake,
    pub who: String,
    pub place: Place,
    pub file: &'static str,
    pub line: u32,
}

#[derive(Clone, Copy)]
pub struct Inspection<'a>(&'a Site);

/// Where some code runs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// The scope from which its links are sought.
    from: ScopeId,
    /// The scope that serves the request, whose values it sees and whose captures carry over.
    serving: ScopeId,
    /// Whether `within` chose `from`.
    confined: bool,
}

/// A route's handler, an error handler or a plain router.
#[derive(Clone, Copy)]
pub struct Handler {
    /// Its `type_name`, or nothing for a router.
    pub name: &'static str,
    pub at: &'static Location<'static>,
    pub place: Place,
    pub is_route: bool,
}

/// Runs every check. What is denied joins `errors`, and the rest is logged and kept in the site.
pub(crate) fn run_checks(site: Site, errors: &mut Vec<Problem>) -> Site {
    let (app, mut warnings) = (Inspection(&site), Vec::new());
    for finding in inventory::iter::<Check>.into_iter().flat_map(|Check(check)| check(app)) {
        let Finding { mistake, who, place, file, line } = finding;
        let by = site.culprit(place.from, Some(&who), site.scopes[place.from].at);
        let problem = mistake.by(by).in_file(file, line);
        if app.denies_warnings(place) {
            errors.push(problem);
        } else if !warnings.contains(&problem) {
            tracing::warn!("{problem}");
            warnings.push(problem);
        }
    }
    Site { warnings, ..site }
}

impl<'a> Inspection<'a> {
    /// The place of each scope's own code, the root's first.
    pub fn scopes(self) -> impl Iterator<Item = Place> {
        self.0.scopes.ids().map(Place::of_scope)
    }

    /// An error handler comes once for each scope that it covers.
    pub fn handlers(self) -> Vec<Handler> {
        let site = self.0;
        let place = |scope, viewpoint| self.seen_from(Place::of_scope(scope), viewpoint);
        let mut handlers = Vec::from_iter(site.routes.iter().map(|route| {
            let name = match &route.handler {
                RouteHandler::Endpoint(endpoint) => endpoint.handler,
                RouteHandler::MethodRouter(_) => "",
            };
            Handler {
                name,
                at: route.at,
                place: place(route.scope, route.viewpoint),
                is_route: true,
            }
        }));
        for (id, scope) in site.scopes.with_ids() {
            let rescuers = scope.rescuers.iter().flat_map(|group| &**group);
            let rescuers = rescuers.map(|it| (it.rescuer.endpoint.handler, it.at, it.viewpoint));
            let router =
                scope.mounted.iter().map(|it| ("", scope.at, site.opaques[it.opaque].viewpoint));
            handlers.extend(rescuers.chain(router).map(|(name, at, viewpoint)| Handler {
                name,
                at,
                place: place(id, viewpoint),
                is_route: false,
            }));
        }
        handlers
    }

    /// The place of a function that was declared at `viewpoint`, in the same request.
    pub fn seen_from(self, place: Place, viewpoint: ViewpointId) -> Place {
        Place { from: self.0.viewpoints[viewpoint].scope, confined: false, ..place }
    }

    /// A value of the scope that serves the request.
    pub fn value<T: 'static>(self, place: Place) -> Option<&'a T> {
        self.0.scopes[place.serving].values.get()
    }

    /// A value of the scope from which links are sought.
    pub fn value_here<T: 'static>(self, place: Place) -> Option<&'a T> {
        self.0.scopes[place.from].values.get()
    }

    /// Whether the serving scope is given a value. One that fails to resolve is reported already.
    pub fn is_declared(self, place: Place, key: Key) -> bool {
        let declaring = self.0.by_value.get(&key.id);
        declaring
            .is_some_and(|scopes| self.0.ancestors(place.serving).any(|id| scopes.contains(&id)))
    }

    pub fn denies_warnings(self, place: Place) -> bool {
        self.value_here::<DenyWarnings>(place).is_some()
    }
}

impl Place {
    fn of_scope(scope: ScopeId) -> Self {
        Self { from: scope, serving: scope, confined: false }
    }
}
