//! Saying what is wrong with a value without repeating it.

use ::config::{ConfigError, Value, ValueKind};
use axum_mount_core::internal::Mistake;

/// What is wrong, and on a second line the fix.
pub(super) fn explain(setting: &str, error: &ConfigError, merged: &Value) -> Mistake {
    let (key, cause) = match error {
        ConfigError::NotFound(key) => {
            return Mistake::new(
                format!("the configuration has no key `{key}`, which `{setting}` needs"),
                "add it, or give the field a `#[serde(default)]`",
            );
        }
        ConfigError::At { key, error, .. } => (key.as_deref(), &**error),
        ConfigError::Type { key, .. } => (key.as_deref(), error),
        _ => (None, error),
    };
    let value = key.and_then(|key| find(merged, key));
    let source = value.and_then(Value::origin).unwrap_or("the configuration");
    let place = key.map_or(source.to_owned(), |key| format!("{source}: the key `{key}`"));
    let why = match cause {
        ConfigError::Type { expected, .. } => format!("expected {expected}"),
        _ => without_value(&cause.to_string(), value),
    };
    Mistake::new(format!("{place} does not fit `{setting}`: {why}"), "correct it there")
}

/// Serde's messages, and those of users' types, tend to quote what they refuse.
fn without_value(message: &str, value: Option<&Value>) -> String {
    let text = value.map(ToString::to_string).filter(|text| !text.is_empty());
    if message.starts_with("unknown field") {
        message.to_owned()
    } else if let Some((name, _)) = message.split_once(" does not have variant") {
        format!("expected a variant of the {name}")
    } else if let Some((_, expected)) = message.rsplit_once(", expected ") {
        format!("expected {expected}")
    } else if message.contains(['"', '\'', '`', '\n'])
        || text.is_none_or(|text| message.contains(&text))
    {
        "its type refuses the value".to_owned()
    } else {
        message.to_owned()
    }
}

/// `key` is like `db.hosts[0]`.
fn find<'a>(root: &'a Value, key: &str) -> Option<&'a Value> {
    key.split(['.', '[', ']']).filter(|step| !step.is_empty()).try_fold(root, |value, step| {
        match &value.kind {
            ValueKind::Table(table) => table.get(step),
            ValueKind::Array(items) => items.get(step.parse::<usize>().ok()?),
            _ => None,
        }
    })
}
