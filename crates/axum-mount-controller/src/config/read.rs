//! Reading a source into a table whose values remember where they came from.

use std::{ffi::OsStr, path::Path};

use ::config::{FileFormat, Format, Value};
use axum_mount_core::internal::{Mistake, environment::VARIABLE};

use super::{Table, merge};

pub(super) fn file(path: &Path) -> Result<Table, Mistake> {
    let name = path.display().to_string();
    let bytes = std::fs::read(path).map_err(|error| {
        Mistake::new(
            format!("cannot read {name}: {error}"),
            "create it, or add it with `optional_file`",
        )
    })?;
    let text = decode(&bytes)
        .map_err(|what| Mistake::new(format!("{name} {what}"), "save it as UTF-8"))?;
    FileFormat::Toml.parse(Some(&name), &text.replace("\r\n", "\n")).map_err(|error| {
        // The parser quotes the offending line in a margin, and that line may hold a secret.
        let report = error.to_string();
        let quoted = |line: &&str| {
            line.trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit()).starts_with('|')
        };
        let why = Vec::from_iter(report.lines().filter(|line| !quoted(line))).join(": ");
        Mistake::new(format!("{name}: {why}"), "")
    })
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
) -> Result<Table, Mistake> {
    let prefix = format!("{}_", prefix.trim_end_matches('_'));
    let mut table = Table::new();
    for (name, value) in variables {
        let name = name.as_ref().to_string_lossy();
        // `APP_ENV` chooses a section, and is not a key.
        let Some(key) = name.strip_prefix(&prefix).filter(|_| name != VARIABLE) else {
            continue;
        };
        let origin = format!("the variable {name}");
        let text = value
            .as_ref()
            .to_str()
            .ok_or_else(|| Mistake::new(format!("{origin} is not valid UTF-8"), ""))?;
        let key = key.to_lowercase();
        let (top, inner) =
            key.split_once("__").map_or((&*key, None), |(top, inner)| (top, Some(inner)));
        let levels = inner.into_iter().flat_map(|inner| inner.rsplit("__"));
        let nest =
            |value, key: &str| Value::new(Some(&origin), Table::from([(key.to_owned(), value)]));
        merge(
            &mut table,
            &Table::from([(top.to_owned(), levels.fold(Value::new(Some(&origin), text), nest))]),
        );
    }
    Ok(table)
}
