//! Writing a typed path. Its values are available only through its `Display` output.
//!
//! That output is not always correct. It allows backslashes, dots and empty values, encodes a
//! wildcard's slashes, and does not encode literals. So any output that is not simple is rewritten.

use std::fmt::{Display, Write};

use percent_encoding::percent_decode_str;

use super::fill::{PathSoFar, is_unreserved, write_value};
use crate::base::UrlErrorKind;
use crate::{
    base::{
        UrlError,
        pattern::{Segment, is_dots},
    },
    site::{LinkTemplate, Route},
};

/// Returns the query, if axum-extra's `with_query_params` has displayed one after the path.
#[inline]
pub(super) fn write_typed(
    out: &mut String,
    (route, template): (&Route, &LinkTemplate),
    path: &mut PathSoFar,
    typed: &dyn Display,
) -> Result<Option<String>, UrlError> {
    let start = out.len();
    write!(out, "{typed}").map_err(|_| mismatch())?;
    if fits(template, &out[start..], path) {
        return Ok(None);
    }
    path.has_rival = true;
    rewrite(out, start, &route.pattern.segments[template.depth..]).map(Some)
}

/// Whether `text` is the template with values that need no more encoding, and none is empty or dots.
#[inline]
fn fits(template: &LinkTemplate, text: &str, path: &mut PathSoFar) -> bool {
    let mut at = 0;
    let skip = |literal: &str, at: &mut usize| {
        let found = text.as_bytes().get(*at..*at + literal.len());
        *at += literal.len();
        found.is_some_and(|found| found.iter().eq(literal.as_bytes()))
    };
    for hole in &template.holes {
        if !skip(&hole.before, &mut at) {
            return false;
        }
        let rest = &text.as_bytes()[at..];
        let is_encoded = |&byte: &u8| is_unreserved(byte) || byte == b'%';
        let value = &rest[..rest.iter().position(|byte| !is_encoded(byte)).unwrap_or(rest.len())];
        let is_odd = match value {
            [] => true,
            [b'.' | b'%', ..] if str::from_utf8(value).is_ok_and(is_dots) => true,
            _ => hole.capture.wildcard && value.contains(&b'%'),
        };
        if is_odd {
            return false;
        }
        path.note(hole, &text.as_bytes()[at - hole.literal_len..]);
        at += value.len();
    }
    skip(&template.end, &mut at) && at == text.len()
}

#[cold]
fn rewrite(out: &mut String, start: usize, own: &[Segment]) -> Result<String, UrlError> {
    let text = out.split_off(start);
    let (text, query) = text.split_once('?').unwrap_or((&text, ""));
    let mut pieces = text.strip_prefix('/').unwrap_or(text).splitn(own.len(), '/');
    for segment in own {
        let piece = percent_decode_str(pieces.next().ok_or_else(mismatch)?).decode_utf8_lossy();
        out.extend(["/", &segment.literal]);
        if let Some(capture) = &segment.capture {
            let literal = percent_decode_str(&segment.literal).decode_utf8_lossy();
            write_value(out, capture, piece.strip_prefix(&*literal).ok_or_else(mismatch)?)?;
        }
    }
    Ok(query.trim_start_matches('&').into())
}

#[cold]
fn mismatch() -> UrlError {
    UrlError::new(UrlErrorKind::Serialization, "a typed path does not display as its pattern says")
}
