//! Trial runs of a type's `Deserialize`. They reveal what serde has no API for, such as the type's
//! fields.

use std::{any::Any, sync::Arc};

use serde::de::DeserializeOwned;

use super::{
    de_error::{self, DeError, Why},
    entry::{Entry, Shape},
    names,
    node::{Node, Reading, Slot, Structs, Taken},
    sections::Rank,
};

/// How far [`Reader::keys`] looks, as a type may contain itself.
const MAX_DEPTH: usize = 4;

type Erased = Arc<dyn Any + Send + Sync>;

/// Deserializes one settings type, and erases the type of the result.
#[derive(Clone, Copy)]
pub(super) struct Reader(fn(Node<'_>) -> Result<Erased, DeError>);

pub(super) struct Trial {
    pub(super) result: Result<Erased, DeError>,
    /// Every error created during the run, including errors from which the type recovered.
    pub(super) heard: Vec<Why>,
    structs: Structs,
}

impl Reader {
    pub(super) fn of<T: DeserializeOwned + Send + Sync + 'static>() -> Self {
        Self(|node| Ok(Arc::new(T::deserialize(node)?)))
    }

    pub(super) fn run(self, slots: &[Slot<'_>]) -> Trial {
        slots.iter().for_each(|slot| slot.taken.set(Taken::No));
        let structs = Structs::default();
        let is_omitted = |at: usize| slots[at].reading == Reading::Omitted;
        let shown = slots.iter().enumerate();
        let shown =
            shown.filter(|(at, slot)| !is_omitted(*at) && !slot.overrider.is_some_and(is_omitted));
        let root = Node { keys: Vec::new(), slots: shown.collect(), structs: &structs };
        let (result, heard) = de_error::listen(|| root.locate(self.0(root.clone())));
        Trial { result, heard, structs }
    }

    /// Runs with one slot read in another way.
    pub(super) fn run_with(self, slots: &[Slot<'_>], at: usize, reading: Reading) -> Trial {
        let mut slots = slots.to_vec();
        present(&mut slots, at, None, reading);
        self.run(&slots)
    }

    /// The fields of the struct at `keys`, as far as the type tells them.
    pub(super) fn fields(self, keys: &[String]) -> Vec<&'static str> {
        let table =
            Entry { origin: "".into(), keys: keys.into(), shape: Shape::Table, variable: None };
        let trial = self.run(&[Slot::new(&table, Rank::default(), 0)]);
        let mut structs = trial.structs.into_inner().into_iter();
        structs.find(|(at, _)| at == keys).map_or(Vec::new(), |(_, fields)| fields.into())
    }

    /// The key paths of the fields of the struct at `above`, including nested fields.
    pub(super) fn keys(self, above: &[String]) -> Vec<Vec<String>> {
        let fields = if above.len() < MAX_DEPTH { self.fields(above) } else { Vec::new() };
        let keys = fields.into_iter().map(|field| [above, &[field.into()]].concat());
        keys.flat_map(|keys| self.keys(&keys).into_iter().chain([keys])).collect()
    }

    /// Like `run`, but if two keys turn out to be a field's name and its alias, merges them into one
    /// key.
    pub(super) fn run_merging_aliases(self, slots: &mut [Slot<'_>]) -> Trial {
        for _ in 0..slots.len() {
            let trial = self.run(slots);
            let twice = trial.twice().filter(|_| trial.result.is_err());
            let Some((field, alias)) = twice.and_then(|it| Some((it, self.alias(slots, it)?)))
            else {
                return trial;
            };
            for slot in slots.iter_mut().filter(|slot| is_below(slot, &alias)) {
                slot.keys[alias.len() - 1] = field.into();
            }
        }
        self.run(slots)
    }

    /// The innermost key without which `field` is no longer given twice.
    fn alias(self, slots: &[Slot<'_>], field: &'static str) -> Option<Vec<String>> {
        let shown = slots.iter().filter(|slot| slot.reading != Reading::Omitted);
        let mut keys = Vec::from_iter(
            shown
                .map(|slot| &slot.keys)
                .flat_map(|keys| (1..=keys.len()).map(|depth| &keys[..depth])),
        );
        keys.sort_by_key(|keys| (std::cmp::Reverse(keys.len()), *keys));
        keys.dedup();
        let is_alias = |keys: &&[String]| {
            let is_last = |name: &str| names::same_letters(name, &keys[keys.len() - 1]);
            let mut others = slots.to_vec();
            for slot in others.iter_mut().filter(|slot| is_below(slot, keys)) {
                slot.reading = Reading::Omitted;
            }
            let has_sibling = others.iter().any(|slot| {
                slot.reading != Reading::Omitted
                    && slot.keys.len() >= keys.len()
                    && is_below(slot, &keys[..keys.len() - 1])
            });
            if !has_sibling || is_last(field) {
                return false;
            }
            let trial = self.run(&others);
            let is_needed = |why: &Why| matches!(why, Why::Missing(name) if is_last(name));
            trial.twice() != Some(field) && !trial.heard.iter().any(is_needed)
        };
        keys.into_iter().find(is_alias).map(Vec::from)
    }
}

pub(super) fn is_below(slot: &Slot<'_>, keys: &[String]) -> bool {
    slot.keys.len() >= keys.len()
        && slot.keys.iter().zip(keys).all(|(a, b)| a == b || names::same_letters(a, b))
}

impl Trial {
    /// What the type expected in place of the probe, if it read the probe.
    pub(super) fn probed(&self) -> Option<&str> {
        self.heard.iter().find_map(|why| match why {
            Why::Probed(expected) => Some(&**expected),
            _ => None,
        })
    }

    /// Whether this run had the same errors as `probe`. If so, the type rejected the value that replaced
    /// the probe.
    pub(super) fn fails_like(&self, probe: &Self) -> bool {
        let alike = |(ours, theirs): (&Why, &Why)| match (ours, theirs) {
            (Why::Expected(ours), Why::Probed(theirs)) => ours == theirs,
            _ => ours == theirs,
        };
        self.heard.len() == probe.heard.len() && self.heard.iter().zip(&probe.heard).all(alike)
    }

    pub(super) fn twice(&self) -> Option<&'static str> {
        self.heard.iter().find_map(|why| match why {
            Why::Twice(field) => Some(*field),
            _ => None,
        })
    }
}

/// How many slots from `at` on hold one value: several for a variable that is a list or a table.
pub(super) fn extent(slots: &[Slot<'_>], at: usize) -> usize {
    let whole = slots[at].entry;
    let is_member = |slot: &&Slot<'_>| whole.text().is_some() && slot.entry.origin == whole.origin;
    1 + slots[at + 1..]
        .iter()
        .take_while(is_member)
        .take_while(|it| it.entry.text().is_none())
        .count()
}

/// Changes how a slot is read, and perhaps how its keys are spelt.
pub(super) fn present(
    slots: &mut [Slot<'_>],
    at: usize,
    keys: Option<&[String]>,
    reading: Reading,
) {
    let end = at + extent(slots, at);
    for slot in &mut slots[at..end] {
        slot.reading =
            if reading == Reading::Written { Reading::Written } else { Reading::Omitted };
        slot.keys
            .iter_mut()
            .zip(keys.unwrap_or_default())
            .for_each(|(old, new)| old.clone_from(new));
    }
    slots[at].reading = reading;
}
