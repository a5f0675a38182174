//! HTML escaping, sixteen bytes at a time.

use std::fmt::{self, Write};

use askama::filters::Escaper;
use wide::u8x16;

const LANES: usize = 16;
const BLOCK: usize = 432;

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
        let clean = match bytes.last_chunk() {
            Some(last) => {
                bytes.as_chunks().0.iter().chain([last]).all(|chunk| specials(chunk) == 0)
            }
            None => !bytes.iter().any(|&byte| is_special(byte)),
        };
        if clean { out.write_str(text) } else { escape(&mut out, text) }
    }
}

/// A call to `out` costs more than scanning a line, so the output is gathered into blocks.
fn escape(out: &mut dyn Write, mut text: &str) -> fmt::Result {
    let mut block = [0; BLOCK + 5 * LANES];
    while !text.is_empty() {
        let bytes = text.as_bytes();
        let (mut read, mut filled) = (0, 0);
        // Copy sixteen bytes whatever they are, and keep those ahead of the first special one.
        while filled < BLOCK
            && let Some(chunk) = bytes[read..].first_chunk()
        {
            block[filled..filled + LANES].copy_from_slice(chunk);
            match specials(chunk) {
                0 => (read, filled) = (read + LANES, filled + LANES),
                hits => {
                    let plain = hits.trailing_zeros() as usize;
                    block[filled + plain..][..5].copy_from_slice(&entity(bytes[read + plain]));
                    (read, filled) = (read + plain + 1, filled + plain + 5);
                }
            }
        }
        if filled < BLOCK {
            let tail = &bytes[read..];
            if bytes.last_chunk().is_some_and(|last| specials(last) >> (LANES - tail.len()) == 0) {
                block[filled..filled + tail.len()].copy_from_slice(tail);
                filled += tail.len();
            } else {
                for &byte in tail {
                    block[filled..filled + 5].copy_from_slice(&if is_special(byte) {
                        entity(byte)
                    } else {
                        [byte; 5]
                    });
                    filled += if is_special(byte) { 5 } else { 1 };
                }
            }
            read = bytes.len();
        }
        // A character that the block's end has cut in two waits for the next block.
        let whole = text.floor_char_boundary(read);
        let escaped = simdutf8::basic::from_utf8(&block[..filled - (read - whole)]);
        out.write_str(escaped.map_err(|_| fmt::Error)?)?;
        text = &text[whole..];
    }
    Ok(())
}

#[inline]
fn is_special(byte: u8) -> bool {
    matches!(byte, b'"' | b'&' | b'\'' | b'<' | b'>')
}

/// A bit for each byte that needs escaping. `&` and `'` differ in one bit, as do `<` and `>`.
#[inline]
fn specials(chunk: &[u8; LANES]) -> u32 {
    let chunk = u8x16::from(*chunk);
    let is = |ignored: u8, byte: u8| (chunk | u8x16::splat(ignored)).simd_eq(u8x16::splat(byte));
    (is(0, b'"') | is(1, b'\'') | is(2, b'>')).to_bitmask()
}

#[inline]
fn entity(special: u8) -> [u8; 5] {
    [b'&', b'#', b'0' + special / 10, b'0' + special % 10, b';']
}
