//! Knowing whether Axum will take one more path, without making it panic.

use super::probe::is_matchable;

/// A set of paths that do not conflict in one router.
#[derive(Default)]
pub(crate) struct PathSet(matchit::Router<()>);

impl PathSet {
    /// Adds the path, unless it clashes with another or no router can have it.
    pub(crate) fn insert(&mut self, path: &str) -> bool {
        Self::can_be_merged(path) && is_matchable(path) && self.0.insert(path, ()).is_ok()
    }

    /// `Router::merge` panics at a segment in the syntax of Axum 0.7, even if the router that has
    /// it was made with `without_v07_checks`.
    pub(crate) fn can_be_merged(path: &str) -> bool {
        !path.split('/').any(|segment| segment.starts_with([':', '*']))
    }
}
