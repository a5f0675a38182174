//! Fitting variables to a type that does not say what it wants.
//!
//! For a flattened field, and for an enum that is untagged or tagged inside, serde buffers the input
//! before it knows the fields. A file's keys and values are right as they are, but `APP_PER_PAGE=5`
//! may be `per_page` or `perPage`, and `5` or `"5"`. So the variables are added one at a time, each
//! under the spelling at which the type notices it, and in the first reading that it accepts.

use std::collections::HashMap;

use ::config::{Value, ValueKind};

use super::{
    entry::{Entry, Shape},
    names,
    node::{Reading, Slot, Taken},
    refusal::Why,
    scalar::{items, lenient, literal},
    trial::{Reader, Trial, extent, is_below, present},
};

/// Maps take every spelling, so in nested ones the spellings multiply.
const MAX_SPELLINGS: usize = 64;

pub(super) fn fit(reader: Reader, slots: &mut [Slot<'_>]) -> Trial {
    let plain = reader.run_merging_aliases(slots);
    // A value that the type has asked for by its type needs no fitting.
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
    // A table whose keys are all overridden is hidden with them, as an enum refuses an empty table.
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
    // A missing field hides those that are read after it, so it may take a round for each.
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
    // A bad value hides the later fields too, so the variables for those must not be blamed for it.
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

/// The places of the slots, by the letters of their keys.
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

    /// Those, and the tables on the way to them.
    fn around(&self, keys: &[String]) -> Vec<usize> {
        let tables = (1..keys.len()).flat_map(|depth| &self.0[&Self::key(&keys[..depth])][0]);
        tables.chain(self.below(keys)).copied().collect()
    }
}

/// Fits a variable beside only the slots in `context`, so that the time does not grow with all the others.
/// That is enough for a field of a struct. It is not for one of an enum, whose variant depends on the rest.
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

/// If the type refuses every reading, the best is returned and the variable is left out, so that it
/// does not confuse the others.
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
        // A flattened map takes any spelling, also that of a field beside it.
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

/// Less for a better reading, and `None` for one with which the type is complete.
fn faults(trial: &Trial, probe: &Trial) -> Option<(bool, bool, usize)> {
    let is_refused = matches!(trial.result.as_ref().err()?.why, Why::Expected(_));
    // An untagged enum ends in the same error whether it lacks a field or dislikes one.
    let complaints =
        trial.heard.iter().filter(|why| !is_refused && !matches!(why, Why::Missing(_)));
    Some((trial.fails_like(probe), is_refused, complaints.count()))
}

/// The ways to spell a variable's keys at which the type looks, found a level at a time.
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
            // It joins the table that is there already.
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

/// What a variable's text may mean, the likeliest first.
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

/// The slots that were used or overridden in the last run. Serde does not say whether it came back to a
/// value that it buffered, so a file's key counts as used then.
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
