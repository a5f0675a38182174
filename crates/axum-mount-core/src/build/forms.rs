//! Sharing declarations among the *forms* of a scope, which are its copies at different paths.
//!
//! An optional prefix repeats its scope for each of its values, and the default version is repeated
//! at the path with no version. Each form has its own paths and viewpoints. Its layers, routers,
//! values and deferred declarations are those of the first form, the *original*.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Builder, flatten::Declared};
use crate::{
    base::{DeclarationId, OpaqueId, ScopeId, StepId},
    declare::{functions::AnyService, item::Block},
};

/// A declaration, in the original of its scope.
pub(super) type Key = (ScopeId, DeclarationId);

#[derive(Default)]
pub(super) struct Once {
    /// One declaration makes a scope for each of its versions.
    scopes: FxHashMap<(Key, Option<Arc<str>>), ScopeId>,
    pub(super) layers: FxHashMap<Key, (StepId, Arc<dyn AnyService>)>,
    pub(super) opaques: FxHashMap<Key, OpaqueId>,
    pub(super) deferred: FxHashMap<Key, Block>,
}

impl Builder {
    pub(super) fn key(&self, scope: ScopeId, declared: &Declared<'_>) -> Key {
        (self.site.scopes[scope].original, declared.stamp.id)
    }

    /// `declaration` has made the new scope `id`.
    pub(super) fn find_original(&mut self, id: ScopeId, declaration: Key) {
        let scope = &mut self.site.scopes[id];
        scope.original =
            *self.once.scopes.entry((declaration, scope.version.clone())).or_insert(id);
        if scope.original != id && !scope.alias {
            self.site.forms.entry(scope.original).or_default().push(id);
        }
    }
}
