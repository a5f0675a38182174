//! Writing a typed path, whose `Display` is the only way to its values.
//!
//! That is nearly right. But it lets backslashes, dots and empty values through, encodes a
//! wildcard's slashes and leaves its literals raw, so all but plain output is redone.

use std::fmt::{Display, Write};

use percent_encoding::percent_decode_str;

use super::write::write_value;
use crate::base::{
    UrlError,
    pattern::{Segment, is_dots},
};

pub(super) fn write_typed(
    out: &mut String,
    own: &[Segment],
    typed: &dyn Display,
) -> Result<(), UrlError> {
    if own.is_empty() {
        return Ok(());
    }
    let start = out.len();
    let mismatch = || UrlError::new("a typed path does not display as its pattern says");
    write!(out, "{typed}").map_err(|_| mismatch())?;
    if own.iter().all(is_simple) && is_plain(&out[start..], own.len()) {
        return Ok(());
    }
    let text = out.split_off(start);
    let mut pieces = text.strip_prefix('/').ok_or_else(mismatch)?.splitn(own.len(), '/');
    for segment in own {
        let piece = percent_decode_str(pieces.next().ok_or_else(mismatch)?).decode_utf8_lossy();
        out.extend(["/", &segment.literal]);
        if let Some(capture) = &segment.capture {
            let literal = percent_decode_str(&segment.literal).decode_utf8_lossy();
            write_value(out, capture, piece.strip_prefix(&*literal).ok_or_else(mismatch)?)?;
        }
    }
    Ok(())
}

pub(super) fn is_simple(segment: &Segment) -> bool {
    segment.capture.as_ref().is_none_or(|capture| !capture.wildcard && segment.literal.is_empty())
}

/// Whether `text` is so many segments that need no more encoding, and none is empty or dots.
#[inline]
pub(super) fn is_plain(text: &str, segments: usize) -> bool {
    // Summed over the text, these count slashes in the low bits and odd bytes above them.
    const SLASH: u64 = 1;
    const ODD: u64 = 1 << 32;
    const PUNCTUATION: u64 = 1 << 63;
    static CLASSES: [u64; 256] = {
        let (mut classes, mut byte) = ([ODD; 256], 0u8);
        while byte < 128 {
            classes[byte as usize] = match byte {
                b'/' => SLASH | PUNCTUATION,
                b'.' | b'%' => PUNCTUATION,
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'_' | b'~' => 0,
                _ => ODD,
            };
            byte += 1;
        }
        classes
    };
    let (mut sum, mut doubled, mut previous) = (0u64, 0, 0);
    let mut add = |&byte: &u8| {
        let class = CLASSES[usize::from(byte)];
        sum = sum.wrapping_add(class);
        doubled |= class & previous;
        previous = class;
    };
    // Unrolled, as every typed link comes through here.
    let (unrolled, rest) = text.as_bytes().as_chunks::<8>();
    unrolled.iter().for_each(|chunk| chunk.iter().for_each(&mut add));
    rest.iter().for_each(add);
    let all_routable = || text.split('/').skip(1).all(|part| !part.is_empty() && !is_dots(part));
    sum & !PUNCTUATION == segments as u64
        && text.starts_with('/')
        && ((doubled == 0 && previous == 0) || all_routable())
}
