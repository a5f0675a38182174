//! The changes to make in a text, by position.
//!
//! A text is never decoded and encoded again. The prefix is inserted between its bytes, so its quoting,
//! its syntax errors and its character set stay unchanged.

use std::{borrow::Cow, ops::Range};

use crate::prefix::Prefix;

/// The characters of a prefix that are special in some syntax, each with its escape sequence.
pub(crate) type Escapes = &'static [(char, &'static str)];

/// Edits are added in the order of the text.
pub(crate) struct Edits<'p> {
    pub(crate) prefix: &'p Prefix,
    /// Whether an absolute URL on this site gets the prefix. Headers have a separate rule for such URLs.
    moves_absolute: bool,
    list: Vec<(Range<usize>, Cow<'p, str>)>,
}

impl<'p> Edits<'p> {
    pub(crate) fn new(prefix: &'p Prefix) -> Self {
        Self { prefix, moves_absolute: false, list: Vec::new() }
    }

    pub(crate) fn for_body(prefix: &'p Prefix) -> Self {
        Self { moves_absolute: prefix.relocation.is_full, ..Self::new(prefix) }
    }

    /// If `url` is an absolute URL that gets the prefix, the length of its scheme and host name.
    pub(crate) fn own_origin(&self, url: &[u8]) -> Option<usize> {
        self.moves_absolute.then(|| self.prefix.hosts.origin_len(url))?
    }

    /// Adds the prefix to the URL at `range` of `text`, if the URL needs it.
    pub(crate) fn url(&mut self, text: &[u8], range: Range<usize>) {
        let url = text[range.clone()].trim_ascii_start();
        let start = range.end - url.len();
        let url = url.trim_ascii_end();
        match self.own_origin(url) {
            Some(len) => self.embedded(|at| start + at, &[], |edits| edits.absolute_url(url, len)),
            None => self.path(url, start),
        }
    }

    fn path(&mut self, url: &[u8], start: usize) {
        if let Some((replaced, prefix)) = self.prefix.change_for(url) {
            self.list.push((start..start + replaced, prefix.into()));
        }
    }

    /// Relocates an absolute URL on this site, whose origin ends at `start`.
    pub(crate) fn absolute_url(&mut self, url: &[u8], start: usize) {
        if self.prefix.is_made(url.trim_ascii()) {
            return;
        }
        if url[start..].starts_with(b"/") {
            self.path(url[start..].trim_ascii_end(), start);
        } else if let Some((replaced, prefix)) = self.prefix.change_for(b"/") {
            self.list.push((start..start, [prefix, &"/"[replaced..]].concat().into()));
        }
    }

    pub(crate) fn insert(&mut self, at: usize, text: String) {
        self.list.push((at..at, text.into()));
    }

    pub(crate) fn remove(&mut self, range: Range<usize>) {
        self.list.push((range, "".into()));
    }

    /// Lets `find` edit an embedded text, such as CSS in an attribute. `position` maps a position in the
    /// embedded text to a position in the outer text.
    pub(crate) fn embedded<T>(
        &mut self,
        position: impl Fn(usize) -> usize,
        escapes: Escapes,
        find: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let first = self.list.len();
        let found = find(self);
        for (range, text) in &mut self.list[first..] {
            *range = position(range.start)..position(range.end);
            for &(special, escape) in escapes {
                if text.contains(special) {
                    *text = text.replace(special, escape).into();
                }
            }
        }
        found
    }

    pub(crate) fn apply(self, text: &[u8]) -> Vec<u8> {
        let added: usize = self.list.iter().map(|(_, new)| new.len()).sum();
        let (mut edited, mut copied) = (Vec::with_capacity(text.len() + added), 0);
        for (range, new) in &self.list {
            edited.extend_from_slice(&text[copied..range.start]);
            edited.extend_from_slice(new.as_bytes());
            copied = range.end;
        }
        edited.extend_from_slice(&text[copied..]);
        edited
    }
}
