//! Finding the route or the scope that a name or a type means from a given scope.

use std::{any::TypeId, cmp::Reverse, collections::BTreeSet};

use rustc_hash::FxHashMap;

use super::{Route, Site, qualify};
use crate::base::{ScopeId, UrlError};

const MAX_LISTED: usize = 12;

#[derive(Clone, Copy)]
pub(crate) enum Wanted<'a> {
    Name(&'a str),
    Type(TypeId, &'a str),
}

/// A value for a capture, or with `None` an optional prefix to leave out.
#[derive(Clone, Debug)]
pub(crate) struct Param {
    pub(crate) name: String,
    pub(crate) value: Option<String>,
}

pub(crate) struct Lookup<'a> {
    pub(crate) site: &'a Site,
    pub(crate) from: ScopeId,
    /// The scope whose optional prefixes carry over.
    pub(crate) serving: ScopeId,
    pub(crate) confined: bool,
}

impl<'a> Lookup<'a> {
    pub(crate) fn from_scope(site: &'a Site, from: ScopeId) -> Self {
        Self { site, from, serving: from, confined: false }
    }

    pub(crate) fn route(
        &self,
        wanted: Wanted<'_>,
        params: &[Param],
    ) -> Result<&'a Route, UrlError> {
        let site = self.site;
        let (shown, ids) = match wanted {
            Wanted::Name(name) => (name, self.named(&site.by_name, "route", name)?),
            Wanted::Type(id, name) => {
                (name, &site.by_type.get(&id).ok_or_else(|| undeclared(name))?[..])
            }
        };
        let typed_and_confined = self.confined && matches!(wanted, Wanted::Type(..));
        if let [only] = *ids
            && !typed_and_confined
            && site.scope_of_route(only).optional.is_empty()
        {
            return Ok(&site.routes[only]);
        }

        let here = &site.scopes[self.from].namespace;
        let all = ids.iter().map(|&id| &site.routes[id]);
        let scored = all.clone().filter_map(|route| {
            let inside =
                !typed_and_confined || site.scopes[route.scope].namespace.starts_with(here);
            Some((route, self.nearness(route.scope, params).filter(|_| inside)?))
        });
        let describe = |route: &Route| match &*site.scopes[route.scope].namespace {
            [] => route.pattern.to_string(),
            namespace => format!("{} in `{}`", route.pattern, namespace.join(".")),
        };
        let Some((best, score)) = scored.clone().max_by_key(|&(_, score)| score) else {
            return Err(listing(
                format!("`{shown}` is not served in the scope or under the prefix asked for"),
                all.map(describe),
            ));
        };
        let tied = scored.filter(|&(_, other)| other == score).map(|(route, _)| route);
        let host = |route: &Route| &site.scopes[route.scope].conditions.host;
        if tied.clone().any(|route| route.pattern != best.pattern || host(route) != host(best)) {
            return Err(listing(
                format!("`{shown}` is ambiguous from here, so pick a mount with `within`"),
                tied.map(describe),
            ));
        }
        Ok(best)
    }

    pub(crate) fn scope(&self, name: &str) -> Result<ScopeId, UrlError> {
        let ids = self.named(&self.site.by_namespace, "scope", name)?;
        Ok(ids.iter().rev().copied().max_by_key(|&id| self.nearness(id, &[])).unwrap_or(self.from))
    }

    /// Looks in this scope's namespace, and then in each one around it.
    fn named<Id>(
        &self,
        index: &'a FxHashMap<String, Vec<Id>>,
        kind: &str,
        name: &str,
    ) -> Result<&'a [Id], UrlError> {
        let namespace = &self.site.scopes[self.from].namespace;
        let found = (0..=namespace.len()).rev().find_map(|depth| match depth {
            0 => index.get(name),
            _ => index.get(&qualify(&namespace[..depth], name)),
        });
        found.map(Vec::as_slice).ok_or_else(|| {
            let last = name.rsplit('.').next();
            let alike = |known: &&String| known.rsplit('.').next() == last;
            let some_alike = index.keys().any(|known| alike(&known));
            let candidates = index.keys().filter(|known| !some_alike || alike(known));
            listing(format!("no {kind} is named `{name}` from here"), candidates.cloned())
        })
    }

    /// Greater for a better match; `None` for a copy below an optional prefix that is not wanted.
    fn nearness(&self, id: ScopeId, params: &[Param]) -> Option<impl Ord + Copy + use<>> {
        let site = self.site;
        let (scope, from) = (&site.scopes[id], &site.scopes[self.from]);
        let mut carried = 0;
        for optional @ (name, value) in &scope.optional {
            match params.iter().rfind(|param| *param.name == **name) {
                Some(param) if param.value.as_deref() == value.as_deref() => {}
                None if value.is_none() => {}
                None if site.scopes[self.serving].optional.contains(optional) => carried += 1,
                _ => return None,
            }
        }
        let shared_names =
            scope.namespace.iter().zip(&*from.namespace).take_while(|(a, b)| a == b).count();
        // A parent's id is less than its children's, so the greatest shared one is the nearest.
        let shared_scope = site.ancestors(id).find(|&above| site.is_within(self.from, above));
        let elsewhere = scope.namespace.len() > shared_names;
        Some((shared_names, Reverse(elsewhere), carried, shared_scope))
    }
}

fn undeclared(typed_path: &str) -> UrlError {
    UrlError::new(format!(
        "no route has the typed path `{typed_path}`; declare one with `typed_get` or its like, \
         and add any query with `.query(..)`"
    ))
}

fn listing(what: String, candidates: impl Iterator<Item = String>) -> UrlError {
    let candidates = BTreeSet::from_iter(candidates);
    let listed = Vec::from_iter(candidates.iter().take(MAX_LISTED).map(String::as_str)).join(", ");
    UrlError::new(match candidates.len() {
        0 => format!("{what}, and there are no candidates"),
        1..=MAX_LISTED => format!("{what}; the candidates are {listed}"),
        count => format!("{what}; the candidates are {listed} and {} more", count - MAX_LISTED),
    })
}
