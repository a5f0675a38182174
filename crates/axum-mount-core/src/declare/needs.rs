//! What an extension asks of the application, and tells it.

use std::{any::TypeId, fmt::Display, sync::Arc};

use axum_extra::routing::TypedPath;

use super::{
    App, Declare,
    item::{Hook, Item, Need},
};
use crate::{RouteTable, Urls, names::short_type_name};

impl<S: Clone + Send + Sync + 'static> App<S> {
    /// Fails the build unless an `E` is registered in this scope or in one above it.
    #[track_caller]
    pub fn needs_extension<E: 'static>(&mut self) -> &mut Self {
        self.declare(Item::Need(Need::Extension(TypeId::of::<E>(), short_type_name::<E>())))
    }

    /// Fails the build unless this scope can link to a route by `name`.
    #[track_caller]
    pub fn needs_link(&mut self, name: &str) -> &mut Self {
        self.declare(Item::Need(Need::Link(name.into())))
    }

    /// Fails the build unless this scope can link to a route by the typed path `P`.
    #[track_caller]
    pub fn needs_typed_link<P: TypedPath + 'static>(&mut self) -> &mut Self {
        self.declare(Item::Need(Need::TypedLink(TypeId::of::<P>(), short_type_name::<P>())))
    }

    /// Fails the build with an error of the extension's own. If it has several lines, the last
    /// is shown as the help.
    #[track_caller]
    pub fn fail(&mut self, error: impl Display) -> &mut Self {
        self.declare(Item::Failure(error.to_string()))
    }

    /// Calls `hook` once the whole application has passed its checks, with the route table and
    /// with URLs as this scope sees them.
    #[track_caller]
    pub fn on_complete(
        &mut self,
        hook: impl Fn(&RouteTable, &Urls) + Send + Sync + 'static,
    ) -> &mut Self {
        self.declare(Item::Hook(Hook::Notify(Arc::new(hook))))
    }
}
