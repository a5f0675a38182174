//! A note, with its type known again.

use std::fmt;

use super::Scope;
use crate::{
    base::{Place, ViewpointId},
    site::PlacedNote,
};

/// A value that a route or a scope was given with `note`, and the scope that has it.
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

    /// Sorts notes as their declarations stand in the source. One declaration can make several scopes.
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
