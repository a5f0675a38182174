//! Placing routes in their scopes, and letting a scope replace its controller's.

use std::{collections::HashMap, sync::OnceLock};

use axum::http::Method;

use super::{Builder, flatten::Flat, inherit::Inherited};
use crate::{
    Problem, arguments,
    declare::item::{Declaration, Item, Need, RouteItem},
    pattern::Pattern,
    site::{Kind, Route, ScopeId, Site, qualify},
};

impl Builder {
    pub(super) fn add_route(
        &mut self,
        parent: ScopeId,
        route: &RouteItem,
        flat: &Flat<'_>,
        inherited: &Inherited,
    ) {
        let Some(pattern) = self.join(parent, &route.path, Pattern::route(&route.path), flat)
        else {
            return;
        };
        let need = Need::Arguments(route.endpoint.arguments);
        let scope = if route.block.0.is_empty() {
            self.check_need(parent, &need, flat, inherited);
            parent
        } else {
            // The route's own block may provide what its handler needs.
            let mut block = route.block.clone();
            block.0.push(Declaration { stamp: flat.stamp, item: Item::Need(need) });
            let seed = self.seed(parent, Kind::Route, &block, flat);
            self.add_scope(seed, inherited)
        };
        if let Some(name) =
            route.name.as_deref().filter(|name| name.is_empty() || name.starts_with('/'))
        {
            let problem =
                Problem::new(format!("`{name}` cannot name a route"), self.culprit(parent, flat));
            self.problems.push(problem.help("use a word; text that starts with a slash is a path"));
        }
        let author = &flat.source.author;
        let origin = self.add_origin(scope, author, false);
        let own_captures = pattern.captures().count() - self.site.scopes[scope].prefix_captures;
        let own_captures_only = route.typed.is_some()
            || arguments::positional_captures(route.endpoint.arguments) == Some(own_captures);
        self.site.routes.push(Route {
            scope,
            origin,
            owner: author.extension.clone(),
            at: flat.stamp.at,
            methods: route.methods.clone(),
            pattern,
            name: route.name.as_ref().map(|name| qualify(&self.site.scopes[scope].namespace, name)),
            typed: route.typed,
            endpoint: route.endpoint.clone(),
            controller: author.controller,
            entry: 0,
            plan: 0,
            outer_plan: 0,
            shadowable: false,
            own_matcher: own_captures_only.then(OnceLock::new),
        });
    }

    pub(super) fn replace_controller_routes(&mut self) {
        let site = &mut self.site;
        if site.routes.iter().all(|route| route.controller.is_none()) {
            return;
        }
        let mut by_shape = HashMap::<_, Vec<_>>::new();
        for (id, route) in site.routes.iter().enumerate() {
            by_shape.entry(route.pattern.shape()).or_default().push(id);
        }
        let mut replaced = vec![false; site.routes.len()];
        for ids in by_shape.values() {
            for (old, new) in ids.iter().flat_map(|&old| ids.iter().map(move |&new| (old, new))) {
                if replaced[new] || !replaces(site, &site.routes[new], &site.routes[old]) {
                    continue;
                }
                let Ok([old_route, new_route]) = site.routes.get_disjoint_mut([old, new]) else {
                    continue;
                };
                old_route.methods.retain(|method| !new_route.methods.contains(method));
                replaced[old] |= old_route.methods.is_empty();
                // Links to the old route go on working.
                new_route.name = new_route.name.take().or_else(|| old_route.name.clone());
                new_route.typed = new_route.typed.or(old_route.typed);
            }
        }
        let mut replaced = replaced.into_iter();
        site.routes.retain(|_| replaced.next() == Some(false));
    }
}

fn replaces(site: &Site, new: &Route, old: &Route) -> bool {
    let Some((scope, tier)) = old.controller else { return false };
    site.is_within(new.scope, scope)
        && new.controller.is_none_or(|(other, other_tier)| other != scope || other_tier > tier)
        && overlap(site, new, old).is_some()
}

/// A method on which two routes of one path compete: `*` if both take any.
pub(super) fn overlap<'a>(site: &Site, a: &'a Route, b: &Route) -> Option<&'a str> {
    if !site.scopes[a.scope].conditions.same_as(&site.scopes[b.scope].conditions) {
        return None;
    }
    let shared = a.methods.iter().find(|method| b.methods.contains(method));
    shared.map(Method::as_str).or((a.methods.is_empty() && b.methods.is_empty()).then_some("*"))
}
