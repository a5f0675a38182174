//! Uses `lol_html` only to find the positions of tags and attributes, and never to write output.
//!
//! Rewriting with `lol_html` would decode and encode every value that it changes. That would damage a
//! page if the assumed character set were wrong.

use std::{
    borrow::Cow,
    mem,
    ops::Range,
    sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError},
};

use lol_html::{
    HandlerResult, MemorySettings, OutputSink, Selector,
    send::{Element, ElementContentHandlers, HtmlRewriter, Settings},
};

/// The parser's memory limit. Most of the memory is used for the current unfinished tag.
const MAX_BYTES: usize = 1024 * 1024;

/// `lol_html` remembers each element until its end tag, and `<li>`, `<td>` and `<p>` need no end tag. To
/// bound its memory, a new rewriter takes over after this many tags.
const TAGS_PER_TURN: usize = 512;

/// What was found in a text, by its positions in that text.
#[derive(Default)]
pub(super) struct Found {
    pub(super) events: Vec<Event>,
    pub(super) attributes: Vec<Attribute>,
    /// The end of what is known not to be part of an unfinished tag.
    pub(super) parsed: usize,
}

pub(super) enum Event {
    /// A start tag, with its part of [`Found::attributes`].
    Tag {
        start: usize,
        attributes: Range<usize>,
    },
    ContentStart(Content, usize),
    ContentEnd(usize),
}

/// The kinds of element content that the parser treats as plain text, and that need another scanner.
#[derive(Clone, Copy)]
pub(super) enum Content {
    Css,
    Html,
    ImportMap,
}

pub(super) struct Attribute {
    pub(super) name: Range<usize>,
    /// Without its quotes.
    pub(super) value: Range<usize>,
}

pub(super) struct Parser {
    /// `None` once the limit on memory was met.
    rewriter: Option<HtmlRewriter<'static, Notes>>,
    notes: Notes,
    /// How much of the document has been read.
    read: usize,
}

impl Parser {
    pub(super) fn new() -> Self {
        let notes = Notes::default();
        Self { rewriter: Some(notes.rewriter()), notes, read: 0 }
    }

    pub(super) fn gave_up(&self) -> bool {
        self.rewriter.is_none()
    }

    /// Reads what is new in `text`, which lies at `start` of the document.
    pub(super) fn read(&mut self, text: &[u8], start: usize) -> Found {
        self.notes.lock().text_start = start;
        while let Some(rewriter) = &mut self.rewriter
            && let Err(error) = rewriter.write(&text[self.read - start..])
        {
            let mut state = self.notes.lock();
            self.rewriter = match state.next_turn.take() {
                Some(at) => {
                    (self.read, state.turn_start, state.parsed, state.tags) = (at, at, at, 0);
                    drop(state);
                    Some(self.notes.rewriter())
                }
                None => {
                    tracing::warn!(%error, "the rest of a page is sent without being relocated");
                    None
                }
            };
        }
        self.read = start + text.len();
        let mut state = self.notes.lock();
        let parsed = if self.gave_up() { text.len() } else { state.parsed - start };
        Found { parsed, ..mem::take(&mut state.found) }
    }
}

/// State that `Parser` shares with the element handlers. It is in an `Arc` because `lol_html` needs
/// handlers that own their data.
#[derive(Clone, Default)]
struct Notes(Arc<Mutex<State>>);

/// Positions are offsets from the start of the document, except the positions in `found`.
#[derive(Default)]
struct State {
    found: Found,
    text_start: usize,
    parsed: usize,
    /// Where the present rewriter began, and how many tags it has read.
    turn_start: usize,
    tags: usize,
    /// Where the next rewriter is to begin.
    next_turn: Option<usize>,
}

impl State {
    /// Converts the current rewriter's positions to positions in the current text.
    fn in_text(&self, range: Range<usize>) -> Range<usize> {
        let [start, end] =
            [range.start, range.end].map(|at| at + self.turn_start - self.text_start);
        start..end
    }
}

impl Notes {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn rewriter(&self) -> HtmlRewriter<'static, Self> {
        static WATCHED: LazyLock<[(Selector, Option<Content>); 4]> = LazyLock::new(|| {
            [
                ("*", None),
                ("style", Some(Content::Css)),
                ("noscript", Some(Content::Html)),
                ("script[type=importmap i]", Some(Content::ImportMap)),
            ]
            .map(|(selector, content)| (selector.parse().expect("a selector"), content))
        });
        let memory = MemorySettings::new().with_max_allowed_memory_usage(MAX_BYTES);
        let mut settings = Settings::new_send().with_strict(false).with_memory_settings(memory);
        for (selector, content) in &*WATCHED {
            let notes = self.clone();
            let note = move |element: &mut Element<'_, '_>| match *content {
                None => notes.tag(element),
                Some(content) => notes.content(element, content),
            };
            let handlers = ElementContentHandlers::default().element(note);
            settings = settings.append_element_content_handler((Cow::Borrowed(selector), handlers));
        }
        HtmlRewriter::new(settings, self.clone())
    }

    fn tag(&self, element: &Element<'_, '_>) -> HandlerResult {
        let mut state = self.lock();
        let tag = element.source_location().bytes();
        state.tags += 1;
        // A new rewriter would not know that it is inside SVG or MathML.
        if state.tags > TAGS_PER_TURN && element.namespace_uri() == "http://www.w3.org/1999/xhtml" {
            state.next_turn = Some(state.turn_start + tag.start);
            return Err("this rewriter's turn is over".into());
        }
        let first = state.found.attributes.len();
        for attribute in element.attributes() {
            if let Some(name) = attribute.name_source_location()
                && let Some(value) = attribute.value_source_location()
            {
                let (name, value) = (state.in_text(name.bytes()), state.in_text(value.bytes()));
                state.found.attributes.push(Attribute { name, value });
            }
        }
        let (start, attributes) = (state.in_text(tag).start, first..state.found.attributes.len());
        state.found.events.push(Event::Tag { start, attributes });
        Ok(())
    }

    fn content(&self, element: &mut Element<'_, '_>, content: Content) -> HandlerResult {
        let tag = element.source_location().bytes();
        let Some(on_end_tag) = element.end_tag_handlers() else { return Ok(()) };
        let notes = self.clone();
        on_end_tag.push(Box::new(move |end_tag| {
            let mut state = notes.lock();
            let end = state.in_text(end_tag.source_location().bytes()).start;
            state.found.events.push(Event::ContentEnd(end));
            Ok(())
        }));
        let mut state = self.lock();
        let start = state.in_text(tag).end;
        state.found.events.push(Event::ContentStart(content, start));
        Ok(())
    }
}

/// Nothing is changed, so the length of the output is how much of the input has been parsed.
impl OutputSink for Notes {
    fn handle_chunk(&mut self, chunk: &[u8]) {
        self.lock().parsed += chunk.len();
    }
}
