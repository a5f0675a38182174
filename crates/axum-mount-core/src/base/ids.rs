//! A type for each kind of index, and the table that only that type can index.

use std::{
    marker::PhantomData,
    ops::{Deref, DerefMut, Index, IndexMut},
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

pub(crate) trait Id: Copy {
    fn from_index(index: usize) -> Self;
    fn index(self) -> usize;
}

macro_rules! ids {
    ($($(#[$doc:meta])* $visibility:vis $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl Id for $name {
            fn from_index(index: usize) -> Self {
                Self(index.try_into().expect("no table has four billion rows"))
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// A scope. A parent's id is less than its children's.
    pub(crate) ScopeId,
    pub(crate) RouteId,
    pub(crate) PlanId,
    pub(crate) EntryId,
    /// A plain router, a method router or a service.
    pub(crate) OpaqueId,
    /// A scope's full name, which prefixes the names of its routes.
    pub(crate) NamespaceId,
    /// A name or a typed path that links can lead to.
    pub(crate) TargetId,
    /// A scope's set of API versions.
    pub(crate) VersionsId,
    /// The scope and state with which a function was declared.
    pub ViewpointId,
    /// A filter or a layer, as one scope has placed it.
    pub(crate) StepId,
}

impl ScopeId {
    pub(crate) const ROOT: Self = Self(0);
}

impl StepId {
    /// Returns this id, and moves on to the next.
    pub(crate) fn take_next(&mut self) -> Self {
        std::mem::replace(self, Self(self.0 + 1))
    }
}

/// One call of a declaring method. It stays the same in every copy of a controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DeclarationId(u64);

impl DeclarationId {
    /// An id that is greater than every earlier one.
    pub(crate) fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Relaxed))
    }
}

/// A list whose rows are known by an `I`. It dereferences to the rows.
pub(crate) struct Table<I, T>(Vec<T>, PhantomData<I>);

impl<I: Id, T> Table<I, T> {
    pub(crate) fn next_id(&self) -> I {
        I::from_index(self.0.len())
    }

    pub(crate) fn push(&mut self, row: T) -> I {
        let id = self.next_id();
        self.0.push(row);
        id
    }

    pub(crate) fn get(&self, id: I) -> Option<&T> {
        self.0.get(id.index())
    }

    pub(crate) fn reserve(&mut self, more: usize) {
        self.0.reserve(more);
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = I> + Clone + use<I, T> {
        (0..self.0.len()).map(I::from_index)
    }

    pub(crate) fn with_ids(&self) -> impl Iterator<Item = (I, &T)> + Clone {
        self.ids().zip(&self.0)
    }

    /// A table with the same ids.
    pub(crate) fn map<U>(&self, make: impl FnMut(&T) -> U) -> Table<I, U> {
        self.0.iter().map(make).collect()
    }

    /// Renumbers the rows that stay, so no id may be kept across this.
    pub(crate) fn retain(&mut self, mut keep: impl FnMut(I) -> bool) {
        let mut ids = self.ids();
        self.0.retain(|_| ids.next().is_some_and(&mut keep));
    }
}

impl<I, T> Default for Table<I, T> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<I, T> FromIterator<T> for Table<I, T> {
    fn from_iter<Rows: IntoIterator<Item = T>>(rows: Rows) -> Self {
        Self(rows.into_iter().collect(), PhantomData)
    }
}

impl<I: Id, T> Index<I> for Table<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Table<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}

impl<I, T> Deref for Table<I, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<I, T> DerefMut for Table<I, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
