//! What is kept of a request's head once a layer or a handler has consumed it.
//!
//! After filters, layouts and error handlers run later, and take extractors. Only the parts that
//! those can read are copied, since a copy takes time, and since some middleware relies on an
//! extension having no second owner.

use std::sync::Arc;

use axum::http::{HeaderMap, HeaderName, HeaderValue, Request, header::COOKIE, request::Parts};

use crate::{
    base::{FRAGMENT_HEADERS, Reads, ScopeId, asked::copy_for_flash},
    request::{Context, Position},
};

pub(super) struct Head {
    parts: Option<Box<Parts>>,
    /// All the headers, until `parts` are first needed.
    headers: Option<Arc<HeaderMap>>,
    /// Whether `parts` have the method and the URI.
    has_line: bool,
    pub(super) position: Position,
}

/// The last copy of the headers, which the next can share if nothing has changed them.
#[derive(Clone)]
struct CopiedHeaders(Arc<HeaderMap>);

impl Head {
    pub(super) fn whole(parts: Parts, position: Position) -> Self {
        Self { parts: Some(Box::new(parts)), headers: None, has_line: true, position }
    }

    /// Copies what is `wanted`, and what the pages and error handlers at `position` read.
    #[inline]
    pub(super) fn copy(
        context: &Context,
        parts: &mut Parts,
        position: Position,
        wanted: Reads,
    ) -> Self {
        let routing = context.routing();
        let mut reads = routing.reached(position).map_or(wanted, |scope| wanted | scope.late_reads);
        if reads.any_of(Reads::HELPERS) {
            reads = reads | routing.scope().helper_reads;
        }
        let mut head = Self { parts: None, headers: None, has_line: false, position };
        if reads.any_of(Reads::WHOLE_HEAD) {
            head.fill(parts, reads);
        }
        head
    }

    fn fill(&mut self, from: &mut Parts, reads: Reads) {
        if reads.any_of(Reads::LINE | Reads::EXTENSIONS) {
            self.has_line = true;
            let parts = self.parts_mut();
            (parts.method, parts.uri) = (from.method.clone(), from.uri.clone());
            parts.version = from.version;
        }
        if reads.any_of(Reads::EXTENSIONS) {
            self.parts_mut().extensions = from.extensions.clone();
        }
        if reads.any_of(Reads::HEADERS) {
            self.headers = Some(shared_headers(from));
            return;
        }
        let fragment =
            if reads.any_of(Reads::FRAGMENT_HEADERS) { &FRAGMENT_HEADERS[..] } else { &[] };
        let cookies = reads.any_of(Reads::COOKIES);
        if cookies || !fragment.is_empty() {
            // One pass over a browser's headers is quicker than hashing each of these names.
            let is_read =
                |name: &&HeaderName| (cookies && *name == COOKIE) || fragment.contains(name);
            for name in from.headers.keys().filter(is_read) {
                for value in from.headers.get_all(name) {
                    self.parts_mut().headers.append(name, value.clone());
                }
            }
            if let Some(parts) = self.parts.as_mut().filter(|_| cookies) {
                copy_for_flash(&from.headers, &mut parts.headers);
            }
        }
    }

    fn parts_mut(&mut self) -> &mut Parts {
        self.parts.get_or_insert_with(blank)
    }

    /// Returns the head for extractors to read, and its position.
    pub(super) fn open(&mut self, context: &Context) -> (&mut Parts, &mut Position) {
        let parts = self.parts.get_or_insert_with(blank);
        if let Some(headers) = self.headers.take() {
            parts.headers = Arc::unwrap_or_clone(headers);
        }
        if !std::mem::replace(&mut self.has_line, true) {
            let routing = context.routing();
            (parts.method, parts.uri) = (routing.method.clone(), routing.uri.clone());
            self.position.stripped = ScopeId::ROOT;
        }
        context.put_in(parts, self.position);
        (parts, &mut self.position)
    }
}

/// A comparison key for a header. It includes the `is_sensitive` flag, which `HeaderValue`'s `==`
/// ignores.
fn exactly<'a>((name, value): (&'a HeaderName, &'a HeaderValue)) -> impl PartialEq + 'a {
    (name, value, value.is_sensitive())
}

fn shared_headers(parts: &mut Parts) -> Arc<HeaderMap> {
    if let Some(CopiedHeaders(copy)) = parts.extensions.get()
        && copy.iter().map(exactly).eq(parts.headers.iter().map(exactly))
    {
        return copy.clone();
    }
    let copy = Arc::new(parts.headers.clone());
    parts.extensions.insert(CopiedHeaders(copy.clone()));
    copy
}

fn blank() -> Box<Parts> {
    Box::new(Request::new(()).into_parts().0)
}
