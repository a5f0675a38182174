//! What a door knows of the path that Axum matched.

use crate::base::{EntryId, ScopeId};

#[derive(Clone, Copy)]
pub(crate) struct DoorMatch {
    pub(crate) matched: Matched,
    /// Set if the path is a mounted router's too: its scope, and the path's index in its listing.
    pub(crate) router: Option<(ScopeId, usize)>,
}

#[derive(Clone, Copy)]
pub(crate) enum Matched {
    /// The path of this entry.
    Entry(EntryId),
    /// The path of a file. The door replaces this variant with `Entry` or `Other`.
    File(EntryId),
    /// A path of a mounted router that is alone below its prefix. Every entry below that prefix
    /// leads to the router, so this entry serves for all of them.
    LoneRouter(EntryId),
    /// A path that belongs to no entry, so our own matcher has to find the entry.
    Other,
}

impl DoorMatch {
    pub(crate) const OTHER: Self = Self { matched: Matched::Other, router: None };

    pub(crate) fn entry(id: EntryId) -> Self {
        Self { matched: Matched::Entry(id), router: None }
    }
}
