//! The `Accept` header (RFC 9110, section 12.5.1), read in one pass.

#![allow(missing_docs, reason = "only the sibling crates see these items")]

use axum::http::{HeaderMap, StatusCode, header::ACCEPT};

use super::Error;

const MAX_BYTES: usize = 8 * 1024;

/// One acceptable range, such as `text/*;q=0.5`.
#[derive(Clone, Copy, Debug)]
pub struct MediaRange<'a> {
    pub kind: &'a str,
    pub subtype: &'a str,
    /// Whether a parameter other than `charset` narrows the range.
    pub narrowed: bool,
    /// The `q` value, from 0 (not acceptable) to 1000.
    pub weight: u16,
}

/// The well-formed ranges of all the `Accept` headers, or a 431 if those are too long.
pub fn accepted_ranges(headers: &HeaderMap) -> Result<Vec<MediaRange<'_>>, Error> {
    let values = headers.get_all(ACCEPT);
    if values.iter().map(|value| value.len() + 1).sum::<usize>() > MAX_BYTES + 1 {
        return Err(Error::new(StatusCode::REQUEST_HEADER_FIELDS_TOO_LARGE)
            .with_detail(format!("the Accept header is longer than {MAX_BYTES} bytes")));
    }
    let lists = values.iter().filter_map(|value| str::from_utf8(value.as_bytes()).ok());
    Ok(lists.flat_map(|list| split_outside_quotes(list, ',')).filter_map(parse_range).collect())
}

fn parse_range(text: &str) -> Option<MediaRange<'_>> {
    let mut pieces = split_outside_quotes(text, ';');
    let (kind, subtype) = pieces.next()?.split_once('/')?;
    if !is_token(kind) || !is_token(subtype) || (kind == "*" && subtype != "*") {
        return None;
    }
    let mut range = MediaRange { kind, subtype, narrowed: false, weight: 1000 };
    for (name, value) in pieces.filter_map(|piece| piece.split_once('=')) {
        if name.trim().eq_ignore_ascii_case("q") {
            let weight = value.trim().parse().ok().filter(|q: &f32| (0.0..=1.0).contains(q))?;
            range.weight = (weight * 1000.0).round() as u16;
        } else if !name.trim().eq_ignore_ascii_case("charset") {
            range.narrowed = true;
        }
    }
    Some(range)
}

fn is_token(text: &str) -> bool {
    let allowed = |b: u8| b.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&b);
    !text.is_empty() && text.bytes().all(allowed)
}

fn split_outside_quotes(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut quoted, mut escaped) = (false, false);
    let splits = move |c| {
        if std::mem::take(&mut escaped) {
            return false;
        }
        escaped = quoted && c == '\\';
        quoted ^= c == '"';
        !quoted && c == separator
    };
    text.split(splits).map(str::trim)
}
