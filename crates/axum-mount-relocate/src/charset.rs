//! Distinguishes an ASCII byte from the second byte of a multi-byte character.
//!
//! The text is never decoded. But in Shift_JIS, Big5 and GBK, the second byte of a character can equal
//! `\` or `}`. The CSS scanner must not treat that byte as syntax.

use encoding_rs::{BIG5, Encoding, GB18030, GBK, SHIFT_JIS};

/// A text's character set, if it has named one, and the state of reading it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Charset {
    encoding: Option<&'static Encoding>,
    is_within_character: bool,
}

impl Charset {
    pub(crate) fn named(label: &[u8]) -> Self {
        Self { encoding: Encoding::for_label(label), is_within_character: false }
    }

    /// The character set in a `Content-Type` value such as `text/css; charset=big5`.
    pub(crate) fn of_content_type(value: &[u8]) -> Self {
        let label = value.split(|&byte| byte == b';').find_map(|parameter| {
            let (name, label) = parameter.trim_ascii().split_at_checked("charset=".len())?;
            label
                .split(|&byte| byte == b'"')
                .find(|label| !label.is_empty())
                .filter(|_| name.eq_ignore_ascii_case(b"charset="))
        });
        label.map(Self::named).unwrap_or_default()
    }

    /// Returns `self` if it names an encoding, and otherwise `other`.
    pub(crate) fn or(self, other: Self) -> Self {
        if self.encoding.is_some() { self } else { other }
    }

    /// Takes the text's next byte and returns it. The second byte of a character is returned as a
    /// non-ASCII byte.
    pub(crate) fn read(&mut self, byte: u8) -> u8 {
        if std::mem::take(&mut self.is_within_character) && byte >= 0x40 {
            return byte | 0x80;
        }
        self.is_within_character = matches!(byte, 0x81..=0xfe)
            && self.encoding.is_some_and(|encoding| match encoding == SHIFT_JIS {
                true => !matches!(byte, 0xa0..=0xdf),
                false => [BIG5, GB18030, GBK].contains(&encoding),
            });
        byte
    }
}
