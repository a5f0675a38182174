//! A scope's values: inheriting their rules, resolving them, and checking that needs are met.

use std::{rc::Rc, sync::Arc};

use rustc_hash::FxHashSet;

use super::{Builder, flatten::Flat};
use crate::{
    Problem, Versioning, arguments,
    declare::item::{Block, Item, Need},
    problem::Culprit,
    site::ScopeId,
    values::{Key, PlacedRule, Precedence, Resolver, Rules, Unresolved, any_volatile, describe},
};

/// What a scope hands down that requests never need.
#[derive(Clone, Default)]
pub(super) struct Inherited {
    rules: Rc<Rules>,
    /// The literal segments of the groups since the last scope that has a name.
    pub(super) words: Vec<String>,
    /// The declarations that controllers have made at this very prefix.
    pub(super) placed: Rc<FxHashSet<u64>>,
    pub(super) versioning: Option<(Versioning, Culprit)>,
}

/// A value that deferred declarations relied on, and the rules that it had then.
pub(super) struct Read {
    key: Key,
    rules: Vec<u64>,
    by: Culprit,
}

impl Inherited {
    fn rule_ids(&self, key: Key) -> Vec<u64> {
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
        items: &[Flat<'_>],
        above: &Inherited,
    ) -> Inherited {
        let mut own = Vec::from_iter(items.iter().filter_map(|flat| match flat.item {
            Item::Rule(rule) => Some((rule, flat)),
            _ => None,
        }));
        own.sort_by_key(|(rule, flat)| {
            (flat.source.strength(), rule.precedence == Precedence::Update)
        });
        let mut inherited = above.clone();
        for (rule, flat) in own {
            let rules = Rc::make_mut(&mut inherited.rules).entry(rule.key).or_default();
            // A controller that is in force above is not applied again.
            if rules.iter().all(|placed| placed.stamp.id != flat.stamp.id) {
                let origin = self.add_origin(id, &flat.source.author, true);
                self.site.by_value.entry(rule.key.id).or_default().insert(id);
                rules.push(PlacedRule { rule: rule.clone(), stamp: flat.stamp, origin });
            }
        }
        inherited
    }

    /// Runs the next round of deferred declarations, and returns what each turned into.
    pub(super) fn run_deferred(
        &mut self,
        id: ScopeId,
        pending: &[&Flat<'_>],
        inherited: &Inherited,
        reads: &mut Vec<Read>,
    ) -> Vec<(u64, Block)> {
        let pending = pending.iter().filter_map(|flat| match flat.item {
            Item::Deferred(deferred) => Some((deferred, *flat)),
            _ => None,
        });
        let early = pending.clone().any(|(deferred, _)| deferred.early);
        let mut blocks = Vec::new();
        for (deferred, flat) in pending.filter(|(deferred, _)| deferred.early == early) {
            let by = self.culprit(id, flat);
            let mut resolver =
                Resolver::new(&inherited.rules, None, &self.site.scopes[id].namespace);
            let block = match resolver.resolve(deferred.key) {
                Ok(value) => (deferred.declare)(&*value),
                Err(why) => {
                    self.problems.extend(explain(deferred.key, why, by.clone()));
                    Block::default()
                }
            };
            let read = |key| Read { key, rules: inherited.rule_ids(key), by: by.clone() };
            reads.extend(resolver.keys_read().map(read));
            blocks.push((flat.stamp.id, block));
        }
        blocks
    }

    pub(super) fn resolve_values(
        &mut self,
        id: ScopeId,
        inherited: &Inherited,
        above: &Inherited,
        reads: Vec<Read>,
    ) {
        for Read { key, by, .. } in
            reads.into_iter().filter(|read| read.rules != inherited.rule_ids(read.key))
        {
            let what =
                format!("{} changes after declarations were made from it", describe(key.name).0);
            let help = "set it outside the blocks that wait for a setting";
            self.problems.push(Problem::new(what, by).help(help));
        }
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
        let values = resolver.resolve_all();
        for (placed, why) in resolver.failures {
            let declared_in = self.site.origins[placed.origin.0].scope;
            let owner = self.site.scopes[declared_in].owner.as_deref();
            let by = self.site.culprit(declared_in, owner, placed.stamp.at);
            self.problems.extend(explain(placed.rule.key, why, by));
        }
        self.site.scopes[id].values = Arc::new(values);
    }

    pub(super) fn check_need(
        &mut self,
        id: ScopeId,
        need: &Need,
        flat: &Flat<'_>,
        inherited: &Inherited,
    ) {
        match *need {
            Need::Value(key) => self.check_values(id, [key.name], flat, inherited),
            Need::Arguments(tuple) => {
                self.check_values(id, arguments::provided(tuple), flat, inherited)
            }
            Need::Extension(type_id, name) => {
                let mut present =
                    self.site.ancestors(id).flat_map(|id| &self.site.scopes[id].extensions);
                if !present.any(|identity| identity.type_id == type_id) {
                    let problem = unmet(&format!("the extension `{name}`"), self.culprit(id, flat));
                    self.problems
                        .push(problem.help("register it on that scope or on one above it"));
                }
            }
            Need::Link(_) | Need::TypedLink(..) => {
                self.link_needs.push((id, need.clone(), self.culprit(id, flat)));
            }
        }
    }

    fn check_values(
        &mut self,
        id: ScopeId,
        names: impl IntoIterator<Item = &'static str>,
        flat: &Flat<'_>,
        inherited: &Inherited,
    ) {
        for name in names {
            if inherited.rules.keys().all(|key| key.name != name) {
                self.problems.push(missing(name, self.culprit(id, flat)));
            }
        }
    }
}

pub(super) fn unmet(need: &str, by: Culprit) -> Problem {
    Problem::new(format!("{}, needs {need}", by.who), by)
}

fn missing(name: &str, by: Culprit) -> Problem {
    let (need, help) = describe(name);
    unmet(&need, by).help(help)
}

fn explain(key: Key, why: Unresolved, by: Culprit) -> Option<Problem> {
    match why {
        Unresolved::Missing(other) => Some(missing(other.name, by)),
        Unresolved::Cycle(other) => {
            let (this, other) = (describe(key.name).0, describe(other.name).0);
            let problem =
                Problem::new(format!("{this} is computed from {other}, which depends on it"), by);
            Some(problem.help(
                "set one of them outright, or use `update` to derive from the inherited value",
            ))
        }
        Unresolved::Invalid(text) => Some(Problem::from_lines(&text, by)),
        Unresolved::Upstream => None,
    }
}
