//! Finding the route or the scope that a name or a type means from a given scope.

use std::{
    any::{TypeId, type_name},
    cmp::Reverse,
    collections::BTreeSet,
    sync::OnceLock,
};

use axum_extra::routing::WithQueryParams;
use compact_str::CompactString;

use super::{Candidates, NamedValue, Route, Site, qualify};
use crate::base::{
    RouteId, ScopeId, TargetId, UrlError, UrlErrorKind,
    arguments::{elements, outer_type},
};

const MAX_LISTED: usize = 12;

#[derive(Clone, Copy)]
pub(crate) enum Wanted<'a> {
    Name(&'a str),
    Type(TypeId, &'a str),
}

/// A value for a capture, or with `None` an optional prefix to leave out.
#[derive(Clone, Debug)]
pub(crate) struct Param {
    pub(crate) name: CompactString,
    pub(crate) value: Option<CompactString>,
}

pub(crate) struct Lookup<'a> {
    pub(crate) site: &'a Site,
    pub(crate) from: ScopeId,
    /// The scope whose optional prefixes carry over.
    pub(crate) serving: ScopeId,
    /// Bound values, which replace the serving scope's optional prefixes.
    pub(crate) bound: Option<&'a [NamedValue]>,
    pub(crate) confined: bool,
}

impl<'a> Lookup<'a> {
    pub(crate) fn from_scope(site: &'a Site, from: ScopeId) -> Self {
        Self { site, from, serving: from, bound: None, confined: false }
    }

    pub(crate) fn route(
        &self,
        wanted: Wanted<'_>,
        params: &[Param],
    ) -> Result<&'a Route, UrlError> {
        Ok(&self.site.routes[self.route_id(wanted, params)?])
    }

    #[inline(always)]
    pub(crate) fn route_id(
        &self,
        wanted: Wanted<'_>,
        params: &[Param],
    ) -> Result<RouteId, UrlError> {
        let links = &self.site.links;
        let target = match wanted {
            Wanted::Name(name) => {
                let mut namespaces = links.scopes[self.from].namespaces.iter();
                let found = namespaces.find_map(|&namespace| links.names[namespace].get(name));
                *found.ok_or_else(|| unknown("route", name, self.site.by_name.keys()))?
            }
            Wanted::Type(id, name) => match links.types.get(&id) {
                Some(&target) => target,
                None => self.inside_query_params(name).ok_or_else(|| undeclared(name))?,
            },
        };
        let Candidates { routes, has_optional, chosen } = &links.targets[target];
        let is_confined = self.confined && matches!(wanted, Wanted::Type(..));
        if !has_optional && !is_confined {
            if let [only] = **routes {
                return Ok(only);
            }
            let chosen = chosen.get_or_init(|| self.site.scopes.map(|_| OnceLock::new()));
            if let Some(id) = chosen[self.from].get_or_init(|| self.best(wanted, routes, &[]).ok())
            {
                return Ok(*id);
            }
        }
        self.best(wanted, routes, params)
    }

    /// The typed path that axum-extra's `with_query_params` was called on.
    fn inside_query_params(&self, name: &str) -> Option<TargetId> {
        let wrapper = outer_type(type_name::<WithQueryParams<(), ()>>());
        let inner = elements(name.strip_prefix(wrapper)?).next()?;
        match self.site.links.type_names.get(inner).map(Vec::as_slice) {
            Some([only]) => self.site.links.types.get(only).copied(),
            _ => self.inside_query_params(inner),
        }
    }

    fn best(
        &self,
        wanted: Wanted<'_>,
        ids: &[RouteId],
        params: &[Param],
    ) -> Result<RouteId, UrlError> {
        let (site, Wanted::Name(shown) | Wanted::Type(_, shown)) = (self.site, wanted);
        let typed_and_confined = self.confined && matches!(wanted, Wanted::Type(..));
        let here = &site.scopes[self.from].namespace;
        let all = ids.iter().map(|&id| &site.routes[id]);
        let scored = ids.iter().zip(all.clone()).filter_map(|(&id, route)| {
            let inside =
                !typed_and_confined || site.scopes[route.scope].namespace.starts_with(here);
            Some((id, route, self.nearness(route.scope, params).filter(|_| inside)?))
        });
        let describe = |route: &Route| match &*site.scopes[route.scope].namespace {
            [] => route.pattern.to_string(),
            namespace => format!("{} in `{}`", route.pattern, namespace.join(".")),
        };
        let Some((id, best, score)) = scored.clone().max_by_key(|&(.., score)| score) else {
            return Err(listing(
                UrlErrorKind::UnknownTarget,
                format!("`{shown}` is not served in the scope or under the prefix asked for"),
                all.map(describe),
            ));
        };
        let tied = scored.filter(|&(.., other)| other == score).map(|(_, route, _)| route);
        let host = |route: &Route| &site.scopes[route.scope].conditions.host;
        if tied.clone().any(|route| route.pattern != best.pattern || host(route) != host(best)) {
            return Err(listing(
                UrlErrorKind::AmbiguousTarget,
                format!("`{shown}` is ambiguous from here, so pick a mount with `within`"),
                tied.map(describe),
            ));
        }
        Ok(id)
    }

    /// Looks in this scope's namespace, and then in each one around it.
    pub(crate) fn scope(&self, name: &str) -> Result<ScopeId, UrlError> {
        let (index, namespace) = (&self.site.by_namespace, &self.site.scopes[self.from].namespace);
        let mut depths = (0..=namespace.len()).rev();
        let full_name = depths.find_map(|depth| {
            Some(qualify(&namespace[..depth], name)).filter(|it| index.contains_key(it))
        });
        self.scope_in_full(
            full_name.as_deref().ok_or_else(|| unknown("scope", name, index.keys()))?,
        )
    }

    pub(crate) fn scope_in_full(&self, name: &str) -> Result<ScopeId, UrlError> {
        let index = &self.site.by_namespace;
        let ids = index.get(name).ok_or_else(|| unknown("scope", name, index.keys()))?;
        Ok(ids.iter().rev().copied().max_by_key(|&id| self.nearness(id, &[])).unwrap_or(self.from))
    }

    /// Greater for a better match; `None` for a copy below an optional prefix that is not wanted.
    fn nearness(&self, id: ScopeId, params: &[Param]) -> Option<impl Ord + Copy + use<>> {
        let site = self.site;
        let (scope, from) = (&site.scopes[id], &site.scopes[self.from]);
        let (mut carried, wanted) = (0, self.bound.unwrap_or(&site.scopes[self.serving].optional));
        for optional @ (name, value) in &scope.optional {
            match params.iter().rfind(|param| *param.name == **name) {
                Some(param) if param.value.as_deref() == value.as_deref() => {}
                None if value.is_none() => {}
                None if wanted.contains(optional) => carried += 1,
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

#[cold]
fn unknown<'a>(
    kind: &str,
    name: &str,
    known: impl Iterator<Item = &'a String> + Clone,
) -> UrlError {
    let last = name.rsplit('.').next();
    let alike = |known: &&String| known.rsplit('.').next() == last;
    let some_alike = known.clone().any(|known| alike(&known));
    let candidates = known.filter(|known| !some_alike || alike(known));
    listing(
        UrlErrorKind::UnknownTarget,
        format!("no {kind} is named `{name}` from here"),
        candidates.cloned(),
    )
}

#[cold]
fn undeclared(typed_path: &str) -> UrlError {
    UrlError::new(
        UrlErrorKind::UnknownTarget,
        format!(
            "no route has the typed path `{typed_path}`; declare one with `typed_get` or its like"
        ),
    )
}

fn listing(kind: UrlErrorKind, what: String, candidates: impl Iterator<Item = String>) -> UrlError {
    let candidates = BTreeSet::from_iter(candidates);
    let listed = Vec::from_iter(candidates.iter().take(MAX_LISTED).map(String::as_str)).join(", ");
    UrlError::new(
        kind,
        match candidates.len() {
            0 => format!("{what}, and there are no candidates"),
            1..=MAX_LISTED => format!("{what}; the candidates are {listed}"),
            count => format!("{what}; the candidates are {listed} and {} more", count - MAX_LISTED),
        },
    )
}
