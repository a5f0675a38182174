//! What a door knows of the path that Axum matched.

use crate::base::{EntryId, ScopeId};

#[derive(Clone, Copy)]
pub(crate) struct Via {
    pub(crate) matched: Matched,
    /// Set if the path is a mounted router's too: its scope, and the path's index in its listing.
    pub(crate) router: Option<(ScopeId, usize)>,
}

#[derive(Clone, Copy)]
pub(crate) enum Matched {
    /// The path of this entry.
    Entry(EntryId),
    /// The path of a file, which the door turns into one of the others.
    File(EntryId),
    /// A path of a router that has its prefix to itself. Any entry below that prefix leads to the
    /// router, as this one does.
    LoneRouter(EntryId),
    /// A path that is no entry's, so our own matcher has to find the entry.
    Other,
}

impl Via {
    pub(crate) const OTHER: Self = Self { matched: Matched::Other, router: None };

    pub(crate) fn entry(id: EntryId) -> Self {
        Self { matched: Matched::Entry(id), router: None }
    }
}
