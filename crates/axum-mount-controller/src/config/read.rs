//! Reading a source into entries.

use std::{ffi::OsStr, path::Path, sync::Arc};

use ::config::{FileFormat, Format, Value};
use axum_mount_core::{Problem, internal::Environments};

use super::entry::{Entry, Variable};

pub(super) fn file(path: &Path) -> Result<Vec<Entry>, Problem> {
    let name = path.display().to_string();
    let bytes = std::fs::read(path).map_err(|error| {
        Problem::error(format!("cannot read {name}: {error}"))
            .with_help("create it, or add it with `optional_file`")
    })?;
    let text = decode(&bytes)
        .map_err(|what| Problem::error(format!("{name} {what}")).with_help("save it as UTF-8"))?;
    let table = FileFormat::Toml.parse(None, &text.replace("\r\n", "\n")).map_err(|error| {
        // The parser quotes the offending line in a margin, and that line may hold a secret.
        let report = error.to_string();
        let quoted = |line: &&str| {
            line.trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit()).starts_with('|')
        };
        let why = Vec::from_iter(report.lines().filter(|line| !quoted(line))).join(": ");
        Problem::error(format!("{name}: {why}"))
    })?;
    let mut entries = Vec::new();
    Entry::push_all(&mut entries, (&name.into(), None), &[], Value::new(None, table));
    Ok(entries)
}

fn decode(bytes: &[u8]) -> Result<String, &'static str> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| match bytes.as_chunks() {
        (pairs, []) => {
            char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().ok()
        }
        _ => None,
    };
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Err("is in UTF-32"),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes).ok_or("is in broken UTF-16"),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes).ok_or("is in broken UTF-16"),
        _ if bytes.contains(&0) => Err("looks like UTF-16 with no byte-order mark"),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => {
            String::from_utf8(rest.into()).map_err(|_| "is not valid UTF-8")
        }
    }
}

pub(super) fn variables<T: AsRef<OsStr>>(
    prefix: &str,
    variables: impl IntoIterator<Item = (T, T)>,
) -> Result<Vec<Entry>, Problem> {
    let prefix = format!("{}_", prefix.trim_end_matches('_'));
    let mut found = Vec::new();
    for (name, value) in variables {
        let name = name.as_ref().to_string_lossy();
        // `APP_ENV` chooses a section, and is not a key.
        let Some(key) = name.strip_prefix(&prefix).filter(|_| name != Environments::VARIABLE)
        else {
            continue;
        };
        let origin = format!("the variable {name}");
        let text = value
            .as_ref()
            .to_str()
            .ok_or_else(|| Problem::error(format!("{origin} is not valid UTF-8")))?;
        let keys = Vec::from_iter(key.to_lowercase().split("__").map(String::from));
        found.retain(|(_, earlier, _)| *earlier != origin);
        found.push((keys, origin, text.to_owned()));
    }
    // Sort, because the order of a process's variables is arbitrary.
    found.sort();
    let mut entries = Vec::new();
    for (keys, origin, text) in found {
        let value = structure(&text).unwrap_or_else(|| text.as_str().into());
        let variable = Arc::new(Variable { prefix: prefix.clone(), depth: keys.len(), text });
        Entry::push_all(&mut entries, (&origin.into(), Some(&variable)), &keys, value);
    }
    Ok(entries)
}

/// Parses `text` as a list or a table, in JSON or in TOML.
fn structure(text: &str) -> Option<Value> {
    let text = Some(text.trim()).filter(|text| text.starts_with(['[', '{']))?;
    serde_json::from_str(text).ok().or_else(|| {
        let table = FileFormat::Toml.parse(None, &format!("value = {text}")).ok();
        table.filter(|table| table.len() == 1)?.remove("value")
    })
}
