//! A scope's layers, filters and error handlers, placed among those that it inherits.

use std::sync::Arc;

use axum::http::StatusCode;

use super::{
    Builder,
    flatten::{Flat, Tier},
};
use crate::{
    Problem,
    declare::item::{self, Catch, Item, StepKind},
    site::{PlacedRescuer, ScopeId, Step, qualify},
};

impl Builder {
    pub(super) fn inherit_steps(&mut self, id: ScopeId, items: &[Flat<'_>]) {
        if !items.iter().any(|flat| matches!(flat.item, Item::Step(_) | Item::Skip(_))) {
            return;
        }
        let inherited = self.site.scopes[id].steps.clone();
        let mut own =
            Vec::from_iter(items.iter().enumerate().filter_map(|(at, flat)| match flat.item {
                // A controller that is in force above is not applied again.
                Item::Step(step) if inherited.iter().all(|above| above.id != flat.stamp.id) => {
                    Some((at, step, flat))
                }
                _ => None,
            }));
        // After filters run as the request unwinds past them: later tiers first, and each tier in
        // its declared order. They stand ahead of the before filters, so a halt unwinds them too.
        own.sort_by_key(|&(at, step, flat)| match step.kind {
            StepKind::Layer(_) => (0, flat.source.tier, at),
            StepKind::After(_) => (1, flat.source.tier, usize::MAX - at),
            StepKind::Before { .. } => (2, flat.source.tier, at),
        });
        let mut steps = Vec::from_iter(inherited.iter().map(|step| (None, step.clone())));
        for (_, step, flat) in own {
            steps.push((Some(flat.source.tier), Arc::new(self.place(id, step, flat))));
        }

        let mut skipped = self.site.scopes[id].skipped.clone();
        skipped.retain(|gone| steps.iter().all(|(_, step)| step.id != gone.id));
        for flat in items {
            let Item::Skip(name) = flat.item else { continue };
            // A tier skips what it inherits, never its own; a mount's host may skip the extension's.
            let reaches = |tier: Option<Tier>| {
                tier < Some(flat.source.tier)
                    || (tier, flat.source.tier) == (Some(Tier::Mounted), Tier::Host)
            };
            let gone =
                steps.extract_if(.., |(tier, step)| step.name.text == *name && reaches(*tier));
            let gone = Vec::from_iter(gone.map(|(_, step)| step));
            let differ =
                |[a, b]: &[Arc<Step>; 2]| a.name.family.is_none() || a.name.family != b.name.family;
            if gone.array_windows().any(differ) {
                let what = format!(
                    "`skip(\"{name}\")` matches {} filters or layers that may differ",
                    gone.len()
                );
                let help = "tell them apart with `Filter::name` or `named_layer`";
                self.problems.push(Problem::new(what, self.culprit(id, flat)).help(help));
            }
            skipped.extend(gone);
            if skipped.iter().all(|step| step.name.text != *name) {
                let names = steps
                    .iter()
                    .filter(|(tier, _)| reaches(*tier))
                    .map(|(_, step)| &*step.name.text);
                let help = match Vec::from_iter(names).join(", ") {
                    names if names.is_empty() => {
                        "remove it: the scope inherits no filter or layer".into()
                    }
                    names => format!("name one of {names}"),
                };
                let what = format!("`skip(\"{name}\")` names no inherited filter or layer");
                self.problems.push(Problem::new(what, self.culprit(id, flat)).help(help));
            }
        }
        let scope = &mut self.site.scopes[id];
        scope.steps = steps.into_iter().map(|(_, step)| step).collect();
        scope.skipped = skipped;
    }

    fn place(&mut self, scope: ScopeId, step: &item::Step, flat: &Flat<'_>) -> Step {
        let mut limits = step.limits.clone();
        for name in limits.only.iter_mut().flatten().chain(&mut limits.except) {
            *name = qualify(&self.site.scopes[scope].namespace, name);
            self.limited_routes.push((scope, name.clone(), self.culprit(scope, flat)));
        }
        let origin = self.add_origin(scope, &flat.source.author, limits.only.is_none());
        let service = match &step.kind {
            StepKind::Layer(make) => Some(make()),
            _ => None,
        };
        let (name, kind) = (step.name.clone(), step.kind.clone());
        let depth = self.site.scopes[scope].prefix.len();
        Step { id: flat.stamp.id, name, origin, scope, depth, limits, kind, service }
    }

    /// Returns whether the scope has a not-found handler of its own.
    pub(super) fn inherit_rescuers(&mut self, id: ScopeId, items: &[Flat<'_>]) -> bool {
        let inherited = self.site.scopes[id].rescuers.iter().flat_map(|group| &**group);
        let mut own = Vec::from_iter(items.iter().filter_map(|flat| match flat.item {
            Item::Rescuer(rescuer) if inherited.clone().all(|above| above.id != flat.stamp.id) => {
                Some((rescuer, flat))
            }
            _ => None,
        }));
        own.sort_by_key(|(_, flat)| flat.source.strength());
        // Each controller is a step further away; the scope's own handlers are equally near.
        let distance = |flat: &Flat<'_>| flat.source.tier.min(Tier::Host);
        for group in own.chunk_by(|(_, a), (_, b)| distance(a) == distance(b)) {
            let placed = group.iter().rev().map(|&(rescuer, flat)| PlacedRescuer {
                id: flat.stamp.id,
                origin: self.add_origin(id, &flat.source.author, true),
                rescuer: rescuer.clone(),
            });
            let placed = placed.collect();
            self.site.scopes[id].rescuers.insert(0, placed);
        }
        own.iter().any(|(rescuer, _)| matches!(rescuer.catch, Catch::Status(StatusCode::NOT_FOUND)))
    }
}
