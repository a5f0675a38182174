//! Reading an attribute's value as a browser does. Several template engines write `/` as `&#x2f;`.

use std::borrow::Cow;

/// The named character references for characters that are syntax in a URL, in CSS or in HTML.
const NAMED: &[(&str, char)] = &[
    ("&amp;", '&'),
    ("&quot;", '"'),
    ("&apos;", '\''),
    ("&lt;", '<'),
    ("&gt;", '>'),
    ("&sol;", '/'),
    ("&bsol;", '\\'),
    ("&lpar;", '('),
    ("&rpar;", ')'),
    ("&Tab;", '\t'),
    ("&NewLine;", '\n'),
];

/// A value with its character references replaced.
pub(super) struct Decoded<'a> {
    pub(super) text: Cow<'a, [u8]>,
    /// For each reference, where it ends in `text` and in the source.
    ends: Vec<(usize, usize)>,
}

impl<'a> Decoded<'a> {
    pub(super) fn new(source: &'a [u8]) -> Self {
        let (mut text, mut ends, mut copied) = (Vec::new(), Vec::new(), 0);
        for at in memchr::memchr_iter(b'&', source) {
            let Some((character, len)) = reference(&source[at..]) else { continue };
            text.extend_from_slice(&source[copied..at]);
            text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
            copied = at + len;
            ends.push((text.len(), copied));
        }
        if ends.is_empty() {
            return Self { text: source.into(), ends };
        }
        text.extend_from_slice(&source[copied..]);
        Self { text: text.into(), ends }
    }

    /// Where a position of the decoded text lies in the source.
    pub(super) fn in_source(&self, at: usize) -> usize {
        let before = &self.ends[..self.ends.partition_point(|&(end, _)| end <= at)];
        before.last().map_or(at, |(end, source_end)| source_end + (at - end))
    }
}

/// Decodes the character reference at the start of `text`. Returns the character and the reference's
/// length.
fn reference(text: &[u8]) -> Option<(char, usize)> {
    let (radix, start) = match text {
        [b'&', b'#', b'x' | b'X', ..] => (16, 3),
        [b'&', b'#', ..] => (10, 2),
        _ => {
            let (name, character) =
                NAMED.iter().find(|(name, _)| text.starts_with(name.as_bytes()))?;
            return Some((*character, name.len()));
        }
    };
    let digits = text[start..].iter().take_while(|&&byte| char::from(byte).is_digit(radix));
    let end = start + digits.count();
    let code = u32::from_str_radix(str::from_utf8(&text[start..end]).ok()?, radix).ok()?;
    Some((char::from_u32(code)?, end + usize::from(text.get(end) == Some(&b';'))))
}
