//! One row of the route table.

use std::panic::Location;

use axum::http::Method;
use serde::Serialize;

use super::{
    Scope, SharedSite, Step,
    step::{filter_names, names},
};
use crate::{
    axum_compat::OtherMethods,
    base::{Place, PlanId, VersionedBy},
    site::{self, Route},
};

/// A row of the route table: one method on one path.
///
/// ```
/// use axum_mount::{RouteKind, prelude::*};
///
/// async fn require_login() {}
///
/// let mut app: App = App::new();
/// app.post("/posts", async || "saved").name("create").before(require_login);
///
/// let table = app.resolve()?.routes();
/// let route = table.find("create").unwrap();
/// assert_eq!((route.method.as_str(), route.path.as_str()), ("POST", "/posts"));
/// assert_eq!(route.kind(), RouteKind::Handler);
/// assert!(route.has_filter("require_login"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RouteInfo {
    /// The method, or `*` if the row is [`opaque`](Self::opaque).
    pub method: String,
    /// The pattern with its prefix. The pattern of a plain router or service ends in `/*`.
    pub path: String,
    /// The name with its namespace.
    pub name: Option<String>,
    /// The module that declared the route.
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
    #[serde(skip)]
    site: SharedSite,
    #[serde(skip)]
    plan: PlanId,
}

/// What answers the requests of a [`RouteInfo`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RouteKind {
    /// A handler or a method router, on one path.
    Handler,
    /// A mounted router or service, on every path below its scope.
    Mounted,
    /// Static files.
    Files,
}

impl RouteInfo {
    /// Sorted by path.
    pub(super) fn all(site: &SharedSite) -> Vec<Self> {
        let routes = site.routes.iter().flat_map(|route| Self::of_route(site, route));
        let mounted = site.scopes.iter().filter_map(|scope| Self::of_mounted(site, scope));
        let mut all = Vec::from_iter(routes.chain(mounted));
        all.sort_by(|a, b| a.path.cmp(&b.path));
        all
    }

    /// One row for each of the route's methods.
    fn of_route(site: &SharedSite, route: &Route) -> impl Iterator<Item = Self> {
        let methods =
            route.methods.iter().map(Some).chain(route.methods.is_empty().then_some(None));
        methods.map(move |method| Self {
            name: route.name.clone(),
            extension: route.owner.as_deref().map(Into::into),
            ..Self::new(site, route.plan, method, route.pattern.to_string(), route.at)
        })
    }

    /// The row of the scope's plain router or service, if it has one.
    fn of_mounted(site: &SharedSite, scope: &site::Scope) -> Option<Self> {
        scope.mounted.as_ref()?;
        let path = format!("{}/*", scope.prefix.to_string().trim_end_matches('/'));
        let plan = scope.plan;
        let paths =
            site.listing_of(site.plans[plan].scope).into_iter().flat_map(|listing| &listing.paths);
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
        site: &SharedSite,
        id: PlanId,
        method: Option<&Method>,
        path: String,
        at: &Location<'_>,
    ) -> Self {
        let (plan, scope) = (&site.plans[id], site.scope_of_plan(id));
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
                // A version that is chosen by the path is not listed in `conditions`.
                let condition = scope.conditions.versions.last().filter(|(_, it)| it == version);
                condition.map_or(VersionedBy::Path, |&(id, _)| {
                    site.versions_of(id).versioning.by.clone()
                })
            }),
            opaque: method.is_none(),
            inner: Vec::new(),
            site: site.clone(),
            plan: id,
        }
    }

    /// What answers its requests.
    pub fn kind(&self) -> RouteKind {
        let plan = &self.site.plans[self.plan];
        match (plan.route, self.site.files_of(plan.scope)) {
            (Some(_), _) => RouteKind::Handler,
            (None, Some(_)) => RouteKind::Files,
            (None, None) => RouteKind::Mounted,
        }
    }

    /// The route's scope, which has its notes, its settings and its links.
    pub fn scope(&self) -> Scope<'_> {
        Scope::new(&self.site, self.site.plans[self.plan].scope)
    }

    /// Where it was declared.
    pub fn place(&self) -> Place {
        match self.site.plans[self.plan].route {
            Some(route) => self.site.place_of_route(&self.site.routes[route]),
            None => self.scope().place(),
        }
    }

    /// The before filters and layers that a request with this method meets, outermost first.
    ///
    /// See [`Step`] for an example.
    pub fn steps(&self, method: &Method) -> impl Iterator<Item = Step<'_>> {
        let steps = self.site.plans[self.plan].steps.iter();
        let steps = steps.filter(move |step| step.covers_method(method));
        steps.filter_map(|step| Step::new(&self.site, step))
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
