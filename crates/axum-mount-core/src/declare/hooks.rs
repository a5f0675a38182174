//! What an extension tells the build, and hears from it.

use std::{fmt::Display, sync::Arc};

use super::{
    App, Declare,
    item::{Hook, Item},
};
use crate::{RouteTable, Urls};

impl<S: Clone + Send + Sync + 'static> App<S> {
    /// Fails the build with an error of the extension's own: what is wrong, and how to mend it.
    #[track_caller]
    pub fn fail(&mut self, what: impl Display, help: impl Display) -> &mut Self {
        let help = help.to_string().replace('\n', " ");
        self.declare(Item::Failure(format!("{what}\n{help}")))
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
