//! A scope's layers, filters and error handlers, placed among those that it inherits.

use std::sync::Arc;

use axum::http::StatusCode;

use super::{
    Builder,
    flatten::{Declared, Tier},
};
use crate::{
    base::{Problem, ScopeId},
    declare::{
        functions::Inside,
        item::{self, Catch, Item, StepKind},
    },
    site::{PlacedRescuer, Step, qualify},
};

impl Builder {
    pub(super) fn inherit_steps(&mut self, id: ScopeId, items: &[Declared<'_>]) {
        if !items.iter().any(|declared| matches!(declared.item, Item::Step(_) | Item::Skip(_))) {
            return;
        }
        let inherited = self.site.scopes[id].steps.clone();
        let mut own = Vec::from_iter(items.iter().filter_map(|declared| match declared.item {
            // A controller that is in force above is not applied again.
            Item::Step(step) if inherited.iter().all(|up| up.declaration != declared.stamp.id) => {
                Some((step, declared))
            }
            _ => None,
        }));
        // The host's steps wrap all the steps of the mounted module. After filters run in reverse
        // list order: later tiers first, and each tier in its declared order. They are listed ahead
        // of the before filters, so they also run when a before filter rejects the request.
        own.sort_by_key(|(step, Declared { source, position, .. })| {
            let place = match step.kind {
                StepKind::Layer(_) => (0, source.tier, *position),
                StepKind::After(_) => (1, source.tier, usize::MAX - position),
                StepKind::Before { .. } => (2, source.turn, *position),
            };
            (source.turn == Tier::Mounted, place)
        });
        // Innermost first, as a layer is built around the one that follows it.
        let mut steps: Vec<(_, Arc<Step>)> = Vec::new();
        for (step, declared) in own.into_iter().rev() {
            let placed = self.place_step(id, step, declared, steps.last().map(|(_, next)| &**next));
            steps.push((Some(declared.source.tier), Arc::new(placed)));
        }
        steps.extend(inherited.iter().rev().map(|step| (None, step.clone())));
        steps.reverse();

        let mut skipped = self.site.scopes[id].skipped.clone();
        skipped.retain(|gone| steps.iter().all(|(_, step)| step.declaration != gone.declaration));
        for declared in items {
            let Item::Skip(name) = declared.item else { continue };
            // A tier can skip inherited steps, but not its own. The host can also skip the mounted
            // module's steps.
            let reaches = |tier: Option<Tier>| {
                tier < Some(declared.source.tier)
                    || (tier, declared.source.tier) == (Some(Tier::Mounted), Tier::Host)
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
                self.problems
                    .push(Problem::error(what).at(self.place(id, declared)).with_help(help));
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
                self.problems
                    .push(Problem::error(what).at(self.place(id, declared)).with_help(help));
            }
        }
        let scope = &mut self.site.scopes[id];
        scope.steps = steps.into_iter().map(|(_, step)| step).collect();
        scope.skipped = skipped;
    }

    fn place_step(
        &mut self,
        scope: ScopeId,
        step: &item::Step,
        declared: &Declared<'_>,
        next: Option<&Step>,
    ) -> Step {
        let mut limits = step.options.limits.clone();
        for name in limits.only.iter_mut().flatten().chain(&mut limits.except) {
            *name = qualify(&self.site.scopes[scope].namespace, name);
            self.limited_routes.push((scope, name.clone(), self.place(scope, declared)));
        }
        let viewpoint = self.add_viewpoint(scope, &declared.source.author, limits.only.is_none());
        let mut id = self.next_step.take_next();
        let kind = match step.kind.clone() {
            StepKind::Layer(layer) => {
                let adjacent = next.and_then(|next| match &next.kind {
                    StepKind::Layer(service) => Some(Arc::new((next.id, service.clone()))),
                    _ => None,
                });
                let built = self.once.layers.entry(self.key(scope, declared));
                let (first, service) =
                    built.or_insert_with(|| (id, layer.0(Inside::After(id, adjacent))));
                // The service finds its place in a request's plan by this id.
                id = *first;
                StepKind::Layer(service.clone())
            }
            StepKind::Before { filter, loads } => StepKind::Before { filter, loads },
            StepKind::After(filter) => StepKind::After(filter),
        };
        let (declaration, name, reads) = (declared.stamp.id, step.options.name.clone(), step.reads);
        let in_development = self.site.scopes[scope].in_development;
        Step { id, declaration, name, viewpoint, scope, limits, reads, in_development, kind }
    }

    /// Returns whether the scope has a not-found handler of its own.
    pub(super) fn inherit_rescuers(&mut self, id: ScopeId, items: &[Declared<'_>]) -> bool {
        let inherited = self.site.scopes[id].rescuers.iter().flat_map(|group| &**group);
        let mut own = Vec::from_iter(items.iter().filter_map(|declared| match declared.item {
            Item::Rescuer(rescuer)
                if inherited.clone().all(|above| above.declaration != declared.stamp.id) =>
            {
                Some((rescuer, declared))
            }
            _ => None,
        }));
        own.sort_by_key(|(_, declared)| declared.source.strength());
        // Each controller's handlers form one group. The host's and the mounted module's form the
        // nearest group.
        let distance = |declared: &Declared<'_>| declared.source.tier.min(Tier::Host);
        for group in own.chunk_by(|(_, a), (_, b)| distance(a) == distance(b)) {
            let placed = group.iter().rev().map(|&(rescuer, declared)| PlacedRescuer {
                declaration: declared.stamp.id,
                viewpoint: self.add_viewpoint(id, &declared.source.author, true),
                #[cfg(feature = "inspect")]
                at: declared.stamp.at,
                rescuer: rescuer.clone(),
            });
            let placed = placed.collect();
            self.site.scopes[id].rescuers.insert(0, placed);
        }
        own.iter().any(|(rescuer, _)| matches!(rescuer.catch, Catch::Status(StatusCode::NOT_FOUND)))
    }
}
