//! Asking for a redirect where only a trailing slash is wrong.

use super::{
    App, Declare,
    item::Item,
    values::{Precedence, Rule},
};

/// Marks a scope in which `redirect_trailing_slashes` applies.
pub(crate) struct RedirectSlashes;

impl<S: Clone + Send + Sync + 'static> App<S> {
    /// Redirects with a 308 when a path differs from a route's path only by a trailing slash. It
    /// applies to the routes of this scope and of the scopes below it.
    ///
    /// The request first passes the filters and layers of the route's scope. The redirect keeps the
    /// prefix, the base path and the query. A path that has its own route is not redirected.
    ///
    /// ```
    /// use axum_mount::{prelude::*, testing::Client};
    ///
    /// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// let mut app: App = App::new();
    /// app.redirect_trailing_slashes();
    /// app.get("/about", async || "about");
    /// app.get("/docs/", async || "docs");
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/about/").await.header("location"), Some("/about"));
    /// assert_eq!(client.get("/docs").await.header("location"), Some("/docs/"));
    /// # Ok(()) }
    /// ```
    #[track_caller]
    pub fn redirect_trailing_slashes(&mut self) -> &mut Self {
        self.declare(Item::Rule(Rule::constant(Precedence::Set, RedirectSlashes)))
    }
}
