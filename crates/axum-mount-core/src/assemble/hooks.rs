//! What an extension hears once the application is complete.

#![allow(
    missing_docs,
    missing_debug_implementations,
    reason = "only the sibling crates see `Hook`"
)]

use std::sync::Arc;

use crate::{
    base::Mistake,
    declare::{App, Declare, item::Item},
    site::RouteTable,
    urls::Urls,
};

type Look<T> = dyn Fn(&RouteTable, &Urls) -> T + Send + Sync;

pub enum Hook {
    /// Returns further mistakes.
    Check(Box<Look<Vec<Mistake>>>),
    /// Runs only if there are no mistakes at all.
    Notify(Box<Look<()>>),
}

impl From<Hook> for Item {
    fn from(hook: Hook) -> Self {
        Self::Hook(Arc::new(hook))
    }
}

impl<S: Clone + Send + Sync + 'static> App<S> {
    /// Calls `hook` once the whole application has passed its checks, with the route table and
    /// with URLs as this scope sees them.
    #[track_caller]
    pub fn on_complete(
        &mut self,
        hook: impl Fn(&RouteTable, &Urls) + Send + Sync + 'static,
    ) -> &mut Self {
        self.declare(Hook::Notify(Box::new(hook)).into())
    }
}
