//! Asking for a redirect where only a trailing slash is wrong.

use super::{
    App, Declare,
    item::Item,
    values::{Precedence, Rule},
};

/// The value of a scope whose routes are redirected to.
pub(crate) struct RedirectSlashes;

impl<S: Clone + Send + Sync + 'static> App<S> {
    /// Answers a path that differs only by a trailing slash from that of a route, in this scope or
    /// below it, with a 308 to the route.
    ///
    /// The request first passes the filters and layers of the route's scope. The redirect keeps the
    /// prefix, the base path and the query. A path that has a route of its own is left to that.
    ///
    /// ```
    /// use axum_mount::prelude::*;
    ///
    /// let mut app: App = App::new();
    /// app.redirect_trailing_slashes();
    /// app.get("/about", async || "`/about/` leads here");
    /// app.get("/docs/", async || "and `/docs` here");
    /// ```
    #[track_caller]
    pub fn redirect_trailing_slashes(&mut self) -> &mut Self {
        self.declare(Item::Rule(Rule::constant(Precedence::Set, RedirectSlashes)))
    }
}
