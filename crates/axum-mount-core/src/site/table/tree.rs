//! One scope in the route table's tree.

use std::any::TypeId;

use serde::Serialize;

use super::{Scope, SharedSite, step::filter_names};
use crate::{
    base::{ScopeId, Table, pattern::strip},
    site::Kind,
};

/// The application, a mount or a group. It displays as an indented tree.
///
/// ```
/// use axum_mount::prelude::*;
///
/// let mut app: App = App::new();
/// app.mount("/teams/{team}", axum::Router::new());
///
/// let table = app.resolve()?.routes();
/// assert!(table.root().has_extension::<axum::Router>());
/// let teams = table.root().find("teams").unwrap();
/// assert_eq!(teams.prefix, "/teams/{team}");
/// assert_eq!(Vec::from_iter(teams.captures()), ["team"]);
/// assert_eq!(teams.strip_prefix("/teams/acme/blog"), Some("/blog"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ScopeInfo {
    /// The prefix in full.
    pub prefix: String,
    /// The name with its namespace, if the scope has one of its own.
    pub name: Option<String>,
    /// The modules that were mounted or registered here.
    pub extensions: Vec<String>,
    /// The filters in force, inherited ones too.
    pub filters: Vec<String>,
    /// The mounts and groups inside it.
    pub children: Vec<ScopeInfo>,
    #[serde(skip)]
    site: SharedSite,
    #[serde(skip)]
    id: ScopeId,
}

impl ScopeInfo {
    pub(super) fn tree(site: &SharedSite) -> Self {
        let mut children = site.scopes.map(|_| Vec::new());
        for (id, scope) in site.scopes.with_ids().filter(|(_, scope)| scope.kind != Kind::Route) {
            scope.parent.into_iter().for_each(|parent| children[parent].push(id));
        }
        Self::new(site, ScopeId::ROOT, &children)
    }

    fn new(site: &SharedSite, id: ScopeId, children: &Table<ScopeId, Vec<ScopeId>>) -> Self {
        let scope = &site.scopes[id];
        let mut extensions =
            Vec::from_iter(scope.extensions.iter().map(|identity| identity.name.to_string()));
        // `with_state` has the name of the module that it wraps, so that name appears twice.
        extensions.dedup();
        Self {
            prefix: scope.prefix.to_string(),
            name: Scope::new(site, id).name(),
            extensions,
            filters: filter_names(scope.steps.iter()),
            children: children[id].iter().map(|&child| Self::new(site, child, children)).collect(),
            site: site.clone(),
            id,
        }
    }

    /// The scope itself, with its notes, its settings and its links.
    pub fn scope(&self) -> Scope<'_> {
        Scope::new(&self.site, self.id)
    }

    /// The names of the captures in the prefix, in order.
    pub fn captures(&self) -> impl Iterator<Item = &str> {
        self.scope().data().prefix.captures()
    }

    /// What is left of a request's path after the prefix, if it matches that as a pattern:
    /// `/teams/{team}` leaves `/blog` of `/teams/acme/blog`.
    pub fn strip_prefix<'a>(&self, path: &'a str) -> Option<&'a str> {
        strip(&self.scope().data().prefix.segments, path)
    }

    /// Finds the scope with this full name, in this scope or below it.
    pub fn find(&self, name: &str) -> Option<&Self> {
        let here = (self.name.as_deref() == Some(name)).then_some(self);
        here.or_else(|| self.children.iter().find_map(|child| child.find(name)))
    }

    /// Whether a module of type `E` is mounted or registered in this scope or below it.
    pub fn has_extension<E: 'static>(&self) -> bool {
        self.scope().data().extensions.iter().any(|it| it.type_id == TypeId::of::<E>())
            || self.children.iter().any(Self::has_extension::<E>)
    }
}
