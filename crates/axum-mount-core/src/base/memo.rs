//! Values that are made when a request first needs them, and then read without a lock.

use std::{borrow::Borrow, sync::OnceLock};

use axum::extract::NestedPath;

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

/// A value for each path at which an outer router has nested the application.
pub(crate) struct ByHostNest<V> {
    /// Most routers are not nested, and their requests then compare no text.
    not_nested: OnceLock<Box<V>>,
    nested: Memo<String, V>,
}

impl<V> ByHostNest<V> {
    #[inline]
    pub(crate) fn get_or_make(&self, nest: Option<&NestedPath>, make: impl Fn() -> V) -> &V {
        match nest {
            None => self.not_nested.get_or_init(|| Box::new(make())),
            Some(nest) => self.nested.get_or_make(nest.as_str(), make),
        }
    }
}

impl<V> Default for ByHostNest<V> {
    fn default() -> Self {
        Self { not_nested: OnceLock::new(), nested: Memo::default() }
    }
}
