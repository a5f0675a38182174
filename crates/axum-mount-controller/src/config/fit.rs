//! Matches environment variables to a type that does not tell serde its field names and types.
//!
//! For a flattened field, and for an untagged or internally tagged enum, serde buffers the input before
//! it knows the fields. A file's keys and values can be used as written. But the key of `APP_PER_PAGE=5`
//! may be `per_page` or `perPage`, and its value may be `5` or `"5"`. So the variables are added one at
//! a time. Each gets the spelling of the key that the type reads, and the first interpretation of the
//! value (a `Reading`) that the type accepts.

use std::collections::HashMap;

use ::config::{Value, ValueKind};

use super::{
    de_error::Why,
    entry::{Entry, Shape},
    names,
    node::{Reading, Slot, Taken},
    scalar::{items, lenient, literal},
    trial::{Reader, Trial, extent, is_below, present},
};

/// A map accepts every spelling of a key, so the combinations multiply in nested maps.
const MAX_SPELLINGS: usize = 64;

pub(super) fn fit(reader: Reader, slots: &mut [Slot<'_>]) -> Trial {
    let plain = reader.run_merging_aliases(slots);
    // A value needs no fitting if serde has asked for it as a specific type.
    let (direct, mut variables): (Vec<_>, Vec<_>) =
        (0..slots.len()).partition(|&at| slots[at].taken.get() == Taken::Yes);
    variables.retain(|&at| slots[at].entry.text().is_some());
    if variables.iter().all(|&at| slots[at].blind_from.get().is_none()) {
        return plain;
    }
    let index = Index::of(slots);
    for &at in &variables {
        present(slots, at, None, Reading::Omitted);
        if !matches!(slots[at].entry.shape, Shape::Table) {
            for &other in index.below(&slots[at].keys) {
                if slots[other].rank < slots[at].rank {
                    slots[other].overrider = Some(at);
                }
            }
        }
    }
    // If all keys of a table are overridden, hide the table too: an enum rejects an empty table.
    for at in (0..slots.len()).rev() {
        let is_inner =
            |slot: &&Slot<'_>| slot.rank == slots[at].rank && is_below(slot, &slots[at].keys);
        let inner = slots[at + 1..].iter().take_while(is_inner).map(|slot| slot.overrider);
        let first = inner.reduce(|first, next| next.and(first)).flatten();
        slots[at].overrider = slots[at].overrider.or(first);
    }
    variables.retain(|&at| {
        !fit_apart(reader, slots, at, &[&direct[..], &index.around(&slots[at].keys)].concat())
    });
    // serde stops at a missing field and never reads the later fields, so each may need another round.
    let mut refused = Vec::new();
    for _ in 0..variables.len() * 2 {
        let before = slots.to_vec();
        reader.run_merging_aliases(slots);
        refused = Vec::from_iter(
            variables.iter().filter_map(|&at| Some((at, fit_one(reader, slots, at)?))),
        );
        if before.iter().zip(&*slots).all(|(a, b)| a.keys == b.keys && a.reading == b.reading) {
            break;
        }
    }
    refused.into_iter().for_each(|(at, reading)| present(slots, at, None, reading));
    // serde also stops at a bad value. The variables for later fields must not be blamed for that error.
    let (fitted, without) = (reader.run_merging_aliases(slots), slots.to_vec());
    for at in variables.into_iter().filter(|&at| without[at].reading == Reading::Omitted) {
        present(slots, at, None, Reading::Written);
        slots[at].is_unnoticed = true;
    }
    let whole = reader.run_merging_aliases(slots);
    if whole.result.is_err() && fitted.result.is_err_and(|it| !matches!(it.why, Why::Missing(_))) {
        slots.clone_from_slice(&without);
        return reader.run(slots);
    }
    whole
}

/// Slot indexes by key path, ignoring case and punctuation: first the slots at the path, then the slots
/// at or below it.
struct Index(HashMap<Vec<String>, [Vec<usize>; 2]>);

impl Index {
    fn of(slots: &[Slot<'_>]) -> Self {
        let mut index = HashMap::<_, [Vec<usize>; 2]>::new();
        for (at, slot) in slots.iter().enumerate() {
            for depth in 1..=slot.keys.len() {
                let [exact, below] = index.entry(Self::key(&slot.keys[..depth])).or_default();
                exact.extend((depth == slot.keys.len()).then_some(at));
                below.push(at);
            }
        }
        Self(index)
    }

    fn key(keys: &[String]) -> Vec<String> {
        keys.iter().map(|key| names::letters(key).collect()).collect()
    }

    /// The slots at and below `keys`.
    fn below(&self, keys: &[String]) -> &[usize] {
        &self.0[&Self::key(keys)][1]
    }

    /// The slots at and below `keys`, and the slots of their parent tables.
    fn around(&self, keys: &[String]) -> Vec<usize> {
        let tables = (1..keys.len()).flat_map(|depth| &self.0[&Self::key(&keys[..depth])][0]);
        tables.chain(self.below(keys)).copied().collect()
    }
}

/// Fits a variable using only the slots in `context`, so that the time does not grow with the number of
/// other slots. Returns whether that succeeded. It works for a field of a struct, but not for a field of
/// an enum, whose variant depends on the other slots.
fn fit_apart(reader: Reader, slots: &mut [Slot<'_>], at: usize, context: &[usize]) -> bool {
    let mut places = Vec::from_iter(context.iter().copied().chain(at..at + extent(slots, at)));
    places.sort_unstable();
    places.dedup();
    let place_of = |at| places.binary_search(&at).ok();
    let few = places
        .iter()
        .map(|&at| Slot { overrider: slots[at].overrider.and_then(place_of), ..slots[at].clone() });
    let (mut few, own) = (Vec::from_iter(few), places.partition_point(|&place| place < at));
    fit_one(reader, &mut few, own);
    let is_fitted = few[own].reading != Reading::Omitted
        && matches!(reader.run_with(&few, own, Reading::Probe).heard[..], [Why::Probed(_)]);
    if is_fitted {
        present(slots, at, Some(&few[own].keys), few[own].reading.clone());
    }
    is_fitted
}

/// Chooses a spelling and a reading for the variable at `at`. If the type rejects every reading, returns
/// the best reading and omits the variable, so that its error does not affect the fitting of the others.
fn fit_one(reader: Reader, slots: &mut [Slot<'_>], at: usize) -> Option<Reading> {
    let without = reader.run_with(slots, at, Reading::Omitted);
    let mut best = None;
    for keys in spellings(reader, slots, at, &without) {
        let mut tried = slots.to_vec();
        present(&mut tried, at, Some(&keys), Reading::Probe);
        let probe = reader.run_merging_aliases(&mut tried);
        if probe.probed().is_none() {
            continue;
        }
        let mut chosen = (None, Reading::Written);
        for (nth, reading) in readings(slots[at].entry).into_iter().enumerate() {
            let trial = reader.run_with(&tried, at, reading.clone());
            let is_harmless = trial.heard == without.heard && !trial.fails_like(&probe);
            let faults = faults(&trial, &probe).filter(|_| !is_harmless);
            if nth == 0 || faults < chosen.0 {
                chosen = (faults, reading);
            }
            if faults.is_none() {
                break;
            }
        }
        present(&mut tried, at, None, chosen.1);
        // A flattened map accepts any spelling. Only a struct field rejects a duplicate key, so give the
        // key twice to see whether this spelling is a field.
        tried[at].is_doubled = true;
        let is_field = reader.run(&tried).twice().is_some();
        tried[at].is_doubled = false;
        if is_field || best.is_none() {
            best = Some((
                tried,
                chosen.0.is_some_and(|(like_probe, refused, _)| like_probe || refused),
            ));
        }
        if is_field {
            break;
        }
    }
    let (tried, is_refused) = best?;
    slots.clone_from_slice(&tried);
    is_refused
        .then(|| present(slots, at, None, Reading::Omitted))
        .map(|()| tried[at].reading.clone())
}

/// Scores a reading: lower is better. `None` means that deserialization succeeded.
fn faults(trial: &Trial, probe: &Trial) -> Option<(bool, bool, usize)> {
    let is_refused = matches!(trial.result.as_ref().err()?.why, Why::Expected(_));
    // An untagged enum returns the same error for a missing field and for an invalid field, so count the
    // errors of its variants.
    let complaints =
        trial.heard.iter().filter(|why| !is_refused && !matches!(why, Why::Missing(_)));
    Some((trial.fails_like(probe), is_refused, complaints.count()))
}

/// The spellings of a variable's keys that the type may read, found one level at a time.
fn spellings(reader: Reader, slots: &[Slot<'_>], at: usize, without: &Trial) -> Vec<Vec<String>> {
    let slot = &slots[at];
    let mut found = vec![slot.keys.clone()];
    if slot.reading != Reading::Omitted {
        return found;
    }
    let mut probing = slots.to_vec();
    present(&mut probing, at, None, Reading::Probe);
    let with = reader.run(&probing);
    let mentioned = without.heard.iter().chain(&with.heard).flat_map(|why| match why {
        Why::Missing(field) => std::slice::from_ref(field),
        Why::UnknownField(_, names) => names,
        _ => &[],
    });
    let mentioned = Vec::from_iter(mentioned.copied());
    let variants = without.heard.iter().chain(&with.heard).flat_map(|why| match why {
        Why::UnknownVariant(names) => *names,
        _ => &[],
    });
    let variants = Vec::from_iter(variants.copied());
    for depth in probing[at].blind_from.get().unwrap_or(usize::MAX)..slot.keys.len() {
        let is_shown = |other: &Slot<'_>| other.reading != Reading::Omitted;
        let mut styles = names::styles(&slot.keys[depth]);
        let key = &slot.keys[depth];
        styles.extend(
            names::field(key, &mentioned)
                .or_else(|| names::variant(key, &variants))
                .map(String::from),
        );
        let is_last = depth + 1 == slot.keys.len();
        if !is_last
            && slots.iter().any(|it| {
                is_shown(it) && it.overrider.is_none() && is_below(it, &slot.keys[..=depth])
            })
        {
            // The variable joins an existing table, so this key needs no other spelling.
            continue;
        }
        let respelt = styles.iter().flat_map(|style| {
            found.iter().map(move |keys| {
                [&keys[..depth], std::slice::from_ref(style), &keys[depth + 1..]].concat()
            })
        });
        let is_noticed = |keys: &Vec<String>| {
            probing[at].keys = keys[..=depth].into();
            is_last || reader.run(&probing).probed().is_some()
        };
        found = respelt.filter(is_noticed).take(MAX_SPELLINGS).collect();
    }
    found
}

/// The possible interpretations of a variable's text, the most likely first.
fn readings(entry: &Entry) -> Vec<Reading> {
    let text = entry.text().unwrap_or_default();
    let as_text = |text: &str| Value::from(text);
    let as_boolean =
        |text: &str| Value::from(text.trim()).into_bool().map_or_else(|_| text.into(), Value::from);
    let ways: [&dyn Fn(&str) -> Value; 4] = [&literal, &as_text, &lenient, &as_boolean];
    let lists = items(text).into_iter().flat_map(|items| {
        ways.map(|way| Value::new(None, Vec::from_iter(items.iter().copied().map(way))))
    });
    let mut readings = match entry.shape {
        Shape::List | Shape::Table => vec![Reading::Written],
        Shape::Scalar(_) if text.is_empty() => vec![Reading::As(Value::new(None, ValueKind::Nil))],
        Shape::Scalar(_) => Vec::new(),
    };
    for reading in ways.map(|way| way(text)).into_iter().chain(lists).map(Reading::As) {
        if !readings.contains(&reading) {
            readings.push(reading);
        }
    }
    readings
}

/// The slots that were used or overridden in the last run. serde does not report whether it used a
/// buffered value, so a buffered key from a file counts as used.
pub(super) fn used<'a>(slots: &'a [Slot<'a>]) -> Vec<&'a Slot<'a>> {
    let (mut used, mut at) = (Vec::new(), 0);
    while let Some(slot) = slots.get(at) {
        let is_whole = slot.is_unnoticed || slot.reading != Reading::Written;
        let count = if is_whole { extent(slots, at) } else { 1 };
        let taken = slot.taken.get();
        if taken == Taken::Yes || (taken == Taken::Buffered && !slot.is_unnoticed) {
            used.extend(&slots[at..at + count]);
        }
        at += count;
    }
    used
}
