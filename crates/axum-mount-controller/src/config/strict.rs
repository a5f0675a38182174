//! Refusing what the configuration crate would quietly turn into an integer: `2.5`, or `true`.

use ::config::{ConfigError, Value, ValueKind};
use serde::de::DeserializeOwned;

pub(super) fn deserialize<T: DeserializeOwned>(root: &Value) -> Result<T, ConfigError> {
    let value = T::deserialize(root.clone())?;
    // Only `T` knows which of its fields are integers, and it tells by refusing something else.
    for nth in 0.. {
        let mut probe = root.clone();
        let mut suspects = Vec::new();
        find_suspects(&mut probe, &mut suspects);
        let Some(suspect) = suspects.into_iter().nth(nth) else { break };
        suspect.kind = ValueKind::String("?".into());
        if let Err(error @ ConfigError::Type { expected: "an integer", .. }) = T::deserialize(probe)
        {
            return Err(error);
        }
    }
    Ok(value)
}

fn find_suspects<'a>(value: &'a mut Value, found: &mut Vec<&'a mut Value>) {
    let is_suspect = match &value.kind {
        ValueKind::Float(_) | ValueKind::Boolean(_) => true,
        ValueKind::String(text) => {
            text.parse::<i128>().is_err() && value.clone().into_int().is_ok()
        }
        _ => false,
    };
    if is_suspect {
        return found.push(value);
    }
    match &mut value.kind {
        ValueKind::Table(table) => table.values_mut().for_each(|value| find_suspects(value, found)),
        ValueKind::Array(items) => items.iter_mut().for_each(|value| find_suspects(value, found)),
        _ => {}
    }
}
