//! Following a template's links with no request, for the check of templates.

#![allow(missing_docs, missing_debug_implementations, reason = "only the views' crate sees these")]

mod links;

use std::{cmp::Ordering, panic::Location};

pub use self::links::{Captured, Reached};
use crate::{
    base::ViewpointId,
    declare::{item::RouteHandler, values::Key, warnings::DenyWarnings},
    site::{RouteTable, table::Scope},
};

/// Where some code runs, which decides where its links lead.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct LinkOrigin<'a> {
    /// The scope in which the lookup of its links starts.
    pub from: Scope<'a>,
    /// The scope that serves the request, whose values it sees and whose captures carry over.
    pub serving: Scope<'a>,
    /// Whether `within` chose `from`.
    confined: bool,
}

/// A route's handler, an error handler or a plain router.
#[derive(Clone, Copy)]
pub struct Handler<'a> {
    /// Its `type_name`, or nothing for a router.
    pub name: &'static str,
    pub at: &'static Location<'static>,
    pub origin: LinkOrigin<'a>,
    pub is_route: bool,
}

impl<'a> Handler<'a> {
    /// Every handler. An error handler is listed once for each scope that it covers.
    pub fn all(table: &'a RouteTable) -> Vec<Self> {
        let site = table.site();
        let origin = |id, viewpoint| LinkOrigin::of(Scope::new(site, id)).seen_from(viewpoint);
        let mut handlers = Vec::from_iter(site.routes.iter().map(|route| {
            let name = match &route.handler {
                RouteHandler::Endpoint(endpoint) => endpoint.handler,
                RouteHandler::MethodRouter(_) => "",
            };
            Self {
                name,
                at: route.at,
                origin: origin(route.scope, route.viewpoint),
                is_route: true,
            }
        }));
        for (id, scope) in site.scopes.with_ids() {
            let rescuers = scope.rescuers.iter().flat_map(|group| &**group);
            let rescuers = rescuers.map(|it| (it.rescuer.endpoint.handler, it.at, it.viewpoint));
            let router = scope.mounted.iter().map(|it| ("", scope.at, it.viewpoint));
            handlers.extend(rescuers.chain(router).map(|(name, at, viewpoint)| Self {
                name,
                at,
                origin: origin(id, viewpoint),
                is_route: false,
            }));
        }
        handlers
    }
}

impl<'a> LinkOrigin<'a> {
    /// The origin of code that was declared in `scope`.
    pub fn of(scope: Scope<'a>) -> Self {
        Self { from: scope, serving: scope, confined: false }
    }

    /// The origin of a function that was declared at `viewpoint`, in the same request.
    #[must_use]
    pub fn seen_from(self, viewpoint: ViewpointId) -> Self {
        let site = self.from.site;
        Self { from: Scope::new(site, site.viewpoints[viewpoint].scope), confined: false, ..self }
    }

    /// Whether the serving scope has a rule for `key`. A rule that fails to resolve is reported
    /// elsewhere.
    pub fn is_declared(self, key: Key) -> bool {
        let declaring = self.from.site.by_value.get(&key.id);
        declaring.is_some_and(|all| self.serving.ancestors().any(|scope| all.contains(&scope.id)))
    }

    pub fn denies_warnings(self) -> bool {
        self.from.value::<DenyWarnings>().is_some()
    }
}

impl Ord for LinkOrigin<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |it: &Self| (it.from.id, it.serving.id, it.confined);
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for LinkOrigin<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
