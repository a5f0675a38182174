//! Finding the field that a name such as `lines[3][text]` means.

use super::rejection::Rejection;
use crate::{Field, nested::MAX_ROWS};

/// The maximum number of bracket pairs in a field's name. In practice only a recursive form exceeds it.
pub(super) const MAX_DEPTH: usize = 16;

/// Finds the field `name` among `fields` or in their inner forms. A row is created when a name first
/// refers to it, and is counted in `rows`.
#[inline]
pub(super) fn find<'a>(
    fields: &'a mut [&mut Field],
    name: &str,
    rows: &mut usize,
) -> Result<Option<&'a mut Field>, Rejection> {
    // A field's own name may have brackets.
    if let Some(index) = fields.iter().position(|field| field.name() == name) {
        return Ok(Some(fields[index]));
    }
    let mut starts = fields.iter_mut().filter_map(|it| Some((name.strip_prefix(it.name())?, it)));
    match starts.find(|(rest, field)| {
        is_index(field, rest) || (field.spec.nested.is_some() && rest.starts_with('['))
    }) {
        Some((rest, field)) => descend(field, rest, 0, rows),
        None => Ok(None),
    }
}

/// `tags[]` means `tags`. So does `tags[0]`, if the field takes several values.
fn is_index(field: &Field, rest: &str) -> bool {
    let is_number = |(index, rest): (&str, &str)| {
        rest.is_empty() && index.bytes().all(|it| it.is_ascii_digit())
    };
    rest == "[]" || (field.is_multiple() && split(rest).is_some_and(is_number))
}

fn split(name: &str) -> Option<(&str, &str)> {
    name.strip_prefix('[')?.split_once(']')
}

fn descend<'a>(
    field: &'a mut Field,
    mut rest: &str,
    mut depth: usize,
    rows: &mut usize,
) -> Result<Option<&'a mut Field>, Rejection> {
    if rest.is_empty() || field.spec.nested.is_none() {
        return Ok((rest.is_empty() || is_index(field, rest)).then_some(field));
    }
    let mut number = 0;
    if field.is_multiple() {
        let Some((text, after)) = split(rest).filter(|(_, after)| !after.is_empty()) else {
            return Ok(None);
        };
        (number, rest, depth) = (row_number(text)?, after, depth + 1);
        *rows += usize::from(!field.inner().contains_key(&number));
    }
    if *rows > MAX_ROWS {
        return Err(Rejection::TooManyRows);
    }
    if depth >= MAX_DEPTH {
        return Err(Rejection::Malformed(format!("a name has more than {MAX_DEPTH} levels")));
    }
    let Some(rest) = rest.strip_prefix('[') else { return Ok(None) };
    // An inner field's own name may have brackets too.
    let after = |field: &Field| rest.strip_prefix(field.name())?.strip_prefix(']');
    let inner = field.inner_form(number).and_then(|form| form.find(|it| after(it).is_some()));
    match inner.and_then(|inner| Some((after(inner)?, inner))) {
        Some((rest, inner)) => descend(inner, rest, depth + 1, rows),
        None => Ok(None),
    }
}

/// Parses a row's number. The upper bound leaves room to add rows after it without overflow. Any other
/// text rejects the request, because the row would otherwise be lost silently.
pub(super) fn row_number(text: &str) -> Result<u64, Rejection> {
    let number = text.parse().ok().filter(|number| *number <= u64::MAX / 2);
    number
        .ok_or_else(|| Rejection::Malformed("a row has no number, or one that is too large".into()))
}
