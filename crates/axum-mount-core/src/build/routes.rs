//! Placing routes in their scopes, and letting a scope replace its controller's.

use std::collections::HashMap;

use axum::http::Method;

use super::{Builder, flatten::Declared, inherit::Inherited};
use crate::{
    base::{Problem, ScopeId, arguments::PathUse, pattern::Pattern},
    declare::{
        HidePrefixCaptures,
        item::{Declaration, Item, Need, RouteHandler, RouteItem},
    },
    site::{AxumPath, Kind, Route, Site, qualify},
};

impl Builder {
    pub(super) fn add_route(
        &mut self,
        parent: ScopeId,
        route: &RouteItem,
        declared: &Declared<'_>,
        inherited: &Inherited,
    ) {
        let Some(pattern) = self.join(parent, &route.path, Pattern::route(&route.path), declared)
        else {
            return;
        };
        let need = Need::Arguments(route.handler.arguments());
        let scope = if route.block.0.is_empty() {
            self.check_need(parent, &need, declared, inherited);
            parent
        } else {
            // The route's own block may provide what its handler needs.
            let mut block = route.block.clone();
            block.0.push(Declaration { stamp: declared.stamp, item: Item::Need(need) });
            let seed = self.seed(parent, Kind::Route, &block, declared);
            self.add_scope(seed, inherited)
        };
        if let Some(name) =
            route.name.as_deref().filter(|name| name.is_empty() || name.starts_with('/'))
        {
            let problem = Problem::error(format!("`{name}` cannot name a route"))
                .at(self.place(parent, declared));
            self.problems
                .push(problem.with_help("use a word; text that starts with a slash is a path"));
        }
        let author = &declared.source.author;
        let viewpoint = self.add_viewpoint(scope, author, false);
        let declared_use = path_use(&self.site, scope, route, &pattern);
        let (handler, may_have_layers) = match &route.handler {
            RouteHandler::Endpoint(endpoint) => {
                (RouteHandler::Endpoint(endpoint.clone()), endpoint.may_have_layers())
            }
            RouteHandler::MethodRouter(methods) => (
                RouteHandler::MethodRouter(self.add_opaque(
                    methods,
                    self.key(scope, declared),
                    viewpoint,
                )),
                true,
            ),
        };
        let (history, matchers) = Default::default();
        self.site.routes.push(Route {
            scope,
            declaration: declared.stamp.id,
            viewpoint,
            owner: author.extension.clone(),
            at: declared.stamp.at,
            methods: route.methods.clone(),
            pattern,
            name: route.name.as_ref().map(|name| qualify(&self.site.scopes[scope].namespace, name)),
            typed: route.typed,
            handler,
            may_have_layers,
            axum_path: AxumPath { declared: declared_use, history, matchers },
            controller: author.controller,
            entry: Default::default(),
            plan: Default::default(),
            outer_plan: Default::default(),
        });
    }

    pub(super) fn replace_controller_routes(&mut self) {
        let site = &mut self.site;
        if site.routes.iter().all(|route| route.controller.is_none()) {
            return;
        }
        let mut by_shape = HashMap::<_, Vec<_>>::new();
        for (id, route) in site.routes.with_ids() {
            by_shape.entry(route.pattern.shape()).or_default().push(id);
        }
        let mut replaced = site.routes.map(|_| false);
        for ids in by_shape.values() {
            for (old, new) in ids.iter().flat_map(|&old| ids.iter().map(move |&new| (old, new))) {
                let (winner, loser) = (&site.routes[new], &site.routes[old]);
                let is_copy = new < old && are_copies(site, winner, loser);
                if old == new || replaced[new] || !(is_copy || replaces(site, winner, loser)) {
                    continue;
                }
                if is_copy {
                    // The duplicate route is being removed. Do not report a filter that names it in
                    // `only` or `except`.
                    self.limited_routes.retain(|(scope, name, _)| {
                        loser.name.as_ref() != Some(name) || !site.is_within(loser.scope, *scope)
                    });
                }
                let taken = site.routes[new].methods.clone();
                let old_route = &mut site.routes[old];
                old_route.methods.retain(|method| !taken.contains(method));
                replaced[old] |= old_route.methods.is_empty();
                // Links to the old route go on working.
                let (name, typed) = (old_route.name.clone(), old_route.typed);
                let new_route = &mut site.routes[new];
                new_route.name = new_route.name.take().or(name);
                new_route.typed = new_route.typed.or(typed);
            }
        }
        site.routes.retain(|id| !replaced[id]);
    }
}

/// How many captures to show the route's handler through Axum's own `Path`.
fn path_use(site: &Site, scope: ScopeId, route: &RouteItem, pattern: &Pattern) -> PathUse {
    let all = pattern.captures().count();
    if let Some(&HidePrefixCaptures(called_at)) = site.scopes[scope].values.get() {
        let caller = &site.scopes[site.viewpoints[called_at].scope];
        return PathUse::Exactly(
            all - caller.prefix_captures.max(site.mount_of(scope).prefix_captures),
        );
    }
    let RouteHandler::Endpoint(endpoint) = &route.handler else { return PathUse::Unknown };
    let own = all - site.scopes[scope].prefix_captures;
    match endpoint.path_use() {
        // A typed path has a field for each capture in the route's own path.
        _ if route.typed.is_some() && !endpoint.names_axums_path() => PathUse::Exactly(own),
        // Taking fewer captures than the route itself has is a bug wherever it is mounted. Let Axum
        // report it.
        PathUse::Exactly(count) if count < own => PathUse::AnyNumber,
        other => other,
    }
}

fn replaces(site: &Site, new: &Route, old: &Route) -> bool {
    let Some((scope, tier)) = old.controller else { return false };
    site.is_within(new.scope, scope)
        && new.controller.is_none_or(|(other, other_tier)| other != scope || other_tier > tier)
        && overlap(site, new, old).is_some()
}

/// Whether both routes are the same controller route, added to one path by two scopes. That happens
/// when two modules at `/` inherit the controller. The first route then handles the requests.
fn are_copies(site: &Site, a: &Route, b: &Route) -> bool {
    a.controller.is_some()
        && (a.declaration, &a.pattern, &a.name) == (b.declaration, &b.pattern, &b.name)
        && overlap(site, a, b).is_some()
}

/// A method on which two routes of one path compete: `*` if both take any.
pub(super) fn overlap<'a>(site: &Site, a: &'a Route, b: &Route) -> Option<&'a str> {
    if !site.scopes[a.scope].conditions.same_as(&site.scopes[b.scope].conditions) {
        return None;
    }
    let shared = a.methods.iter().find(|method| b.methods.contains(method));
    shared.map(Method::as_str).or((a.methods.is_empty() && b.methods.is_empty()).then_some("*"))
}
