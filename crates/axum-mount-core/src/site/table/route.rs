//! One row of the route table.

use std::panic::Location;

use axum::http::Method;
use serde::Serialize;

use super::{filter_names, names};
use crate::{
    axum_compat::OtherMethods,
    base::VersionedBy,
    site::{Plan, Route, Scope, Site},
};

/// One method on one path.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RouteInfo {
    /// The method, or `*` for an opaque entry.
    pub method: String,
    /// The pattern with its prefix. That of a plain router or service ends in `/*`.
    pub path: String,
    /// The name with its namespace.
    pub name: Option<String>,
    /// The extension that declared it.
    pub extension: Option<String>,
    /// Where it was declared, as `file:line`.
    pub location: String,
    /// The before filters and then the after filters, in the order in which they run.
    pub filters: Vec<String>,
    /// The layers, outermost first.
    pub layers: Vec<String>,
    /// The inherited filters and layers that it skips.
    pub skipped: Vec<String>,
    /// The host name to which it is limited.
    pub host: Option<String>,
    /// The API version that it serves.
    pub version: Option<String>,
    /// How a request asks for that version. It is serialized only if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub versioned_by: Option<VersionedBy>,
    /// Whether this is a plain router, method router or service, whose handlers are unknown.
    pub opaque: bool,
    #[serde(skip)]
    inner: Vec<Self>,
}

impl RouteInfo {
    /// One for each of the route's methods.
    pub(crate) fn of_route(site: &Site, route: &Route) -> impl Iterator<Item = Self> {
        let methods =
            route.methods.iter().map(Some).chain(route.methods.is_empty().then_some(None));
        methods.map(move |method| Self {
            name: route.name.clone(),
            extension: route.owner.as_deref().map(Into::into),
            ..Self::new(site, &site.plans[route.plan], method, route.pattern.to_string(), route.at)
        })
    }

    /// That of the scope's plain router or service, if it has one.
    pub(crate) fn of_mounted(site: &Site, scope: &Scope) -> Option<Self> {
        scope.mounted.as_ref()?;
        let path = format!("{}/*", scope.prefix.to_string().trim_end_matches('/'));
        let plan = &site.plans[scope.plan];
        let paths = site.listing_of(plan.scope).into_iter().flat_map(|listing| &listing.paths);
        let inner = paths.flat_map(|listed| {
            let mut path = scope.prefix.nest(&listed.text);
            // The wildcard of a nested service has a name that is private to Axum.
            if let Some(at) =
                path.rfind("/{*").filter(|_| listed.other_methods == OtherMethods::Service)
            {
                path.replace_range(at.., "/*");
            }
            let methods =
                listed.methods.iter().map(Some).chain(listed.takes_any_method().then_some(None));
            methods.map(move |method| Self::new(site, plan, method, path.clone(), scope.at))
        });
        Some(Self { inner: inner.collect(), ..Self::new(site, plan, None, path, scope.at) })
    }

    fn new(
        site: &Site,
        plan: &Plan,
        method: Option<&Method>,
        path: String,
        at: &Location<'_>,
    ) -> Self {
        let scope = &site.scopes[plan.scope];
        let steps =
            plan.steps.iter().filter(|step| method.is_none_or(|method| step.covers_method(method)));
        Self {
            method: method.map_or("*", Method::as_str).into(),
            path,
            name: None,
            extension: scope.owner.as_deref().map(Into::into),
            location: format!("{}:{}", at.file(), at.line()),
            filters: filter_names(steps.clone()),
            layers: names(steps.filter(|step| step.is_layer())),
            skipped: names(scope.skipped.iter()),
            host: scope.conditions.host.as_deref().map(Into::into),
            version: scope.version.as_deref().map(Into::into),
            versioned_by: scope.version.as_ref().map(|version| {
                // A version in the path is no condition on the request.
                let condition = scope.conditions.versions.last().filter(|(_, it)| it == version);
                condition.map_or(VersionedBy::Path, |&(id, _)| {
                    site.versions_of(id).versioning.by.clone()
                })
            }),
            opaque: method.is_none(),
            inner: Vec::new(),
        }
    }

    /// The routes inside, if this row is a mounted [`Router`](axum::Router).
    ///
    /// Each has its full path, and the filters and layers of the router's scope. The router's own
    /// middleware is not listed.
    ///
    /// ```
    /// use axum::{Router, routing::get};
    /// use axum_mount::prelude::*;
    ///
    /// let mut app: App = App::new();
    /// app.mount("/shop", Router::new().route("/orders", get(async || "orders")));
    ///
    /// let table = app.resolve()?.routes();
    /// let shop = table.iter().find(|route| route.path == "/shop/*").unwrap();
    /// assert_eq!(shop.inner_routes()[0].path, "/shop/orders");
    /// # Ok::<(), axum_mount::BuildError>(())
    /// ```
    pub fn inner_routes(&self) -> &[Self] {
        &self.inner
    }

    /// Whether a filter or a layer of this name is in force.
    pub fn has_filter(&self, name: &str) -> bool {
        self.filters.iter().chain(&self.layers).any(|filter| filter == name)
    }
}
