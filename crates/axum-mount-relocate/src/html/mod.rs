//! Finding the URLs in HTML that arrives in pieces.
//!
//! URLs are found in attributes, in the CSS of a `<style>`, in an import map, and in the HTML of a
//! `<noscript>`. Comments, scripts and all other text are not changed. Rewriting stops after a tag that
//! is too large for the parser. It also stops after a `<base>` on another site, because the page's URLs
//! then lead to that site.

mod attributes;
mod entities;
mod parser;

use self::parser::{Content, Event, Parser};
use crate::{
    charset::Charset,
    css::Css,
    edits::Edits,
    json::Json,
    script::{self, Policy},
};

/// How deep HTML within HTML is followed. Each level takes a parser.
const MAX_DEPTH: u8 = 2;

/// How far from the start of a document a doctype is looked for.
const MAX_OPENING: usize = 4096;

/// The scanner for an HTML document. Its positions are offsets from the start of the document.
pub(crate) struct Html {
    parser: Parser,
    /// Where the next call's text starts.
    start: usize,
    /// The scanner for the content of the open `<style>`, `<noscript>` or import map, and the position
    /// that it has reached.
    content: Option<(Scanner, usize)>,
    document: Document,
    /// `Some` until the `relocate.js` tag is inserted, or the document turns out to be a fragment.
    awaited: Option<AwaitedScript>,
}

struct AwaitedScript {
    policy: Policy,
    /// A fragment gets no script, because the page that it is inserted into already has the script.
    is_whole_page: bool,
    /// The first bytes of the document.
    opening: Vec<u8>,
}

/// The state from earlier tags that affects how later tags are read.
#[derive(Clone, Copy, Default)]
struct Document {
    /// How deeply this document is nested in other HTML.
    depth: u8,
    charset: Charset,
    base: Option<Base>,
}

/// Where the first `<base>` with an `href` points.
#[derive(Clone, Copy, PartialEq)]
enum Base {
    ThisSite,
    OtherSite,
}

/// Finds the URLs in a page or in a stylesheet.
pub(crate) enum Scanner {
    Html(Box<Html>),
    Css(Css),
    Json(Json),
}

impl Scanner {
    /// A scanner for HTML. If `policy` is given, a whole page also gets the `relocate.js` script.
    pub(crate) fn html(charset: Charset, policy: Option<Policy>) -> Self {
        let awaited = policy.map(|policy| AwaitedScript {
            policy,
            is_whole_page: false,
            opening: Vec::new(),
        });
        Self::of(Document { charset, ..Document::default() }, awaited)
    }

    pub(crate) fn css(charset: Charset) -> Self {
        Self::Css(Css::new(charset))
    }

    fn of(document: Document, awaited: Option<AwaitedScript>) -> Self {
        Self::Html(Box::new(Html {
            parser: Parser::new(),
            start: 0,
            content: None,
            document,
            awaited,
        }))
    }

    /// For HTML that lies within the document `outer`.
    fn html_within(outer: Document) -> Option<Self> {
        (outer.depth < MAX_DEPTH)
            .then(|| Self::of(Document { depth: outer.depth + 1, ..outer }, None))
    }

    /// Finds the edits in `text`, and returns how many bytes are finished. The next call's `text` must
    /// start with the remaining bytes.
    pub(crate) fn scan(&mut self, text: &[u8], is_last: bool, edits: &mut Edits<'_>) -> usize {
        match self {
            Self::Html(html) => html.scan(text, is_last, edits),
            Self::Css(css) => css.scan(text, is_last, edits),
            Self::Json(json) => json.scan(text, is_last, edits),
        }
    }
}

impl Html {
    fn scan(&mut self, text: &[u8], is_last: bool, edits: &mut Edits<'_>) -> usize {
        if self.document.base == Some(Base::OtherSite) {
            return text.len();
        }
        let found = self.parser.read(text, self.start);
        if let Some(awaited) = &mut self.awaited {
            let unseen = &text[awaited.opening.len().saturating_sub(self.start)..];
            awaited.opening.extend(unseen.iter().take(MAX_OPENING - awaited.opening.len()));
        }
        for event in found.events {
            match event {
                Event::Tag { start, attributes } => {
                    // In SVG, a tag may follow a `<style>` that was never closed.
                    self.scan_content(text, start, true, edits);
                    let attributes = &found.attributes[attributes];
                    let tag = attributes::Tag::new(text, start, attributes);
                    self.add_script(&tag, start, edits);
                    tag.scan(&mut self.document, edits);
                    if self.document.base == Some(Base::OtherSite) {
                        return text.len();
                    }
                }
                Event::ContentStart(content, at) => {
                    let scanner = match content {
                        Content::Css => Some(Scanner::css(self.document.charset)),
                        Content::ImportMap => edits
                            .prefix
                            .relocation
                            .is_full
                            .then_some(Scanner::Json(Json::ImportMap)),
                        Content::Html => Scanner::html_within(self.document),
                    };
                    self.content = scanner.map(|scanner| (scanner, self.start + at));
                }
                Event::ContentEnd(at) => _ = self.scan_content(text, at, true, edits),
            }
        }
        let parsed = if is_last { text.len() } else { found.parsed };
        let done = self.scan_content(text, parsed, is_last || self.parser.gave_up(), edits);
        self.start += done;
        done
    }

    /// Inserts the `relocate.js` tag before the first element that could run or load anything. So a
    /// `<meta charset>` stays near the start, where a browser looks for it.
    fn add_script(&mut self, tag: &attributes::Tag<'_>, start: usize, edits: &mut Edits<'_>) {
        let Some(awaited) = &mut self.awaited else { return };
        let before = &awaited.opening[..awaited.opening.len().min(self.start + start)];
        awaited.is_whole_page |=
            before.windows("<!doctype".len()).any(|word| word.eq_ignore_ascii_case(b"<!doctype"));
        awaited.is_whole_page |= ["html", "head", "body"].iter().any(|name| tag.is(name));
        tag.policy().into_iter().for_each(|policy| awaited.policy.add(&policy.text));
        if !["html", "head", "meta", "title"].iter().any(|name| tag.is(name))
            && let Some(AwaitedScript { policy, is_whole_page: true, .. }) = self.awaited.take()
        {
            edits.insert(start, script::tag(edits.prefix, &policy));
        }
    }

    /// Scans the open element's content, if any, up to `end` of `text`. Returns the position up to which
    /// it is finished.
    fn scan_content(
        &mut self,
        text: &[u8],
        end: usize,
        is_last: bool,
        edits: &mut Edits<'_>,
    ) -> usize {
        let Some((scanner, done)) = &mut self.content else { return end };
        let from = *done - self.start;
        let scan = |edits: &mut Edits<'_>| scanner.scan(&text[from..end], is_last, edits);
        let scanned = edits.embedded(|at| from + at, &[], scan);
        *done += scanned;
        if is_last {
            self.content = None;
        }
        from + scanned
    }
}
