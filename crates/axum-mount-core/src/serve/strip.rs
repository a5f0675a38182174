//! Showing each scope the URI without its own prefix, as if every scope were a `nest` of its own.

use std::ops::Range;

use axum::{
    body::Bytes,
    http::{Uri, uri::PathAndQuery},
};
use percent_encoding::percent_decode_str;

use super::context::Context;
use crate::urls::push_encoded;

/// How far one run has stripped its request's URI.
pub(super) struct Stripper {
    /// How many segments are gone.
    depth: usize,
    /// The text of the longest URI made so far, whose ends are shared and not copied.
    text: Bytes,
    /// The URI as it was before segments were restored for an outer scope.
    inner: Option<Uri>,
}

impl Stripper {
    pub(super) fn at(depth: usize) -> Self {
        Self { depth, text: Bytes::new(), inner: None }
    }

    /// Strips or restores segments until `uri` lacks exactly `depth` of them.
    #[inline]
    pub(super) fn strip_to(&mut self, depth: usize, uri: &mut Uri, context: &Context) {
        let from = std::mem::replace(&mut self.depth, depth);
        if depth > from {
            self.strip(depth - from, uri);
        } else if depth < from {
            self.restore(depth..from, uri, context);
        }
    }

    /// Works on the URI as it stands, which a filter or a layer may have changed.
    fn strip(&mut self, count: usize, uri: &mut Uri) {
        let whole = text_of(uri);
        let mut slashes = uri.path().bytes().enumerate().filter(|&(_, byte)| byte == b'/');
        let text = match slashes.nth(count).map(|(at, _)| &whole[at..]) {
            Some(rest) => {
                let fits = |inner: &mut Uri| {
                    text_of(inner) == rest && inner.authority() == uri.authority()
                };
                if let Some(inner) = self.inner.take_if(fits) {
                    return *uri = inner;
                }
                match self.text.ends_with(rest) {
                    true => self.text.slice(self.text.len() - rest.len()..),
                    false => Bytes::copy_from_slice(rest),
                }
            }
            None => with_query("/".into(), uri),
        };
        *uri = with_text(uri, text).unwrap_or_default();
    }

    fn restore(&mut self, segments: Range<usize>, uri: &mut Uri, context: &Context) {
        let original = &context.arrival().uri;
        let outer = match as_it_came(&segments, uri, context) {
            Some(0) => Some(original.clone()),
            Some(at) => {
                self.text = Bytes::from_owner(Text(original.clone()));
                with_text(uri, self.text.slice(at..))
            }
            None => respelled(segments, uri, context).and_then(|text| with_text(uri, text)),
        };
        // The request's own URI stands in where its captures were unreadable.
        self.inner = Some(std::mem::replace(uri, outer.unwrap_or_else(|| original.clone())));
    }
}

struct Text(Uri);

impl AsRef<[u8]> for Text {
    fn as_ref(&self) -> &[u8] {
        text_of(&self.0)
    }
}

fn text_of(uri: &Uri) -> &[u8] {
    uri.path_and_query().map_or(&[], |text| text.as_str().as_bytes())
}

/// Where `segments` start in the original URI, if that is our literal segments and then `uri`.
fn as_it_came(segments: &Range<usize>, uri: &Uri, context: &Context) -> Option<usize> {
    let (original, entry) = (&context.arrival().uri, context.entry());
    let length = |count| {
        let mut literals = entry.pattern.segments.get(..count)?.iter();
        literals.try_fold(0, |sum, segment| {
            segment.capture.is_none().then(|| sum + 1 + segment.literal.len())
        })
    };
    let stripped = entry.nest.as_bytes().get(..length(segments.end)?)?;
    let same = text_of(original).strip_prefix(stripped)? == text_of(uri)
        && original.authority() == uri.authority();
    length(segments.start).filter(|_| same)
}

fn respelled(segments: Range<usize>, uri: &Uri, context: &Context) -> Option<Bytes> {
    let original = &context.arrival().uri;
    let mut path = String::with_capacity(text_of(original).len());
    let outer = &context.arrival().outer;
    let mut values = outer.values();
    let host_segments = outer.host_nest().split('/').filter(|text| !text.is_empty()).count();
    let mut as_sent = original.path().split('/').skip(1 + host_segments);
    for (at, segment) in context.entry().pattern.segments.get(..segments.end)?.iter().enumerate() {
        let value = if segment.capture.is_some() { values.next()? } else { "" };
        // A host may have rewritten the path since.
        let sent = as_sent.next().filter(|sent| percent_decode_str(sent).eq(value.bytes()));
        if segments.contains(&at) {
            path.extend(["/", &segment.literal]);
            match sent {
                Some(sent) => path.push_str(sent),
                None => push_encoded(&mut path, value),
            }
        }
    }
    if uri.path() != "/" || original.path().ends_with('/') {
        path.push_str(uri.path());
    }
    Some(with_query(path, uri))
}

fn with_query(mut path: String, uri: &Uri) -> Bytes {
    path.extend(uri.query().into_iter().flat_map(|query| ["?", query]));
    path.into()
}

fn with_text(uri: &Uri, text: Bytes) -> Option<Uri> {
    let path = PathAndQuery::from_maybe_shared(text).ok()?;
    if uri.authority().is_none() {
        return Some(path.into());
    }
    let mut parts = uri.clone().into_parts();
    parts.path_and_query = Some(path);
    Uri::from_parts(parts).ok()
}
