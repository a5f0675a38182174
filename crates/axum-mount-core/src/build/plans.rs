//! Deciding ahead of any request what runs for each scope, route and entry.

use std::{cmp::Reverse, sync::Arc};

use super::Builder;
use crate::{
    base::{PlanId, Problem, RouteId, ScopeId, ViewpointId, arguments, names::without_paths},
    declare::{functions::MethodOverride, item::StepKind},
    site::{Entry, Kind, Plan, Site, Step},
};

impl Builder {
    pub(super) fn add_plans(&mut self) {
        self.site.plans.reserve(self.site.scopes.len() + self.site.routes.len());
        for scope in self.site.scopes.ids() {
            let viewpoint = match &self.site.scopes[scope].mounted {
                Some(mounted) => mounted.viewpoint,
                None => self.add_viewpoint(scope, &Default::default(), false),
            };
            self.site.scopes[scope].plan = add_plan(&mut self.site, scope, viewpoint, None);
        }
        let site = &mut self.site;
        for id in site.routes.ids() {
            let (scope, viewpoint) = (site.routes[id].scope, site.routes[id].viewpoint);
            let plan = add_plan(site, scope, viewpoint, Some(id));
            let outer =
                site.scopes[scope].parent.filter(|_| site.scopes[scope].kind == Kind::Route);
            site.routes[id].plan = plan;
            site.routes[id].outer_plan = outer.map_or(plan, |outer| {
                let viewpoint = site.plans[site.scopes[outer].plan].viewpoint;
                add_plan(site, outer, viewpoint, Some(id))
            });
        }
        let mut entries = std::mem::take(&mut site.entries);
        for entry in entries.iter_mut() {
            finish_entry(site, entry);
        }
        site.entries = entries;
        let root = &site.scopes[ScopeId::ROOT];
        if root.in_development && site.fallback.is_none() {
            let plan = Plan { steps: Arc::default(), ..site.plans[root.plan] };
            site.unowned = Some((site.entries.push(Entry::default()), site.plans.push(plan)));
        }
        self.check_loaded();
    }

    fn check_loaded(&mut self) {
        let site = &self.site;
        for route in site.routes.iter() {
            for wanted in arguments::loaded(route.handler.arguments()) {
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
                    self.problems
                        .push(Problem::error(what).at(site.place_of_route(route)).with_help(help));
                }
            }
        }
    }
}

fn add_plan(
    site: &mut Site,
    id: ScopeId,
    viewpoint: ViewpointId,
    route: Option<RouteId>,
) -> PlanId {
    let scope = &site.scopes[id];
    let name = route.and_then(|route| site.routes[route].name.as_deref());
    // A plain router's routes have no names, so a filter limited to names does not cover it.
    let steps = match scope.steps.iter().all(|step| step.covers_route(name)) {
        true => scope.steps.clone(),
        false => Arc::from_iter(scope.steps.iter().filter(|step| step.covers_route(name)).cloned()),
    };
    site.plans.push(Plan { scope: id, viewpoint, route, steps })
}

fn finish_entry(site: &Site, entry: &mut Entry) {
    entry.routes.sort_by_key(|&route| Reverse(site.scope_of_route(route).conditions.count()));
    // Owners after the first owner with no conditions are never reached.
    let certain = entry.owners.iter().position(|&id| site.scopes[id].conditions.count() == 0);
    entry.owners.truncate(certain.map_or(usize::MAX, |at| at + 1));

    let routes = entry.routes.iter().map(|&route| site.scope_of_route(route));
    for scope in routes.chain(entry.owners.iter().map(|&owner| &site.scopes[owner])) {
        entry.method_override =
            entry.method_override.or(scope.values.get::<MethodOverride>().copied());
        let versions = scope.conditions.versions.iter();
        for name in versions.filter_map(|&(id, _)| site.versions_of(id).vary()) {
            if !entry.vary.contains(&name) {
                entry.vary.push(name);
            }
        }
    }
}
