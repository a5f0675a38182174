//! A scope's values: inheriting their rules, resolving them, and checking that needs are met.

use std::{rc::Rc, sync::Arc};

use rustc_hash::FxHashSet;

use super::{Builder, flatten::Declared};
use crate::{
    base::{
        DeclarationId, Environment, Place, Problem, Reads, ScopeId, Versioning, arguments,
        names::describe,
    },
    declare::{
        item::{Item, Need},
        values::{
            Key, PlacedRule, Precedence, Reader, Resolver, Rules, Unresolved, any_volatile,
            in_force,
        },
    },
    site::PlacedNote,
};

/// The data that a scope inherits during `build`, and that is not needed to serve requests.
#[derive(Clone, Default)]
pub(super) struct Inherited {
    pub(super) rules: Rc<Rules>,
    /// The literal segments of the groups since the last scope that has a name.
    pub(super) words: Vec<String>,
    /// The declarations that controllers have made at this very prefix.
    pub(super) placed: Rc<FxHashSet<DeclarationId>>,
    pub(super) versioning: Option<(Versioning, Place)>,
}

impl Inherited {
    pub(super) fn rule_ids(&self, key: Key) -> Vec<DeclarationId> {
        let rules = self.rules.get(&key).map_or(&[][..], Vec::as_slice);
        let overridden = rules.iter().any(|placed| placed.rule.precedence == Precedence::Set);
        let counts = |placed: &&PlacedRule| match placed.rule.precedence {
            Precedence::Fallback => false,
            Precedence::Default => !overridden,
            Precedence::Set | Precedence::Update => true,
        };
        rules.iter().filter(counts).map(|placed| placed.stamp.id).collect()
    }
}

impl Builder {
    pub(super) fn inherit_rules(
        &mut self,
        id: ScopeId,
        items: &[Declared<'_>],
        above: &Inherited,
    ) -> Inherited {
        let mut own = Vec::from_iter(items.iter().filter_map(|declared| match declared.item {
            Item::Rule(rule) => Some((rule, declared)),
            _ => None,
        }));
        own.sort_by_key(|(rule, declared)| {
            (declared.source.strength(), rule.precedence == Precedence::Update)
        });
        let mut inherited = above.clone();
        for (rule, declared) in own {
            let rules = Rc::make_mut(&mut inherited.rules).entry(rule.key).or_default();
            // A controller that is in force above is not applied again.
            if rules.iter().all(|placed| placed.stamp.id != declared.stamp.id) {
                let viewpoint = self.add_viewpoint(id, &declared.source.author, true);
                self.site.by_value.entry(rule.key.id).or_default().insert(id);
                rules.push(PlacedRule { rule: rule.clone(), stamp: declared.stamp, viewpoint });
            }
        }
        inherited
    }

    pub(super) fn resolve_values(&mut self, id: ScopeId, inherited: &Inherited, above: &Inherited) {
        let scope = &self.site.scopes[id];
        let renamed = scope
            .parent
            .is_some_and(|parent| self.site.scopes[parent].namespace != scope.namespace);
        if Rc::ptr_eq(&inherited.rules, &above.rules)
            && !(renamed && any_volatile(&inherited.rules))
        {
            return;
        }
        let parent = Some((&*above.rules, &*scope.values));
        let mut resolver = Resolver::new(&inherited.rules, parent, &scope.namespace);
        resolver.original =
            (scope.original != id).then(|| &*self.site.scopes[scope.original].values);
        let values = resolver.resolve_all();
        let notes = Vec::from_iter(resolver.notes.into_iter().map(|value| PlacedNote {
            value,
            declaration: DeclarationId::new(),
            viewpoint: Default::default(),
            place: self.site.place_of_scope(id),
            position: usize::MAX,
        }));
        for (placed, why) in resolver.failures {
            let declared_in = self.site.viewpoints[placed.viewpoint].scope;
            let owner = self.site.scopes[declared_in].owner.as_deref();
            let by = self.site.place(declared_in, owner, placed.stamp.at);
            self.problems.extend(explain(placed.rule.key, why, by));
        }
        let scope = &mut self.site.scopes[id];
        if let Some(environment) = values.get::<Environment>() {
            scope.in_development = *environment == Environment::Development;
        }
        scope.policy = values.get().cloned();
        scope.view_loaders = values.get().cloned().unwrap_or_default();
        scope.values = Arc::new(values);
        scope.notes.extend(notes);
    }

    /// Records what the scope's error handlers, layouts and request helpers read from a request.
    pub(super) fn note_readers(&mut self, id: ScopeId, inherited: &Inherited) {
        let scope = &mut self.site.scopes[id];
        let rescuers = scope.rescuers.iter().flat_map(|group| &**group);
        let rescuers = rescuers.map(|placed| Reader::Late(placed.rescuer.reads));
        let rules = inherited.rules.values().flat_map(|rules| in_force(rules));
        (scope.late_reads, scope.helper_reads) = Default::default();
        if scope.in_development {
            // For the pages that explain errors.
            scope.late_reads = Reads::HEADERS;
        }
        scope.takes_state |= scope.steps.iter().any(|step| step.reads.any_of(Reads::STATE));
        for reader in rescuers.chain(rules.filter_map(|placed| placed.rule.reader)) {
            let (all, reads): (&mut Reads, _) = match reader {
                Reader::Late(reads) => (&mut scope.late_reads, reads),
                Reader::Helper(reads) => (&mut scope.helper_reads, reads),
            };
            *all = *all | reads;
            scope.takes_state |= reads.any_of(Reads::STATE);
        }
    }

    pub(super) fn check_need(
        &mut self,
        id: ScopeId,
        need: &Need,
        declared: &Declared<'_>,
        inherited: &Inherited,
    ) {
        match *need {
            Need::Value(key) => self.check_values(id, [key.name], declared, inherited),
            Need::Arguments(tuple) => {
                self.check_values(id, arguments::provided(tuple), declared, inherited)
            }
            Need::Extension(type_id, name) => {
                let mut present =
                    self.site.ancestors(id).flat_map(|id| &self.site.scopes[id].extensions);
                if !present.any(|identity| identity.type_id == type_id) {
                    let problem =
                        unmet(&format!("the extension `{name}`"), self.place(id, declared));
                    self.problems
                        .push(problem.with_help("register it on that scope or on one above it"));
                }
            }
            Need::Link(_) | Need::TypedLink(..) => {
                self.link_needs.push((id, need.clone(), self.place(id, declared)));
            }
        }
    }

    fn check_values(
        &mut self,
        id: ScopeId,
        names: impl IntoIterator<Item = &'static str>,
        declared: &Declared<'_>,
        inherited: &Inherited,
    ) {
        for name in names {
            if inherited.rules.keys().all(|key| key.name != name) {
                self.problems.push(missing(name, self.place(id, declared)));
            }
        }
    }
}

pub(super) fn unmet(need: &str, by: Place) -> Problem {
    Problem::error(format!("{}, needs {need}", by.who())).at(by)
}

fn missing(name: &str, by: Place) -> Problem {
    let (need, help) = describe(name);
    unmet(&need, by).with_help(help)
}

pub(super) fn explain(key: Key, why: Unresolved, by: Place) -> Option<Problem> {
    match why {
        Unresolved::Missing(other) => Some(missing(other.name, by)),
        Unresolved::Cycle(other) => {
            let (this, other) = (describe(key.name).0, describe(other.name).0);
            let problem =
                Problem::error(format!("{this} is computed from {other}, which depends on it"))
                    .at(by);
            Some(problem.with_help(
                "set one of them outright, or use `update` to derive from the inherited value",
            ))
        }
        Unresolved::Invalid(problem) => Some(problem.at(by)),
        Unresolved::Upstream => None,
    }
}
