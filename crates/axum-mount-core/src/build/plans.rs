//! Deciding ahead of any request what runs for each scope, route and entry.

use std::{cmp::Reverse, sync::Arc};

use super::Builder;
use crate::{
    Problem, arguments,
    declare::item::StepKind,
    names::without_paths,
    pattern::spell,
    serve::{Dresser, MethodOverride},
    site::{Entry, Kind, OriginId, Plan, PlanId, RouteId, ScopeId, Site, Step},
};

impl Builder {
    pub(super) fn add_plans(&mut self) {
        self.site.plans.reserve(self.site.scopes.len() + self.site.routes.len());
        for scope in 0..self.site.scopes.len() {
            let origin = match &self.site.scopes[scope].opaque {
                Some(opaque) => opaque.origin,
                None => self.add_origin(scope, &Default::default(), false),
            };
            add_plan(&mut self.site, scope, origin, None);
        }
        let site = &mut self.site;
        for id in 0..site.routes.len() {
            let (scope, origin) = (site.routes[id].scope, site.routes[id].origin);
            let plan = add_plan(site, scope, origin, Some(id));
            let outer =
                site.scopes[scope].parent.filter(|_| site.scopes[scope].kind == Kind::Route);
            site.routes[id].plan = plan;
            site.routes[id].outer_plan = outer
                .map_or(plan, |outer| add_plan(site, outer, site.plans[outer].origin, Some(id)));
        }
        let mut entries = std::mem::take(&mut site.entries);
        for entry in &mut entries {
            finish_entry(site, entry);
        }
        site.entries = entries;
        self.check_loaded();
    }

    fn check_loaded(&mut self) {
        let site = &self.site;
        for route in &site.routes {
            for wanted in arguments::loaded(route.endpoint.arguments) {
                let is_loader = |step: &Arc<Step>| {
                    matches!(step.kind, StepKind::Before { loads, .. } if loads == Some(wanted))
                        && (route.methods.is_empty()
                            || route.methods.iter().any(|method| step.covers_method(method)))
                };
                if !site.plans[route.plan].steps.iter().any(is_loader) {
                    let wanted = without_paths(wanted);
                    let what = format!(
                        "{} takes `{wanted}`, which none of its filters loads",
                        route.pattern
                    );
                    let help = format!(
                        "cover it with a before filter that returns one, or take `Option<{wanted}>`"
                    );
                    self.problems.push(Problem::new(what, site.route_culprit(route)).help(help));
                }
            }
        }
    }
}

fn add_plan(site: &mut Site, id: ScopeId, origin: OriginId, route: Option<RouteId>) -> PlanId {
    let scope = &site.scopes[id];
    let name = route.and_then(|route| site.routes[route].name.as_deref());
    // A plain router's routes have no names, so a filter limited to names does not cover it.
    let steps = match scope.steps.iter().all(|step| step.covers_route(name)) {
        true => scope.steps.clone(),
        false => Arc::from_iter(scope.steps.iter().filter(|step| step.covers_route(name)).cloned()),
    };
    let keeps_parts = !scope.rescuers.is_empty()
        || scope.values.get::<Dresser>().is_some()
        || steps.iter().any(|step| matches!(step.kind, StepKind::After(_)));
    site.plans.push(Plan { scope: id, origin, route, steps, keeps_parts });
    site.plans.len() - 1
}

fn finish_entry(site: &Site, entry: &mut Entry) {
    let scope_of = |&route: &RouteId| &site.scopes[site.routes[route].scope];
    entry.routes.sort_by_key(|route| Reverse(scope_of(route).conditions.count()));
    let owners = entry.owners.iter().map(|&owner| &site.scopes[owner]);
    // Owners past the first that takes every request are never reached.
    let certain =
        owners.clone().position(|owner| owner.conditions.count() + owner.prefix_captures == 0);
    let reachable = certain.map_or(entry.owners.len(), |at| at + 1);

    let depths = entry.routes.iter().map(scope_of).map(|scope| scope.prefix.len());
    entry.nest_depth =
        depths.min().or(owners.clone().next().map(|owner| owner.prefix.len())).unwrap_or(0);
    let (nested, rest) = entry.pattern.segments.split_at(entry.nest_depth);
    if !nested.is_empty() {
        // `nest` drops the slash of an inner `/`, unless its own prefix has one.
        let slash = if matches!(rest, [only] if only.is_empty()) { "/" } else { "" };
        entry.nest = format!("{}{slash}", spell(nested));
    }
    for scope in entry.routes.iter().map(scope_of).chain(owners.take(reachable)) {
        entry.has_prefix_captures |= scope.prefix_captures > 0;
        entry.method_override =
            entry.method_override.or(scope.values.get::<MethodOverride>().copied());
        for name in
            scope.conditions.versions.iter().filter_map(|&(id, _)| site.versions[id].1.vary())
        {
            if !entry.vary.contains(&name) {
                entry.vary.push(name);
            }
        }
    }
    entry.owners.truncate(reachable);
}
