//! The scopes that serve static files, and which files they must not serve.

use std::sync::Arc;

use axum::http::{HeaderMap, Method};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::{Entry, Route, Site};
use crate::{
    base::{
        EntryId, ScopeId,
        pattern::{LITERAL, VALUE, strip},
    },
    declare::Files,
};

/// The characters that clients encode in a file name. The sets are for browsers, strict path
/// encoders, `encodeURIComponent`, and encoders that keep only unreserved characters. Our links use
/// the first set.
const SPELLINGS: [&AsciiSet; 4] = [
    &LITERAL.add(b'%'),
    &VALUE.remove(b'/'),
    &RESERVED.remove(b'!').remove(b'\'').remove(b'(').remove(b')').remove(b'*'),
    RESERVED,
];
const RESERVED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'/');

/// The usual encodings of a file name in a URL, starting with the one in our links. Most names have
/// only one.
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

    /// Whether the scope serves a file for `path`, which is the full path, still encoded.
    pub(crate) fn has_file(&self, id: ScopeId, path: &str, headers: &HeaderMap) -> bool {
        let Some(rest) = strip(&self.scopes[id].prefix.segments, path) else { return false };
        let prefix = &path[..path.len() - rest.len()];
        let is_guarded = |name: &str| self.is_file_guarded(id, prefix, name, self.entry_at(path));
        self.files_of(id).is_some_and(|files| files.has(rest, headers, &is_guarded))
    }

    /// Whether the file `name`, which scope `id` serves below the path `prefix`, lies in an area
    /// that has a guard which the scope lacks.
    ///
    /// `routed`, the entry that the request matched, is not checked again. If a guarded scope in
    /// that entry did not take the request, that scope is for another host name or version.
    pub(crate) fn is_file_guarded(
        &self,
        id: ScopeId,
        prefix: &str,
        name: &str,
        routed: Option<EntryId>,
    ) -> bool {
        spellings(name).iter().any(|spelling| {
            let entry = self.entry_at(&[prefix, "/", spelling].concat());
            entry.is_some_and(|it| entry != routed && self.is_guarded_area(&self.entries[it], id))
        })
    }

    /// Whether `entry` has a literal segment below the files' prefix, and a `GET` of it passes a
    /// filter, a layer or a plain router that the files do not have. Any of those may be a guard.
    fn is_guarded_area(&self, entry: &Entry, id: ScopeId) -> bool {
        let files = &self.scopes[id];
        let mut below = entry.pattern.segments.iter().skip(files.prefix.len());
        let has_new_step = |scope: ScopeId, route: Option<&str>| {
            let known = files.steps.iter().chain(&files.skipped).filter(|it| it.covers_route(None));
            let mut steps = self.scopes[scope].steps.iter().filter(|it| it.covers_route(route));
            steps.any(|step| known.clone().all(|known| known.id != step.id))
        };
        // A method router may have hidden layers, so its route counts as guarded. The exception is
        // a route with a capture, over which a file with no prefix of its own has priority.
        let beats_files =
            self.shared_files_of(id).is_none() || below.clone().all(|it| it.capture.is_none());
        let is_guarded_route = |route: &Route| {
            (route.methods.is_empty() || route.methods.contains(&Method::GET))
                && (has_new_step(route.scope, route.name.as_deref())
                    || (route.may_have_layers && beats_files))
        };
        let is_guarded_owner = |owner: ScopeId| {
            let scope = &self.scopes[owner];
            scope.prefix.len() > files.prefix.len()
                && (has_new_step(owner, None)
                    || (scope.mounted.is_some() && self.files_of(owner).is_none()))
        };
        below.any(|segment| segment.capture.is_none())
            && (entry.routes.iter().any(|&route| is_guarded_route(&self.routes[route]))
                || entry.owners.iter().copied().any(is_guarded_owner))
    }
}
