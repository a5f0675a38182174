//! Which attributes hold URLs, and where in their values those stand.

use super::{Scanner, entities::Decoded, parser::Attribute};
use crate::{
    edits::{Edits, Escapes},
    headers::refresh,
};

/// A prefix holds no `"`, `<`, `>` or space.
const ESCAPES: Escapes = &[('&', "&amp;"), ('\'', "&#39;")];

enum Holds {
    Url,
    /// URLs with spaces between them.
    Urls,
    SourceSet,
    Refresh,
    Css,
    Html,
}

/// A start tag, by its positions in `text`.
pub(super) struct Tag<'a> {
    text: &'a [u8],
    start: usize,
    attributes: &'a [Attribute],
    depth: u8,
}

impl<'a> Tag<'a> {
    pub(super) fn new(
        text: &'a [u8],
        start: usize,
        attributes: &'a [Attribute],
        depth: u8,
    ) -> Self {
        Self { text, start, attributes, depth }
    }

    pub(super) fn scan(&self, edits: &mut Edits<'_>) {
        let mut buffer = Vec::new();
        let mut stale_hash = None;
        for Attribute { name, value } in self.attributes {
            let lower = lower_case(&self.text[name.clone()], &mut buffer);
            if lower == b"integrity" && *stale_hash.get_or_insert_with(|| self.is_local_style()) {
                let quoted = matches!(self.text[value.start - 1], b'"' | b'\'');
                edits.remove(name.start..value.end + usize::from(quoted));
            } else if let Some(holds) = self.holds(lower, &edits.prefix.relocation.attributes) {
                let decoded = Decoded::new(&self.text[value.clone()]);
                let position = |at| value.start + decoded.in_source(at);
                edits.embedded(position, ESCAPES, |edits| self.find(holds, &decoded.text, edits));
            }
        }
    }

    fn holds(&self, name: &[u8], added: &[String]) -> Option<Holds> {
        Some(match name {
            b"href" | b"xlink:href" | b"src" | b"action" | b"formaction" | b"poster" | b"cite"
            | b"background" | b"longdesc" | b"manifest" => Holds::Url,
            b"data" if self.is("object") => Holds::Url,
            b"ping" => Holds::Urls,
            b"srcset" | b"imagesrcset" => Holds::SourceSet,
            b"content" if self.is("meta") && self.has_word("http-equiv", "refresh") => {
                Holds::Refresh
            }
            b"style" | b"fill" | b"stroke" | b"filter" | b"mask" | b"clip-path" => Holds::Css,
            b"srcdoc" => Holds::Html,
            _ if is_of_htmx(name) => Holds::Url,
            _ if !added.iter().any(|added| added.as_bytes() == name) => return None,
            _ if name.ends_with(b"srcset") => Holds::SourceSet,
            _ => Holds::Url,
        })
    }

    fn find(&self, holds: Holds, value: &[u8], edits: &mut Edits<'_>) {
        match holds {
            Holds::Url => edits.url(value, 0..value.len()),
            Holds::Urls => urls(value, edits),
            Holds::SourceSet => source_set(value, edits),
            Holds::Refresh => refresh(value, edits),
            Holds::Css => _ = Scanner::css().scan(value, true, edits),
            Holds::Html => {
                if let Some(mut scanner) = Scanner::html_within(self.depth) {
                    scanner.scan(value, true, edits);
                }
            }
        }
    }

    /// Whether this links to a stylesheet that may be rewritten, and so would fail its hash.
    fn is_local_style(&self) -> bool {
        let is_local = |href: Decoded<'_>| {
            let href = href.text.trim_ascii();
            let has_scheme = href.iter().find(|byte| b":/?#".contains(byte)) == Some(&b':');
            !has_scheme && !href.starts_with(b"//")
        };
        self.is("link")
            && (self.has_word("rel", "stylesheet") || self.has_word("as", "style"))
            && self.value("href").is_some_and(is_local)
    }

    fn is(&self, name: &str) -> bool {
        let after_bracket = &self.text[self.start + 1..];
        let mut words = after_bracket.split(|byte| byte.is_ascii_whitespace() || *byte == b'/');
        words.next().is_some_and(|word| word.eq_ignore_ascii_case(name.as_bytes()))
    }

    fn has_word(&self, attribute: &str, word: &str) -> bool {
        self.value(attribute).is_some_and(|value| {
            let mut words = value.text.split(u8::is_ascii_whitespace);
            words.any(|each| each.eq_ignore_ascii_case(word.as_bytes()))
        })
    }

    fn value(&self, name: &str) -> Option<Decoded<'a>> {
        let is_named = |attribute: &&Attribute| {
            self.text[attribute.name.clone()].eq_ignore_ascii_case(name.as_bytes())
        };
        Some(Decoded::new(&self.text[self.attributes.iter().find(is_named)?.value.clone()]))
    }
}

fn lower_case<'a>(name: &'a [u8], buffer: &'a mut Vec<u8>) -> &'a [u8] {
    if !name.iter().any(u8::is_ascii_uppercase) {
        return name;
    }
    *buffer = name.to_ascii_lowercase();
    buffer
}

fn is_of_htmx(name: &[u8]) -> bool {
    matches!(
        name.strip_prefix(b"data-").unwrap_or(name),
        b"hx-get"
            | b"hx-post"
            | b"hx-put"
            | b"hx-patch"
            | b"hx-delete"
            | b"hx-push-url"
            | b"hx-replace-url"
            | b"sse-connect"
            | b"ws-connect"
    )
}

fn urls(value: &[u8], edits: &mut Edits<'_>) {
    let mut start = 0;
    for url in value.split(u8::is_ascii_whitespace) {
        edits.url(value, start..start + url.len());
        start += url.len() + 1;
    }
}

/// A URL runs to the next space, so it may hold commas, as a `data:` URL does. Its descriptors run
/// to the next comma.
fn source_set(value: &[u8], edits: &mut Edits<'_>) {
    let seek = |from: usize, wanted: fn(&u8) -> bool| {
        value[from..].iter().position(wanted).map_or(value.len(), |len| from + len)
    };
    let mut at = 0;
    while at < value.len() {
        let start = seek(at, |byte| !byte.is_ascii_whitespace() && *byte != b',');
        let end = seek(start, u8::is_ascii_whitespace);
        let commas = value[start..end].iter().rev().take_while(|&&byte| byte == b',').count();
        edits.url(value, start..end - commas);
        at = seek(end - commas, |byte| *byte == b',');
    }
}
