//! Finding the scopes that serve static files.

use std::sync::Arc;

use axum::http::HeaderMap;

use super::Site;
use crate::{
    base::{ScopeId, pattern::strip},
    declare::Files,
};

impl Site {
    pub(crate) fn files_of(&self, id: ScopeId) -> Option<&Arc<dyn Files>> {
        self.opaques[self.scopes[id].mounted.as_ref()?.opaque].opaque.files.as_ref()
    }

    /// The scope's files, if they have no prefix of their own.
    pub(crate) fn shared_files_of(&self, id: ScopeId) -> Option<&Arc<dyn Files>> {
        let scope = &self.scopes[id];
        let parent = &self.scopes[scope.parent?];
        self.files_of(id).filter(|_| parent.prefix.len() == scope.prefix.len())
    }

    /// Whether the scope has a file for `path`, which is whole and as it was sent.
    pub(crate) fn has_file(&self, id: ScopeId, path: &str, headers: &HeaderMap) -> bool {
        let rest = strip(&self.scopes[id].prefix.segments, path);
        self.files_of(id).zip(rest).is_some_and(|(files, rest)| files.has(rest, headers))
    }
}
