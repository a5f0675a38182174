//! Telling ASCII from the second half of a character.
//!
//! No text is decoded. But in Shift_JIS, Big5 and GBK a character may end in the byte of `\` or `}`,
//! which CSS would otherwise be read to hold.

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

    /// That of a value like `text/css; charset=big5`.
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

    /// The first to be named holds.
    pub(crate) fn or(self, other: Self) -> Self {
        if self.encoding.is_some() { self } else { other }
    }

    /// The text's next byte, or one that is not ASCII if it is the second half of a character.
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
