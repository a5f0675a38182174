//! Finding the URLs in an import map or a web manifest.

use crate::edits::Edits;

/// The JSON is buffered until it ends. A document larger than this is sent unchanged.
const MAX_BYTES: usize = 1024 * 1024;

/// The members of a manifest that hold a URL, at any depth.
const OF_MANIFEST: [&[u8]; 6] = [b"action", b"id", b"scope", b"src", b"start_url", b"url"];

pub(crate) enum Json {
    /// Any key or value may be a URL.
    ImportMap,
    Manifest,
    TooLarge,
}

impl Json {
    /// Finds the edits in `text`, and returns how many bytes are finished.
    pub(crate) fn scan(&mut self, text: &[u8], is_last: bool, edits: &mut Edits<'_>) -> usize {
        if text.len() > MAX_BYTES {
            tracing::warn!(
                "an import map or a manifest is too large, and is sent without being relocated"
            );
            *self = Self::TooLarge;
        }
        match self {
            Self::TooLarge => {}
            _ if !is_last => return 0,
            _ => self.find(text, edits),
        }
        text.len()
    }

    fn find(&self, text: &[u8], edits: &mut Edits<'_>) {
        let (mut at, mut key) = (0, &b""[..]);
        while let Some(start) = memchr::memchr(b'"', &text[at..]).map(|quote| at + quote + 1) {
            // The string, and the position of each of its bytes in `text`. `\/` and `\u` lose their
            // backslash, which would count as a slash in a URL.
            let (mut string, mut places, mut end) = (Vec::new(), Vec::new(), start);
            while let Some(&byte) = text.get(end).filter(|&&byte| byte != b'"') {
                let escaped = text.get(end + 1).filter(|_| byte == b'\\');
                string
                    .push(escaped.copied().filter(|it| matches!(it, b'/' | b'u')).unwrap_or(byte));
                places.push(end);
                end += 1 + usize::from(escaped.is_some());
            }
            places.push(end);
            at = text.len().min(end + 1);
            let is_key = text[at..].trim_ascii_start().starts_with(b":");
            let is_url = matches!(self, Self::ImportMap) || (!is_key && OF_MANIFEST.contains(&key));
            if is_url && !string.starts_with(b"\\") {
                edits.embedded(|at| places[at], &[], |edits| edits.url(&string, 0..string.len()));
            }
            key = if is_key { &text[start..end] } else { b"" };
        }
    }
}
