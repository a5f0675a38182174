//! The scopes that serve static files, and which files they must not serve.

use std::sync::Arc;

use axum::http::{HeaderMap, Method};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::{Entry, Site, Step};
use crate::{
    base::{
        ScopeId,
        pattern::{LITERAL, VALUE, strip},
    },
    declare::Files,
};

/// What clients encode in a file's name: browsers, strict encoders of a path, JavaScript's
/// `encodeURIComponent`, and those that keep only unreserved characters. Our links use the first.
const SPELLINGS: [&AsciiSet; 4] = [
    &LITERAL.add(b'%'),
    &VALUE.remove(b'/'),
    &RESERVED.remove(b'!').remove(b'\'').remove(b'(').remove(b')').remove(b'*'),
    RESERVED,
];
const RESERVED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'/');

/// The usual ways to write a file's name in a URL, ours first. Most names have only one.
pub(crate) fn spellings(name: &str) -> Vec<String> {
    let mut all = Vec::from(SPELLINGS.map(|set| utf8_percent_encode(name, set).to_string()));
    all.dedup();
    all
}

impl Site {
    pub(crate) fn files_of(&self, id: ScopeId) -> Option<&Arc<dyn Files>> {
        self.opaque_of(id)?.files.as_ref()
    }

    /// The scope's files, if they have no prefix of their own.
    pub(crate) fn shared_files_of(&self, id: ScopeId) -> Option<&Arc<dyn Files>> {
        let scope = &self.scopes[id];
        let parent = &self.scopes[scope.parent?];
        self.files_of(id).filter(|_| parent.prefix.len() == scope.prefix.len())
    }

    /// Whether the scope serves a file for `path`, which is whole and as it was sent.
    pub(crate) fn has_file(&self, id: ScopeId, path: &str, headers: &HeaderMap) -> bool {
        let rest = strip(&self.scopes[id].prefix.segments, path);
        let is_guarded = |name: &str| self.is_file_guarded(id, path, name);
        self.files_of(id)
            .zip(rest)
            .is_some_and(|(files, rest)| files.has(rest, headers, &is_guarded))
    }

    /// Whether the file `name` of scope `id` lies in an area that has a guard which the files lack.
    /// `path` is any path below the scope's prefix, and gives the values of its captures.
    pub(crate) fn is_file_guarded(&self, id: ScopeId, path: &str, name: &str) -> bool {
        let Some(rest) = strip(&self.scopes[id].prefix.segments, path) else { return true };
        let prefix = &path[..path.len() - rest.len()];
        spellings(name).iter().any(|spelling| {
            let entry = self.entry_at(&[prefix, "/", spelling].concat());
            entry.is_some_and(|entry| self.is_guarded_area(&self.entries[entry], id))
        })
    }

    /// Whether `entry` spells out a path below the files' prefix, where a `GET` meets a filter, a
    /// layer or a plain router that the files do not have. Any of those may be a guard.
    fn is_guarded_area(&self, entry: &Entry, files: ScopeId) -> bool {
        let files = &self.scopes[files];
        let mut below = entry.pattern.segments.iter().skip(files.prefix.len());
        let is_new =
            |step: &Arc<Step>| files.steps.iter().chain(&files.skipped).all(|it| it.id != step.id);
        let may_guard = |id: ScopeId| {
            let scope = &self.scopes[id];
            scope.steps.iter().any(is_new)
                || (scope.mounted.is_some() && self.files_of(id).is_none())
        };
        let routes = entry.routes.iter().map(|&route| &self.routes[route]);
        let routes = routes.filter(|it| it.methods.is_empty() || it.methods.contains(&Method::GET));
        let deeper =
            entry.owners.iter().filter(|&&id| self.scopes[id].prefix.len() > files.prefix.len());
        below.any(|segment| segment.capture.is_none())
            && routes.map(|route| route.scope).chain(deeper.copied()).any(may_guard)
    }
}
