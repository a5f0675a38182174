//! Fitting variables to a type that does not say what it wants.
//!
//! For a flattened field, and for an enum that is untagged or tagged inside, serde buffers the input
//! before it knows the fields. A file's keys and values are right as they are, but `APP_PER_PAGE=5`
//! may be `per_page` or `perPage`, and `5` or `"5"`. So the variables are added one at a time, each
//! under the spelling at which the type notices it, and in the first reading that it accepts.

use ::config::{Value, ValueKind};

use super::{
    entry::{Entry, Shape},
    names,
    node::{Reading, Slot, Taken},
    refusal::Why,
    scalar::{items, lenient, literal},
    trial::{Reader, Trial, extent, present},
};

/// The spellings of a name multiply with its depth.
const MAX_SPELLINGS: usize = 512;

pub(super) fn fit(reader: Reader, slots: &mut [Slot<'_>]) -> Trial {
    let plain = reader.run_merging_aliases(slots);
    let variables = Vec::from_iter((0..slots.len()).filter(|&at| slots[at].entry.text().is_some()));
    if variables.iter().all(|&at| slots[at].blind_from.get().is_none()) {
        return plain;
    }
    variables.iter().for_each(|&at| present(slots, at, None, Reading::Omitted));
    // A missing field hides those that are read after it, so it may take a round for each.
    for _ in 0..=variables.len() {
        let before = slots.to_vec();
        variables.iter().for_each(|&at| fit_one(reader, slots, at));
        if before.iter().zip(&*slots).all(|(a, b)| a.keys == b.keys && a.reading == b.reading) {
            break;
        }
    }
    // So does a bad value, for which those are not to be blamed.
    let fitted = reader.run_merging_aliases(slots);
    if fitted.result.as_ref().is_err_and(|it| matches!(it.why, Why::Expected(_))) {
        return fitted;
    }
    let without = slots.to_vec();
    for at in variables.into_iter().filter(|&at| without[at].reading == Reading::Omitted) {
        present(slots, at, None, Reading::Written);
    }
    let whole = reader.run_merging_aliases(slots);
    let is_custom = fitted.result.as_ref().is_err_and(|it| matches!(it.why, Why::Custom(_)));
    if whole.result.is_err() && is_custom && fitted.heard.len() == 1 {
        slots.clone_from_slice(&without);
        return reader.run(slots);
    }
    whole
}

fn fit_one(reader: Reader, slots: &mut [Slot<'_>], at: usize) {
    let mut probing = slots.to_vec();
    present(&mut probing, at, None, Reading::Probe);
    let first = reader.run_merging_aliases(&mut probing);
    let mut best = None;
    for keys in spellings(&probing[at], &reader.run(slots), &first) {
        let mut tried = slots.to_vec();
        present(&mut tried, at, Some(&keys), Reading::Probe);
        let probe = reader.run_merging_aliases(&mut tried);
        let Some(wanted) = probe.probed() else { continue };
        let reading = readings(slots[at].entry).into_iter().min_by_key(|reading| {
            let trial = reader.run_with(&tried, at, reading.clone());
            let count = |is: &dyn Fn(&&Why) -> bool| trial.heard.iter().filter(is).count();
            trial.result.is_err().then(|| {
                let about_it = count(&|why| matches!(why, Why::Expected(what) if what == wanted));
                let in_all = count(&|why| !matches!(why, Why::Missing(_)));
                (about_it, in_all, *reading != slots[at].reading)
            })
        });
        present(&mut tried, at, None, reading.unwrap_or(Reading::Written));
        // A flattened map takes any spelling, also that of a field beside it.
        tried[at].is_doubled = true;
        let is_field = reader.run(&tried).twice().is_some();
        tried[at].is_doubled = false;
        if is_field || best.is_none() {
            best = Some(tried);
        }
        if is_field {
            break;
        }
    }
    if let Some(best) = best {
        slots.clone_from_slice(&best);
    }
}

/// The ways to spell the slot's keys, starting with the one that it has.
fn spellings(slot: &Slot<'_>, without: &Trial, with: &Trial) -> Vec<Vec<String>> {
    let mentioned = Vec::from_iter(without.heard.iter().chain(&with.heard).flat_map(|why| match why {
        Why::Missing(field) => std::slice::from_ref(field),
        Why::UnknownField(_, names) | Why::UnknownVariant(names) => names,
        _ => &[],
    }).copied());
    let mut all = vec![slot.keys.clone()];
    for depth in slot.blind_from.get().unwrap_or(usize::MAX)..slot.keys.len() {
        let written = &slot.written()[depth];
        let mut others = names::styles(written);
        others.extend(names::field(written, &mentioned).map(String::from));
        others.retain(|other| *other != slot.keys[depth]);
        let respelt = Vec::from_iter(others.iter().flat_map(|other| {
            all.iter().cloned().map(move |mut keys| {
                keys[depth].clone_from(other);
                keys
            })
        }));
        all.extend(respelt);
        all.truncate(MAX_SPELLINGS);
    }
    all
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

/// The slots that were used or overridden in `trial`, which was the last to run.
pub(super) fn used<'a>(reader: Reader, slots: &'a [Slot<'a>], trial: &Trial) -> Vec<&'a Slot<'a>> {
    let mut used = Vec::new();
    for (at, slot) in slots.iter().enumerate() {
        let is_value = slot.entry.text().is_some() || matches!(slot.entry.shape, Shape::Scalar(_));
        let is_noticed = || {
            let probed = reader.run_with(slots, at, Reading::Probe);
            probed.result.is_err() || probed.heard.len() > trial.heard.len()
        };
        if slot.taken.get() == Taken::Yes
            || (slot.taken.get() == Taken::Buffered && is_value && is_noticed())
        {
            let count = if slot.reading == Reading::Written { 1 } else { extent(slots, at) };
            used.extend(&slots[at..at + count]);
        }
    }
    used
}
