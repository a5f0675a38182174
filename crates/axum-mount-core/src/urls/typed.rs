//! Writing a typed path, whose `Display` is the only way to its values.
//!
//! That is nearly right. But it lets backslashes, dots and empty values through, encodes a
//! wildcard's slashes and leaves its literals raw, so all but plain output is redone.

use std::fmt::{Display, Write};

use percent_encoding::percent_decode_str;

use super::fill::write_value;
use crate::{
    base::{
        UrlError,
        pattern::{Segment, is_dots},
    },
    site::LinkTemplate,
};

/// Returns the query, which axum-extra's `with_query_params` displays after the path.
#[inline]
pub(super) fn write_typed(
    out: &mut String,
    own: &[Segment],
    template: &LinkTemplate,
    typed: &dyn Display,
) -> Result<String, UrlError> {
    let start = out.len();
    write!(out, "{typed}").map_err(|_| mismatch())?;
    match fits(template, &out.as_bytes()[start..]) {
        true => Ok(String::new()),
        false => rewrite(out, start, own),
    }
}

/// Whether `text` is the template with values that need no more encoding, and none is empty or dots.
#[inline]
fn fits(template: &LinkTemplate, mut text: &[u8]) -> bool {
    let is_encoded = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_.~%".contains(byte);
    for hole in &template.holes {
        let Some(rest) = text.strip_prefix(hole.before.as_bytes()) else { return false };
        let value;
        (value, text) =
            rest.split_at(rest.iter().position(|byte| !is_encoded(byte)).unwrap_or(rest.len()));
        let is_odd = match value {
            [] => true,
            [b'.' | b'%', ..] if str::from_utf8(value).is_ok_and(is_dots) => true,
            _ => hole.capture.wildcard && value.contains(&b'%'),
        };
        if is_odd {
            return false;
        }
    }
    text.len() == template.end.len() && (text.is_empty() || text == template.end.as_bytes())
}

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
    UrlError::new("a typed path does not display as its pattern says")
}
