//! Declarations that wait for a setting's final value.

use std::panic::Location;

use rustc_hash::FxHashMap;

use super::{
    Builder,
    flatten::Declared,
    inherit::{Inherited, explain},
};
use crate::{
    base::{DeclarationId, Place, Problem, ScopeId, names::describe},
    declare::{
        item::{Block, Item},
        values::{Key, Resolver},
    },
};

/// A value that deferred declarations relied on, and the rules that it had then.
pub(super) struct Reliance {
    key: Key,
    rules: Vec<DeclarationId>,
    by: Place,
}

/// The ids of what deferred blocks have declared: by the block, the line, and a count on that line.
///
/// A controller's block runs again in each scope that inherits the controller. Reusing the ids lets
/// the builder recognise declarations that are already in force, as it does for the rest of the
/// controller.
#[derive(Default)]
pub(super) struct Ids(FxHashMap<(DeclarationId, &'static Location<'static>, usize), DeclarationId>);

impl Ids {
    fn expand(&mut self, deferred: DeclarationId, declare: impl FnOnce() -> Block) -> Block {
        let start = DeclarationId::new();
        let mut block = declare();
        let mut counts = FxHashMap::<_, usize>::default();
        let mut renamed = FxHashMap::default();
        // Older ids belong to controllers that the block has captured.
        block.each_stamp(&mut |stamp| {
            if stamp.id > start {
                stamp.id = *renamed.entry(stamp.id).or_insert_with(|| {
                    let count = counts.entry(stamp.at).or_default();
                    *count += 1;
                    *self.0.entry((deferred, stamp.at, *count)).or_insert(stamp.id)
                });
            }
        });
        block
    }
}

impl Builder {
    /// Runs the next round of deferred declarations, and returns what each turned into.
    pub(super) fn run_deferred(
        &mut self,
        id: ScopeId,
        pending: &[&Declared<'_>],
        inherited: &Inherited,
        reliances: &mut Vec<Reliance>,
    ) -> Vec<(DeclarationId, Block)> {
        let pending = pending.iter().filter_map(|declared| match declared.item {
            Item::Deferred(deferred) => Some((deferred, *declared)),
            _ => None,
        });
        let early = pending.clone().any(|(deferred, _)| deferred.early);
        let mut blocks = Vec::new();
        for (deferred, declared) in pending.filter(|(deferred, _)| deferred.early == early) {
            let key = self.key(id, declared);
            if let Some(block) = self.once.deferred.get(&key) {
                blocks.push((declared.stamp.id, block.clone()));
                continue;
            }
            let by = self.place(id, declared);
            let mut resolver =
                Resolver::new(&inherited.rules, None, &self.site.scopes[id].namespace);
            let block = match resolver.resolve(deferred.key) {
                Ok(value) => {
                    self.deferred_ids.expand(declared.stamp.id, || (deferred.declare)(&*value))
                }
                Err(why) => {
                    self.problems.extend(explain(deferred.key, why, by.clone()));
                    Block::default()
                }
            };
            let rely = |key| Reliance { key, rules: inherited.rule_ids(key), by: by.clone() };
            reliances.extend(resolver.keys_read().map(rely));
            self.once.deferred.insert(key, block.clone());
            blocks.push((declared.stamp.id, block));
        }
        blocks
    }

    pub(super) fn check_reliances(&mut self, reliances: Vec<Reliance>, inherited: &Inherited) {
        for Reliance { key, rules, by } in reliances {
            if rules != inherited.rule_ids(key) {
                let value = describe(key.name).0;
                let what = format!("{value} changes after declarations were made from it");
                let help = "set it outside the blocks that wait for a setting";
                self.problems.push(Problem::error(what).at(by).with_help(help));
            }
        }
    }
}
