//! A note, downcast to its type.

use std::fmt;

use super::Scope;
use crate::{
    base::{Place, ViewpointId},
    site::PlacedNote,
};

/// A value that was attached to a route or a scope with `note`, together with that scope.
///
/// ```
/// use axum_mount::{Contribute, prelude::*};
///
/// struct Feed(&'static str);
///
/// let mut app: App = App::new();
/// app.mount("/blog", |blog: &mut App| _ = blog.note(Feed("/feed.xml")));
/// let app = app.resolve()?;
///
/// let table = app.routes();
/// let note = table.notes::<Feed>().next().unwrap();
/// assert_eq!(note.scope.prefix(), "/blog");
/// assert_eq!(app.urls().within_scope(note.scope).url(note.value.0)?, "/blog/feed.xml");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Note<'a, T> {
    /// The value.
    pub value: &'a T,
    /// The scope that has it. [`Scope::mount`] gives the mount.
    pub scope: Scope<'a>,
    placed: &'a PlacedNote,
}

impl<'a, T: 'static> Note<'a, T> {
    pub(super) fn new(scope: Scope<'a>, placed: &'a PlacedNote) -> Option<Self> {
        Some(Self { value: placed.value.downcast_ref()?, scope, placed })
    }

    /// Where it was declared.
    pub fn place(&self) -> Place {
        self.placed.place.clone()
    }

    #[doc(hidden)]
    pub fn viewpoint(&self) -> ViewpointId {
        self.placed.viewpoint
    }

    /// A key that sorts notes in declaration order. It includes scope ids, as one declaration can
    /// make several scopes.
    pub(super) fn order(&self) -> Vec<(usize, usize)> {
        let scopes = self.scope.ancestors().map(|scope| (scope.data().position, scope.id()));
        let mut order = Vec::from_iter([(self.placed.position, 0)].into_iter().chain(scopes));
        order.reverse();
        order
    }
}

impl<T> Clone for Note<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Note<'_, T> {}

impl<T: fmt::Debug> fmt::Debug for Note<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Note").field("value", self.value).field("scope", &self.scope).finish()
    }
}
