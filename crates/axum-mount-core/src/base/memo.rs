//! Values that are made when a request first needs them, and then read without a lock.

use std::{borrow::Borrow, sync::OnceLock};

/// A list that only grows, so its keys must come from the program and never from a client.
pub(crate) struct Memo<K, V>(OnceLock<Box<(K, V, Self)>>);

impl<K, V> Memo<K, V> {
    #[inline]
    pub(crate) fn get_or_make<Q>(&self, key: &Q, make: impl Fn() -> V) -> &V
    where
        Q: PartialEq + ToOwned<Owned = K> + ?Sized,
        K: Borrow<Q>,
    {
        let mut rest = self;
        loop {
            let (known, value, next) =
                &**rest.0.get_or_init(|| Box::new((key.to_owned(), make(), Self::default())));
            if known.borrow() == key {
                return value;
            }
            rest = next;
        }
    }
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}
