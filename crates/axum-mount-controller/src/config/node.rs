//! All the values that the sources have for one key.
//!
//! The values are merged during deserialization, because only the type knows that `per-page` in a file
//! and `APP_PER_PAGE` are the same key. A later value replaces an earlier value, and tables merge key by
//! key.

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
};

use ::config::Value;

use super::{
    de_error::{DeError, Why},
    entry::{Entry, Shape, index, is_index},
    names,
    sections::Rank,
};

/// An entry that applies to the scope, and how it is being presented to the type.
#[derive(Clone)]
pub(super) struct Slot<'a> {
    pub(super) entry: &'a Entry,
    pub(super) rank: Rank,
    /// How many of the entry's keys name its section.
    pub(super) start: usize,
    /// The entry's keys without those of its section, perhaps spelt another way.
    pub(super) keys: Vec<String>,
    pub(super) reading: Reading,
    /// The index of a variable's slot that overrides this slot. While that variable is omitted, this
    /// slot is omitted too.
    pub(super) overrider: Option<usize>,
    /// Whether to pass the key twice. A struct rejects a duplicate key and a map does not.
    pub(super) is_doubled: bool,
    /// Whether this is a variable that the type does not read under any spelling.
    pub(super) is_unnoticed: bool,
    pub(super) taken: Cell<Taken>,
    /// The depth from which serde has stopped naming the fields or the type that it expects.
    pub(super) blind_from: Cell<Option<usize>>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Reading {
    Written,
    /// The value to pass when serde does not ask for a specific type.
    As(Value),
    Omitted,
    /// A value that no type accepts. An error then proves that the type reads this key.
    Probe,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Taken {
    No,
    /// Used, or overridden.
    Yes,
    /// serde has buffered the value, and may or may not have used it.
    Buffered,
}

impl<'a> Slot<'a> {
    pub(super) fn new(entry: &'a Entry, rank: Rank, start: usize) -> Self {
        let (keys, reading) = (entry.keys[start..].into(), Reading::Written);
        let (taken, blind_from) = (Cell::new(Taken::No), Cell::new(None));
        Self {
            entry,
            rank,
            start,
            keys,
            reading,
            overrider: None,
            is_doubled: false,
            is_unnoticed: false,
            taken,
            blind_from,
        }
    }

    pub(super) fn written(&self) -> &'a [String] {
        &self.entry.keys[self.start..]
    }

    pub(super) fn is_loose(&self, depth: usize) -> bool {
        self.entry.is_loose(self.start + depth)
    }
}

/// The key path and the field names of each struct that serde has asked for.
pub(super) type Structs = RefCell<Vec<(Vec<String>, &'static [&'static str])>>;

#[derive(Clone)]
pub(super) struct Node<'a> {
    pub(super) keys: Vec<String>,
    /// The slots at and below the key, lowest rank first, each with its index among all slots.
    pub(super) slots: Vec<(usize, &'a Slot<'a>)>,
    pub(super) structs: &'a Structs,
}

impl<'a> Node<'a> {
    fn all(&self) -> impl DoubleEndedIterator<Item = &'a Slot<'a>> + Clone {
        self.slots.iter().map(|&(_, slot)| slot)
    }

    fn ends_here(&self, slot: &Slot<'_>) -> bool {
        slot.keys.len() == self.keys.len()
    }

    /// The last value for this very key, unless a later source has keys below it.
    pub(super) fn last(&self) -> Option<&'a Slot<'a>> {
        let last = self.all().rfind(|slot| self.ends_here(slot))?;
        self.all().all(|slot| slot.rank <= last.rank).then_some(last)
    }

    /// The last value, if it is a single value: not a list or a table, and with no later keys below it.
    pub(super) fn lone(&self) -> Option<&'a Slot<'a>> {
        let last = self.all().next_back().filter(|slot| self.ends_here(slot))?;
        let is_scalar = matches!(last.entry.shape, Shape::Scalar(_));
        (is_scalar || matches!(last.reading, Reading::As(_))).then_some(last)
    }

    /// Marks `winner` as taken, and the slots of lower rank as overridden.
    pub(super) fn take(&self, winner: &Slot<'_>, how: Taken) -> Result<(), DeError> {
        for slot in self.all() {
            if slot.rank < winner.rank {
                slot.taken.set(Taken::Yes);
            } else if slot.entry.origin == winner.entry.origin && !self.ends_here(slot) {
                slot.taken.set(how);
            } else if self.ends_here(slot) && !std::ptr::eq(slot.entry, winner.entry) {
                return Err(DeError::expected("one value, and it is given under two names"));
            }
        }
        winner.taken.set(how);
        Ok(())
    }

    pub(super) fn mark_blind(&self) {
        let depth = self.keys.len();
        for slot in self.all() {
            slot.blind_from.set(Some(slot.blind_from.get().map_or(depth, |from| from.min(depth))));
        }
    }

    pub(super) fn is_list(&self) -> bool {
        let last = self.all().rfind(|slot| self.ends_here(slot));
        last.is_some_and(|last| matches!(last.entry.shape, Shape::List))
    }

    /// The slots below this key, less those that a later list or value has replaced.
    fn members(&self) -> Vec<(usize, &'a Slot<'a>)> {
        let replaces =
            |slot: &&Slot<'_>| self.ends_here(slot) && !matches!(slot.entry.shape, Shape::Table);
        let cut = self.all().rfind(replaces).map(|slot| slot.rank);
        let mut members = self.slots.clone();
        members.retain(|(_, slot)| {
            let is_replaced = cut.is_some_and(|cut| slot.rank < cut);
            let is_opening = self.ends_here(slot) && !matches!(slot.entry.shape, Shape::Scalar(_));
            if is_replaced || is_opening {
                slot.taken.set(if is_replaced { Taken::Yes } else { Taken::Buffered });
            }
            !is_replaced && !self.ends_here(slot)
        });
        members
    }

    fn group(&self, members: impl Iterator<Item = (String, (usize, &'a Slot<'a>))>) -> Vec<Self> {
        let (mut children, mut places) = (Vec::new(), HashMap::new());
        for (key, member) in members {
            let place = *places.entry(key).or_insert_with_key(|key: &String| {
                let keys = [&self.keys[..], std::slice::from_ref(key)].concat();
                children.push(Self { keys, slots: Vec::new(), structs: self.structs });
                children.len() - 1
            });
            children[place].slots.push(member);
        }
        children
    }

    /// The table's members. A key from a variable's name becomes the field or variant that `declared`
    /// finds, or else a matching key of another source.
    pub(super) fn children(&self, declared: impl Fn(&str) -> Option<&'static str>) -> Vec<Self> {
        let (depth, mut members) = (self.keys.len(), self.members());
        members.retain(|(_, slot)| !is_index(&slot.keys[depth]));
        let spelt = members.iter().map(|&(_, slot)| slot);
        let exact = spelt.clone().filter(|slot| !slot.is_loose(depth));
        let respelt = spelt.filter(|slot| slot.keys[depth] != slot.written()[depth]);
        let mut known = HashMap::<String, Vec<&str>>::new();
        for key in exact.chain(respelt).map(|slot| &*slot.keys[depth]) {
            known.entry(names::letters(key).collect()).or_default().push(key);
        }
        let of_another = |key: &str| {
            names::key(key, known.get(&String::from_iter(names::letters(key)))?.iter().copied())
        };
        let mut children = self.group(members.iter().map(|&(at, slot)| {
            let key = &*slot.keys[depth];
            let meant = || declared(key).or_else(|| of_another(key));
            (slot.is_loose(depth).then(meant).flatten().unwrap_or(key).to_owned(), (at, slot))
        }));
        let doubled = children.iter().find(|child| child.last().is_some_and(|it| it.is_doubled));
        children.extend(doubled.cloned());
        children
    }

    /// The list's items, if all the keys below are numbers.
    pub(super) fn items(&self) -> Option<Vec<Self>> {
        let numbered = |(at, slot): (usize, &'a Slot<'a>)| {
            Some((index(&slot.keys[self.keys.len()])?, (at, slot)))
        };
        let mut members = self.members().into_iter().map(numbered).collect::<Option<Vec<_>>>()?;
        members.sort_by_key(|&(index, _)| index);
        Some(self.group(members.into_iter().map(|(index, member)| (format!("[{index}]"), member))))
    }

    /// The key that names an enum's variant. A later source's variant replaces an earlier source's
    /// variant.
    pub(super) fn chosen(&self, variants: &'static [&'static str]) -> Result<Self, DeError> {
        let rank = |child: &Self| child.all().map(|slot| slot.rank).max();
        let mut children = self.children(|key| names::variant(key, variants));
        children.sort_by_key(rank);
        let chosen = children.pop().ok_or(Why::UnknownVariant(variants))?;
        if children.iter().any(|other| rank(other) == rank(&chosen)) {
            return Err(DeError::expected("one variant, and it has several"));
        }
        children.iter().flat_map(Self::all).for_each(|slot| slot.taken.set(Taken::Yes));
        Ok(chosen)
    }

    pub(super) fn key(&self) -> &str {
        self.keys.last().map_or("", String::as_str)
    }

    /// Whether the key occurs only in the names of variables, so that its exact spelling is unknown.
    pub(super) fn is_loose(&self) -> bool {
        self.all().all(|slot| slot.is_loose(self.keys.len() - 1))
    }

    /// Records this key as the place of an error, unless a deeper key is recorded already.
    pub(super) fn locate<T>(&self, result: Result<T, DeError>) -> Result<T, DeError> {
        result.map_err(|mut error| {
            let slots = self.slots.iter().map(|&(at, _)| at);
            error.place.get_or_insert_with(|| (self.keys.clone(), slots.collect()));
            error
        })
    }
}
