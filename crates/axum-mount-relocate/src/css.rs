//! Finding the URLs in CSS that arrives in pieces.
//!
//! A URL is the argument of `url()`, or a string after `@import` or within `image-set()`. Comments
//! and all other strings are text.

use crate::{
    charset::Charset,
    edits::{Edits, Escapes},
};

/// A URL that may need the prefix is buffered until it ends. For a longer URL, only this many bytes are
/// examined.
const MAX_URL_BYTES: usize = 8 * 1024;

/// In SVG, a `<style>` would take `&` for the start of a character reference.
const ESCAPES: Escapes = &[('\'', r"\'"), ('(', r"\("), (')', r"\)"), ('&', r"\000026")];

#[derive(Default)]
pub(crate) struct Css {
    state: State,
    charset: Charset,
    /// Whether the scanner is past the start, where an `@charset` rule may be.
    has_begun: bool,
    /// The identifier that is being read, in lower case and truncated.
    word: Vec<u8>,
    /// Whether the last token was `@import`.
    importing: bool,
    /// How many parentheses are open, counting from the `(` of an `image-set`.
    image_set_depth: usize,
    /// Whether the last byte was a backslash that escapes the next.
    escaping: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Code,
    AfterSlash,
    Comment,
    CommentAfterStar,
    /// After `url(`.
    BeforeUrl,
    /// At the first byte of a URL, which the given byte will close.
    UrlStart(u8),
    /// In a string or an unquoted URL, which the given byte will close.
    Literal(u8),
}

impl Css {
    pub(crate) fn new(charset: Charset) -> Self {
        Self { charset, ..Self::default() }
    }

    /// Finds the edits in `text`, and returns how many bytes are finished. The next call's `text` must
    /// start with the remaining bytes.
    pub(crate) fn scan(&mut self, text: &[u8], is_last: bool, edits: &mut Edits<'_>) -> usize {
        if !self.has_begun {
            let Some(declared) = declared_charset(text, is_last) else { return 0 };
            (self.charset, self.has_begun) = (self.charset.or(declared), true);
        }
        for (at, &byte) in text.iter().enumerate() {
            let byte = self.charset.read(byte);
            let may_move = matches!(byte, b'/' | b'h' | b'H');
            if self.state == State::BeforeUrl && may_move {
                self.state = State::UrlStart(b')');
            }
            if let (State::UrlStart(closer), true) = (self.state, may_move) {
                let ahead = &text[at..text.len().min(at + MAX_URL_BYTES)];
                let len = match literal_len(ahead, closer, self.charset) {
                    None if !is_last && ahead.len() < MAX_URL_BYTES => return at,
                    len => len.unwrap_or(ahead.len()),
                };
                edits.embedded(|at| at, ESCAPES, |edits| edits.url(text, at..at + len));
            }
            self.state = self.after(byte);
        }
        text.len()
    }

    fn after(&mut self, byte: u8) -> State {
        match (self.state, byte) {
            (State::AfterSlash, b'*') => State::Comment,
            (State::Code | State::AfterSlash, _) => self.after_code(byte),
            (State::CommentAfterStar, b'/') => State::Code,
            (State::Comment | State::CommentAfterStar, b'*') => State::CommentAfterStar,
            (State::Comment | State::CommentAfterStar, _) => State::Comment,
            (State::BeforeUrl, _) if byte.is_ascii_whitespace() => State::BeforeUrl,
            (State::BeforeUrl, b'"' | b'\'') => State::UrlStart(byte),
            (State::BeforeUrl, _) => self.after_literal(byte, b')'),
            (State::UrlStart(closer) | State::Literal(closer), _) => {
                self.after_literal(byte, closer)
            }
        }
    }

    fn after_literal(&mut self, byte: u8, closer: u8) -> State {
        if !closes(byte, closer, &mut self.escaping) {
            return State::Literal(closer);
        }
        if closer == b')' {
            self.image_set_depth = self.image_set_depth.saturating_sub(1);
        }
        State::Code
    }

    fn after_code(&mut self, byte: u8) -> State {
        const LONGEST_WORD: usize = "-webkit-image-set".len();
        let escaped = self.escaping;
        self.escaping = !escaped && byte == b'\\';
        if escaped || byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | b'@' | 0x80..) {
            // A byte order mark may stand right before an at-rule.
            if byte == b'@' {
                self.word.clear();
            }
            if self.word.len() <= LONGEST_WORD {
                self.word.push(byte.to_ascii_lowercase());
            }
            return State::Code;
        }

        let importing = self.word == b"@import" || (self.importing && self.word.is_empty());
        self.importing = importing && (byte.is_ascii_whitespace() || byte == b'/');
        let opens_image_set = matches!(&self.word[..], b"image-set" | b"-webkit-image-set");
        match byte {
            b'(' if opens_image_set || self.image_set_depth > 0 => self.image_set_depth += 1,
            b')' => self.image_set_depth = self.image_set_depth.saturating_sub(1),
            b';' | b'}' => self.image_set_depth = 0,
            _ => {}
        }
        let state = match byte {
            b'(' if self.word == b"url" => State::BeforeUrl,
            b'"' | b'\'' if importing || self.image_set_depth == 1 => State::UrlStart(byte),
            b'"' | b'\'' => State::Literal(byte),
            b'/' => State::AfterSlash,
            _ => State::Code,
        };
        self.word.clear();
        state
    }
}

/// The character set in a leading `@charset` rule, or `None` if more input is needed to decide.
fn declared_charset(text: &[u8], is_last: bool) -> Option<Charset> {
    const RULE: &[u8] = b"@charset \"";
    const MAX_LABEL_BYTES: usize = 64;
    let Some(rest) = text.strip_prefix(RULE) else {
        return (is_last || !RULE.starts_with(text)).then(Charset::default);
    };
    match memchr::memchr(b'"', rest) {
        Some(len) => Some(Charset::named(&rest[..len])),
        None => (is_last || rest.len() > MAX_LABEL_BYTES).then(Charset::default),
    }
}

fn literal_len(text: &[u8], closer: u8, mut charset: Charset) -> Option<usize> {
    let mut escaping = false;
    text.iter().position(|&byte| closes(charset.read(byte), closer, &mut escaping))
}

/// A string that lacks its closing quote ends with its line.
fn closes(byte: u8, closer: u8, escaping: &mut bool) -> bool {
    let escaped = *escaping;
    // One backslash escapes both bytes of a CRLF.
    *escaping = byte == if escaped { b'\r' } else { b'\\' };
    !escaped && (byte == closer || (byte == b'\n' && closer != b')'))
}
