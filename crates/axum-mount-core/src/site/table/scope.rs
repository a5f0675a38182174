//! One scope in the route table's tree.

use std::any::TypeId;

use serde::Serialize;

use super::filter_names;
use crate::{
    base::{
        ScopeId, Table,
        pattern::{Pattern, strip},
    },
    site::Site,
};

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

impl ScopeInfo {
    pub(super) fn new(site: &Site, id: ScopeId, children: &Table<ScopeId, Vec<ScopeId>>) -> Self {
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
}
