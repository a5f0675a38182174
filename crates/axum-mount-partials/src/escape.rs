//! HTML escaping that scans with vector instructions.

use std::{
    cell::Cell,
    fmt::{self, Write},
};

use askama::filters::Escaper;
use wide::u8x16;

/// How many bytes one mask covers.
const STRIDE: usize = 32;
/// How many bytes of output are buffered before they are written.
const BLOCK: usize = 4096;

/// An Askama escaper that scans with vector instructions (SIMD). Its output is the same as that of
/// Askama's default HTML escaper.
///
/// Enable it for a crate's templates in the crate's `askama.toml`:
///
/// ```toml
/// [[escaper]]
/// path = "::axum_mount::FastHtml"
/// extensions = ["html"]
/// ```
///
/// Askama's `HtmlSafe` marker works only with the default escaper. So with `FastHtml`, a type that relies
/// on the marker is escaped. `Safe` and `|safe` work as before.
///
/// ```
/// use axum_mount::{FastHtml, askama::filters::escape};
///
/// assert_eq!(escape("Tea & <jam>", FastHtml)?.to_string(), "Tea &#38; &#60;jam&#62;");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct FastHtml;

impl Escaper for FastHtml {
    #[inline]
    fn write_escaped_str<W: Write>(&self, mut out: W, text: &str) -> fmt::Result {
        match next_specials(text.as_bytes(), 0) {
            None => out.write_str(text),
            // A short text with one special character, such as an apostrophe, is written without the
            // buffer.
            Some((start, hits)) if hits.is_power_of_two() && text.len() <= start + STRIDE => {
                let at = start + hits.trailing_zeros() as usize;
                out.write_str(&text[..at])?;
                out.write_str(entity(text.as_bytes()[at]))?;
                out.write_str(&text[at + 1..])
            }
            Some(first) => escape(&mut out, text, first),
        }
    }
}

/// Each call to `out` is expensive, so the text from the first special byte to the last is buffered.
fn escape(out: &mut dyn Write, text: &str, first: (usize, u32)) -> fmt::Result {
    thread_local!(static SPARE: Cell<String> = const { Cell::new(String::new()) });
    let mut block = SPARE.try_with(Cell::take).unwrap_or_default();
    let (mut copied, mut next) = (0, Some(first));
    while let Some((start, mut hits)) = next {
        while hits != 0 {
            let at = start + hits.trailing_zeros() as usize;
            let clean = &text[copied..at];
            if block.len() + clean.len() > BLOCK {
                out.write_str(&block)?;
                out.write_str(clean)?;
                block.clear();
            } else if !clean.is_empty() {
                block.push_str(clean);
            }
            block.push_str(entity(text.as_bytes()[at]));
            (copied, hits) = (at + 1, hits & (hits - 1));
        }
        next = next_specials(text.as_bytes(), start + STRIDE);
    }
    out.write_str(&block)?;
    block.clear();
    // This fails only while the thread is ending.
    let _ = SPARE.try_with(|spare| spare.set(block));
    out.write_str(&text[copied..])
}

/// The first stride from `start` on that has special bytes: where it starts, and its mask.
#[inline(always)]
fn next_specials(bytes: &[u8], mut start: usize) -> Option<(usize, u32)> {
    let (strides, rest) = bytes.get(start..)?.as_chunks::<STRIDE>();
    for stride in strides {
        match specials(stride) {
            0 => start += STRIDE,
            hits => return Some((start, hits)),
        }
    }
    Some((start, specials(rest))).filter(|&(_, hits)| hits != 0)
}

/// A mask with a bit for each byte that needs escaping. `bytes` is at most one stride long. It is scanned
/// as a first and a last chunk, which may overlap.
#[inline(always)]
fn specials(bytes: &[u8]) -> u32 {
    if let Some((&first, &last)) = bytes.first_chunk().zip(bytes.last_chunk()) {
        vector(first) | vector(last) << (bytes.len() - 16)
    } else if let Some((&first, &last)) = bytes.first_chunk().zip(bytes.last_chunk()) {
        let [first, last] = [first, last].map(|half| u128::from(u64::from_le_bytes(half)));
        let hits = vector((first | last << 64).to_le_bytes());
        hits & 0xff | hits >> 8 << (bytes.len() - 8)
    } else {
        let is_special = |byte: &u8| matches!(byte, b'"' | b'&' | b'\'' | b'<' | b'>');
        bytes.iter().rfold(0, |hits, byte| hits << 1 | u32::from(is_special(byte)))
    }
}

/// The mask for 16 bytes. `&` and `'` differ in one bit, as do `<` and `>`, so three comparisons find all
/// five special bytes.
#[inline(always)]
fn vector(bytes: [u8; 16]) -> u32 {
    let bytes = u8x16::from(bytes);
    let is = |ignored: u8, byte: u8| (bytes | u8x16::splat(ignored)).simd_eq(u8x16::splat(byte));
    (is(0, b'"') | is(1, b'\'') | is(2, b'>')).to_bitmask()
}

#[inline]
fn entity(special: u8) -> &'static str {
    match special {
        b'"' => "&#34;",
        b'&' => "&#38;",
        b'\'' => "&#39;",
        b'<' => "&#60;",
        _ => "&#62;",
    }
}
