//! HTML escaping, sixteen bytes at a time.

use std::fmt::{self, Write};

use askama::filters::Escaper;
use wide::u8x16;

const LANES: usize = 16;

/// An Askama escaper with the output of the stock one, which scans with vector instructions.
///
/// Switch it on for a crate's templates in its `askama.toml`:
///
/// ```toml
/// [[escaper]]
/// path = "::axum_mount::FastHtml"
/// extensions = ["html"]
/// ```
///
/// Askama ties its `HtmlSafe` marker to the stock escaper, so under this one a type that relies on
/// the marker is escaped. `Safe` and `|safe` work as before.
#[derive(Clone, Copy, Debug, Default)]
pub struct FastHtml;

impl Escaper for FastHtml {
    #[inline]
    fn write_escaped_str<W: Write>(&self, mut out: W, text: &str) -> fmt::Result {
        let bytes = text.as_bytes();
        let mut written = 0;
        let mut escape = |start: usize, mut hits: u32| -> fmt::Result {
            while hits != 0 {
                let at = start + hits.trailing_zeros() as usize;
                if written < at {
                    out.write_str(&text[written..at])?;
                }
                out.write_str(entity(bytes[at]))?;
                written = at + 1;
                hits &= hits - 1;
            }
            Ok(())
        };
        let (chunks, tail) = bytes.as_chunks::<LANES>();
        for (index, chunk) in chunks.iter().enumerate() {
            escape(index * LANES, specials(chunk))?;
        }
        let hits = match bytes.last_chunk() {
            // The last sixteen bytes overlap what was scanned, so drop the hits seen already.
            Some(last) => specials(last) >> (LANES - tail.len()),
            None => {
                tail.iter().rfold(0, |hits, byte| hits << 1 | u32::from(b"\"&'<>".contains(byte)))
            }
        };
        escape(bytes.len() - tail.len(), hits)?;
        out.write_str(&text[written..])
    }
}

/// A bit for each byte that needs escaping. `&` and `'` differ in one bit, as do `<` and `>`.
#[inline]
fn specials(chunk: &[u8; LANES]) -> u32 {
    let chunk = u8x16::from(*chunk);
    let is = |ignored: u8, byte: u8| (chunk | u8x16::splat(ignored)).simd_eq(u8x16::splat(byte));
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
