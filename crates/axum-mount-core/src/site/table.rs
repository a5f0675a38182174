//! The route table and the tree of scopes, as data and as text.

use std::{any::TypeId, fmt, panic::Location, sync::Arc};

use axum::http::Method;
use serde::Serialize;

use super::{Kind, Plan, Route, Scope, Site, Step};
use crate::{
    base::{
        Problem, ScopeId, Table, VersionedBy,
        pattern::{Pattern, strip},
    },
    declare::item::StepKind,
};

/// Every route of an application, sorted by path.
///
/// It displays as an aligned listing, and serializes as an array of [`RouteInfo`].
#[derive(Clone, Debug, Serialize)]
#[serde(transparent)]
pub struct RouteTable {
    routes: Vec<RouteInfo>,
    #[serde(skip)]
    root: ScopeInfo,
    #[serde(skip)]
    warnings: Vec<Problem>,
}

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

/// The application, a mount or a group. It displays as an indented tree.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ScopeInfo {
    /// The prefix in full.
    pub prefix: String,
    /// The name with its namespace, if the scope has one of its own.
    pub name: Option<String>,
    /// The extensions that were mounted or registered here.
    pub extensions: Vec<String>,
    /// The filters in force, inherited ones too.
    pub filters: Vec<String>,
    /// The mounts and groups inside it.
    pub children: Vec<ScopeInfo>,
    #[serde(skip)]
    types: Vec<TypeId>,
    #[serde(skip)]
    pattern: Pattern,
}

impl RouteTable {
    pub(crate) fn new(site: &Site) -> Self {
        let mut routes =
            Vec::from_iter(site.routes.iter().flat_map(|route| RouteInfo::of_route(site, route)));
        let mut children = site.scopes.map(|_| Vec::new());
        for (id, scope) in site.scopes.with_ids() {
            routes.extend(RouteInfo::of_mounted(site, scope));
            if let Some(parent) = scope.parent.filter(|_| scope.kind != Kind::Route) {
                children[parent].push(id);
            }
        }
        routes.sort_by(|a, b| a.path.cmp(&b.path));
        Self {
            routes,
            root: ScopeInfo::new(site, ScopeId::ROOT, &children),
            warnings: site.warnings.clone(),
        }
    }

    /// The routes, in order.
    pub fn iter(&self) -> std::slice::Iter<'_, RouteInfo> {
        self.routes.iter()
    }

    /// The first route with this name in full.
    pub fn find(&self, name: &str) -> Option<&RouteInfo> {
        self.iter().find(|route| route.name.as_deref() == Some(name))
    }

    /// The tree of mounts and groups.
    pub fn root(&self) -> &ScopeInfo {
        &self.root
    }

    /// The same as [`Resolved::warnings`](crate::Resolved::warnings), for a hook to read.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }
}

impl<'a> IntoIterator for &'a RouteTable {
    type Item = &'a RouteInfo;
    type IntoIter = std::slice::Iter<'a, RouteInfo>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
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

    fn cells(&self) -> [String; 7] {
        let or_dash = |text: String| if text.is_empty() { "-".into() } else { text };
        let mut path = format!("{}{}", self.host.as_deref().unwrap_or(""), self.path);
        let unspoken =
            self.version.iter().filter(|version| self.path.split('/').all(|part| part != *version));
        path.extend(unspoken.map(|version| format!(" ({version})")));
        let skipped = self.skipped.iter().map(|name| format!("(skips {name})"));
        [
            self.method.clone(),
            path,
            self.name.clone().unwrap_or_default(),
            self.extension.clone().unwrap_or_default(),
            self.location.clone(),
            Vec::from_iter(self.filters.iter().cloned().chain(skipped)).join(", "),
            self.layers.join(", "),
        ]
        .map(or_dash)
    }
}

impl ScopeInfo {
    fn new(site: &Site, id: ScopeId, children: &Table<ScopeId, Vec<ScopeId>>) -> Self {
        let scope = &site.scopes[id];
        let inherited = scope.parent.map_or(0, |parent| site.scopes[parent].namespace.len());
        let mut extensions =
            Vec::from_iter(scope.extensions.iter().map(|identity| identity.name.to_string()));
        // `with_state` goes by the name of what it wraps.
        extensions.dedup();
        Self {
            prefix: scope.prefix.to_string(),
            name: (scope.namespace.len() > inherited).then(|| scope.namespace.join(".")),
            extensions,
            filters: filter_names(scope.steps.iter()),
            children: children[id].iter().map(|&child| Self::new(site, child, children)).collect(),
            types: scope.extensions.iter().map(|identity| identity.type_id).collect(),
            pattern: scope.prefix.clone(),
        }
    }

    /// The names of the captures in the prefix, in order.
    pub fn captures(&self) -> impl Iterator<Item = &str> {
        self.pattern.captures()
    }

    /// What is left of a request's path after the prefix, if it matches that as a pattern:
    /// `/teams/{team}` leaves `/blog` of `/teams/acme/blog`.
    pub fn strip_prefix<'a>(&self, path: &'a str) -> Option<&'a str> {
        strip(&self.pattern.segments, path)
    }

    /// The scope with this name in full, here or further in.
    pub fn find(&self, name: &str) -> Option<&Self> {
        let here = (self.name.as_deref() == Some(name)).then_some(self);
        here.or_else(|| self.children.iter().find_map(|child| child.find(name)))
    }

    /// Whether an `E` is mounted or registered here or further in.
    pub fn has_extension<E: 'static>(&self) -> bool {
        self.types.contains(&TypeId::of::<E>())
            || self.children.iter().any(Self::has_extension::<E>)
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, indent: usize) -> fmt::Result {
        write!(f, "{:indent$}{}", "", self.prefix)?;
        self.name.iter().try_for_each(|name| write!(f, " as {name}"))?;
        if !self.extensions.is_empty() {
            write!(f, ": {}", self.extensions.join(", "))?;
        }
        writeln!(f)?;
        self.children.iter().try_for_each(|child| child.write(f, indent + 2))
    }
}

fn names<'a>(steps: impl Iterator<Item = &'a Arc<Step>>) -> Vec<String> {
    steps.map(|step| step.name.text.to_string()).collect()
}

fn filter_names<'a>(steps: impl DoubleEndedIterator<Item = &'a Arc<Step>> + Clone) -> Vec<String> {
    let before = steps.clone().filter(|step| matches!(step.kind, StepKind::Before { .. }));
    names(before.chain(steps.rev().filter(|step| matches!(step.kind, StepKind::After(_)))))
}

impl fmt::Display for RouteTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let head = ["METHOD", "PATH", "NAME", "EXTENSION", "DECLARED AT", "FILTERS", "LAYERS"]
            .map(String::from);
        let rows = Vec::from_iter([head].into_iter().chain(self.iter().map(RouteInfo::cells)));
        let widths: [_; 6] = std::array::from_fn(|at| {
            rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0)
        });
        for [cells @ .., last] in &rows {
            cells.iter().zip(widths).try_for_each(|(cell, width)| write!(f, "{cell:width$}  "))?;
            writeln!(f, "{last}")?;
        }
        Ok(())
    }
}

impl fmt::Display for ScopeInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, 0)
    }
}
