//! Indexing routes and scopes by name, and checking whatever refers to one.

use std::collections::{BTreeSet, HashSet};

use rustc_hash::FxHashMap;

use super::{Builder, inherit::unmet, templates::link_index};
use crate::{
    base::{Problem, ScopeId},
    declare::item::Need,
    site::{Kind, Lookup, Scope, Wanted},
};

impl Builder {
    pub(super) fn index_links(&mut self) {
        self.index_routes();
        self.index_scopes();
        self.site.links = link_index(&self.site);
        let site = &self.site;

        for (scope, name, by) in &self.limited_routes {
            let routes = site.routes.iter().filter(|route| site.is_within(route.scope, *scope));
            if !routes.clone().any(|route| route.name.as_ref() == Some(name)) {
                let names = BTreeSet::from_iter(routes.filter_map(|route| route.name.as_deref()));
                let what = format!(
                    "a filter is limited by the route `{name}`, which its scope does not have"
                );
                let help = match names.is_empty() {
                    true => "name the route with `.name(..)`".to_owned(),
                    false => format!("the scope has {}", Vec::from_iter(names).join(", ")),
                };
                self.problems.push(Problem::error(what).at(by.clone()).with_help(help));
            }
        }
        for (scope, need, by) in &self.link_needs {
            let (wanted, shown) = match need {
                Need::Link(name) => (Wanted::Name(name), &**name),
                &Need::TypedLink(id, name) => (Wanted::Type(id, name), name),
                _ => continue,
            };
            if let Err(error) = Lookup::from_scope(site, *scope).route(wanted, &[]) {
                self.problems.push(
                    unmet(&format!("a link to `{shown}`"), by.clone()).with_help(error.to_string()),
                );
            }
        }
    }

    fn index_routes(&mut self) {
        let site = &mut self.site;
        let mut clashes = Vec::new();
        site.by_name.reserve(site.routes.len());
        for (id, route) in site.routes.with_ids() {
            let scope = &site.scopes[route.scope];
            if scope.alias {
                continue;
            }
            if let Some(typed) = route.typed {
                site.by_type.entry(typed.id).or_default().push(id);
            }
            let Some(name) = &route.name else { continue };
            let namesakes = site.by_name.entry(name.clone()).or_default();
            clashes.extend(namesakes.iter().map(|&other| &site.routes[other]).find_map(|other| {
                let other_scope = &site.scopes[other.scope];
                let same_place = other.pattern == route.pattern
                    && other_scope.conditions.host == scope.conditions.host;
                (!same_place && same_copy(scope, other_scope)).then_some((name, other, route))
            }));
            namesakes.push(id);
        }
        for (name, first, second) in clashes {
            let what = format!(
                "the name `{name}` is given to both {} and {}",
                first.pattern, second.pattern
            );
            let problem =
                Problem::error(what).at(site.place_of_route(first)).at(site.place_of_route(second));
            self.problems
                .push(problem.with_help("rename one route, or give its scope another `.name(..)`"));
        }
    }

    fn index_scopes(&mut self) {
        let mut by_namespace = FxHashMap::<_, Vec<_>>::default();
        let site = &self.site;
        let chosen = HashSet::<_>::from_iter(&self.named_mounts);
        for (id, scope) in site.scopes.with_ids() {
            let inherited = scope.parent.map_or(0, |parent| site.scopes[parent].namespace.len());
            if scope.alias || scope.namespace.len() == inherited {
                continue;
            }
            let name = scope.namespace.join(".");
            let namesakes = by_namespace.entry(name.clone()).or_default();
            let clashes = |&&other: &&ScopeId| {
                [id, other].iter().all(|&id| site.scopes[id].kind == Kind::Mount)
                    && (chosen.contains(&id) || chosen.contains(&other))
                    && same_copy(scope, &site.scopes[other])
            };
            if let Some(&other) = namesakes.iter().find(clashes) {
                let problem = Problem::error(format!("two mounts are named `{name}`"))
                    .at(site.place_of_scope(other));
                self.problems.push(
                    problem.at(site.place_of_scope(id)).with_help("give one another `.name(..)`"),
                );
            }
            namesakes.push(id);
        }
        self.site.by_namespace = by_namespace;
    }
}

/// Whether two scopes are below the same optional prefix values. Scopes below different values may
/// share names.
fn same_copy(a: &Scope, b: &Scope) -> bool {
    let [a, b] = [a, b].map(|scope| scope.optional.iter().filter(|(_, value)| value.is_some()));
    a.eq(b)
}
