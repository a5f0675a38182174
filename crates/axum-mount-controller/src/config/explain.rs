//! Turns a deserialization error into a problem that names the source and the key, but not the value.

use axum_mount_core::Problem;

use super::{
    de_error::{DeError, Why},
    entry::{Shape, dotted},
    node::{Reading, Slot, Taken},
    trial::Reader,
};

pub(super) fn explain(
    (setting, reader): (&str, Reader),
    slots: &[Slot<'_>],
    error: &DeError,
) -> Problem {
    let (keys, below) = error.place.clone().unwrap_or_default();
    if let Why::Missing(field) = error.why {
        let key = dotted(&[&keys[..], &[field.into()]].concat());
        return Problem::error(format!(
            "the configuration has no key `{key}`, which `{setting}` needs"
        ))
        .with_help("add it, or give the field a `#[serde(default)]`");
    }
    let suspects = Vec::from_iter(suspects(reader, slots, error, &below).map(|at| &slots[at]));
    let mut origins = Vec::from_iter(suspects.iter().map(|slot| &*slot.entry.origin));
    origins.dedup();
    let source = if origins.is_empty() { "the configuration".into() } else { origins.join(", ") };
    let place = match suspects[..] {
        [only] if only.taken.get() == Taken::Buffered => dotted(&only.keys),
        _ if keys.is_empty() => {
            Vec::from_iter(suspects.iter().map(|it| dotted(&it.keys))).join("` or `")
        }
        _ => dotted(&keys),
    };
    let place = if place.is_empty() { source } else { format!("{source}: the key `{place}`") };
    let why = match &error.why {
        Why::Custom(message) => without_values(message, below.iter().map(|&at| &slots[at])),
        _ => error.to_string(),
    };
    let section = suspects.first().filter(|slot| {
        matches!(error.why, Why::UnknownField(..)) && slot.entry.has_table_at(slot.start)
    });
    let help = match section.and_then(|slot| Some((slot.entry.scope(slot.start)?, slot))) {
        Some((scope, slot)) if keys.len() == 1 => format!(
            "correct it there; if it is a scope, write `[mount.\"{scope}.{}\"]`",
            slot.keys[0]
        ),
        _ => "correct it there".into(),
    };
    let help = suspects.iter().find_map(|slot| slot.entry.help_with_kubernetes()).unwrap_or(help);
    Problem::error(format!("{place} does not fit `{setting}`: {why}")).with_help(help)
}

/// The slots that may have caused the error. serde does not report which buffered value failed, so the
/// type is deserialized again without each value in turn.
fn suspects(
    reader: Reader,
    slots: &[Slot<'_>],
    error: &DeError,
    below: &[usize],
) -> impl Iterator<Item = usize> {
    let mut suspects = below.to_vec();
    let mut narrow = |keep: &dyn Fn(usize) -> bool| {
        let kept = Vec::from_iter(suspects.iter().copied().filter(|&at| keep(at)));
        if !kept.is_empty() {
            suspects = kept;
        }
    };
    let entry = |at: usize| slots[at].entry;
    narrow(&|at| entry(at).text().is_some() || matches!(entry(at).shape, Shape::Scalar(_)));
    // Of several values for one key, only the last counts.
    narrow(&|at| {
        let overrides = |other: &Slot<'_>| other.rank > slots[at].rank;
        let depth = error.place.as_ref().map_or(0, |(keys, _)| keys.len());
        !below.iter().any(|&other| slots[other].keys.len() == depth && overrides(&slots[other]))
    });
    narrow(&|at| slots[at].taken.get() == Taken::Buffered);
    if below.iter().any(|&at| slots[at].taken.get() == Taken::Buffered) {
        let without =
            |at| reader.run_with(slots, at, Reading::Omitted).result.err().map(|it| it.why);
        let wanted = |at| reader.run_with(slots, at, Reading::Probe).probed().map(String::from);
        narrow(&|at| without(at).as_ref() != Some(&error.why));
        narrow(&|at| wanted(at).map(Why::Expected).as_ref() == Some(&error.why));
        narrow(&|at| !matches!(without(at), Some(Why::Missing(_))));
    }
    suspects.into_iter()
}

/// Keeps configuration values out of a custom error message, which often quotes the rejected value.
fn without_values<'a>(message: &str, slots: impl Iterator<Item = &'a Slot<'a>>) -> String {
    let words = |text: &str| {
        let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        Vec::from_iter(words.map(str::to_lowercase))
    };
    let values = Vec::from_iter(slots.filter_map(|slot| match &slot.entry.shape {
        Shape::Scalar(value) => Some(value.to_string()).filter(|text| !text.is_empty()),
        _ => None,
    }));
    let is_safe = |text: &String| {
        let said = words(text);
        let repeats = |value: &String| {
            text.contains(value) || words(value).iter().any(|word| said.contains(word))
        };
        !values.iter().any(repeats)
    };
    let expected = message.rsplit_once(", expected ").map(|(_, what)| format!("expected {what}"));
    let whole = Some(message.to_owned()).filter(|text| !text.contains(['"', '\'', '`', '\n']));
    expected.or(whole).filter(is_safe).unwrap_or_else(|| "its type refuses the value".into())
}
