//! One row of the route table.

use std::panic::Location;

use axum::http::Method;
use serde::Serialize;

use super::{filter_names, names};
use crate::{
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
    /// Whether this is a plain router, method router or service, whose inside is unknown.
    pub opaque: bool,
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
        Some(Self::new(site, &site.plans[scope.plan], None, path, scope.at))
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
        }
    }

    /// Whether a filter or a layer of this name is in force.
    pub fn has_filter(&self, name: &str) -> bool {
        self.filters.iter().chain(&self.layers).any(|filter| filter == name)
    }
}
