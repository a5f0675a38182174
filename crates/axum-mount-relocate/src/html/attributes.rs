//! Which attributes contain URLs, and where the URLs are in their values.

use super::{Base, Document, Scanner, entities::Decoded, parser::Attribute};
use crate::{
    charset::Charset,
    edits::{Edits, Escapes},
    headers::refresh,
    hosts::origin_of,
};

/// A prefix never contains `"`, `<`, `>` or a space, so these need no escapes.
const ESCAPES: Escapes = &[('&', "&amp;"), ('\'', "&#39;")];

/// What an attribute's value is.
enum Holds {
    Url,
    /// The URL against which the others are resolved.
    Base,
    ContentType,
    Charset,
    /// URLs with spaces between them.
    Urls,
    SourceSet,
    Refresh,
    Css,
    Html,
}

impl Holds {
    fn find(self, value: &[u8], document: &mut Document, edits: &mut Edits<'_>) {
        match self {
            Self::Url => edits.url(value, 0..value.len()),
            Self::Base => _ = document.base.get_or_insert(base(value, edits)),
            Self::ContentType => {
                document.charset = document.charset.or(Charset::of_content_type(value))
            }
            Self::Charset => document.charset = document.charset.or(Charset::named(value)),
            Self::Urls => urls(value, edits),
            Self::SourceSet => source_set(value, edits),
            Self::Refresh => refresh(value, edits),
            Self::Css => _ = Scanner::css(document.charset).scan(value, true, edits),
            Self::Html => {
                if let Some(mut scanner) = Scanner::html_within(*document) {
                    scanner.scan(value, true, edits);
                }
            }
        }
    }
}

/// A start tag, by its positions in `text`.
pub(super) struct Tag<'a> {
    text: &'a [u8],
    start: usize,
    attributes: &'a [Attribute],
}

impl<'a> Tag<'a> {
    pub(super) fn new(text: &'a [u8], start: usize, attributes: &'a [Attribute]) -> Self {
        Self { text, start, attributes }
    }

    pub(super) fn scan(&self, document: &mut Document, edits: &mut Edits<'_>) {
        let mut buffer = Vec::new();
        let mut stale_hash = None;
        for Attribute { name, value } in self.attributes {
            let lower = lower_case(&self.text[name.clone()], &mut buffer);
            if lower == b"integrity"
                && *stale_hash.get_or_insert_with(|| self.is_local_style(edits))
            {
                let quoted = matches!(self.text[value.start - 1], b'"' | b'\'');
                edits.remove(name.start..value.end + usize::from(quoted));
            } else if let Some(holds) = self.holds(lower, &edits.prefix.relocation.attributes) {
                let decoded = Decoded::new(&self.text[value.clone()]);
                let position = |at| value.start + decoded.in_source(at);
                edits.embedded(position, ESCAPES, |edits| {
                    holds.find(&decoded.text, document, edits)
                });
            }
        }
    }

    fn holds(&self, name: &[u8], added: &[String]) -> Option<Holds> {
        Some(match name {
            b"href" if self.is("base") => Holds::Base,
            b"charset" if self.is("meta") => Holds::Charset,
            b"content" if self.is("meta") && self.has_word("http-equiv", "content-type") => {
                Holds::ContentType
            }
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

    /// Whether this tag links to a stylesheet that may be rewritten, and would then fail its `integrity`
    /// check.
    fn is_local_style(&self, edits: &Edits<'_>) -> bool {
        let is_local = |href: Decoded<'_>| {
            let href = href.text.trim_ascii();
            let has_scheme = href.iter().find(|byte| b":/?#".contains(byte)) == Some(&b':');
            (!has_scheme && !href.starts_with(b"//")) || edits.own_origin(href).is_some()
        };
        self.is("link")
            && (self.has_word("rel", "stylesheet") || self.has_word("as", "style"))
            && self.value("href").is_some_and(is_local)
    }

    /// The policy in a `<meta http-equiv="Content-Security-Policy">`.
    pub(super) fn policy(&self) -> Option<Decoded<'a>> {
        self.value("content")
            .filter(|_| self.is("meta") && self.has_word("http-equiv", "content-security-policy"))
    }

    pub(super) fn is(&self, name: &str) -> bool {
        let after_bracket = &self.text[self.start + 1..];
        let mut words =
            after_bracket.split(|byte| byte.is_ascii_whitespace() || b"/>".contains(byte));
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

/// Relocates a `<base href>`. An absolute URL on this site always gets the prefix, because relative
/// links resolve against it.
fn base(value: &[u8], edits: &mut Edits<'_>) -> Base {
    let value = value.trim_ascii_end();
    let url = value.trim_ascii_start();
    match origin_of(url) {
        Some((_, host)) if !edits.prefix.hosts.contains(host) => return Base::OtherSite,
        Some((len, _)) => edits.absolute_url(value, value.len() - url.len() + len),
        None => edits.url(value, 0..value.len()),
    }
    Base::ThisSite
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
