//! The route table, the tree of scopes and the warnings of the build, as a page.

mod page;
mod rows;
mod search;

use axum::http::Uri;
use axum_mount_controller::{BaseController, Configure, Inherit};
use axum_mount_core::{App, Extension, Nonce, RouteTable, Urls};

use self::{page::Page, search::Search};
use crate::script;

/// A module with one page that shows the whole application: its routes, its tree of scopes and its build
/// warnings, with a search box. Outside [development](axum_mount_core::Environment) it declares nothing,
/// so its path returns 404.
///
/// ```
/// # use axum_mount::prelude::*;
/// use axum_mount::{Environment, Inspector};
///
/// let mut app: App = App::new();
/// app.set(Environment::Development); // instead of `APP_ENV=development`
/// app.mount("/_routes", Inspector);
///
/// assert!(app.resolve()?.routes().iter().any(|route| route.path == "/_routes"));
/// # Ok::<(), axum_mount::BuildError>(())
/// ```
///
/// It lists guarded routes too. Guard it like any other mount if strangers can reach the server.
#[derive(Clone, Copy, Debug)]
pub struct Inspector;

impl<S: Clone + Send + Sync + 'static> Extension<S> for Inspector {
    #[track_caller]
    fn register(self, app: &mut App<S>) {
        // Declared outside the closure, so that the route table shows the user's line.
        let routes = BaseController::new().register(Routes);
        app.only_in_development(move |app| _ = app.controller(&routes));
    }
}

struct Routes;

impl<S: Clone + Send + Sync + 'static> Extension<S> for Routes {
    #[track_caller]
    fn register(self, app: &mut App<S>) {
        app.get(
            "/",
            async |uri: Uri,
                   table: RouteTable,
                   urls: Urls,
                   nonce: Option<axum::Extension<Nonce>>| {
                Page { table: &table, search: Search::of(&uri), urls }.respond(nonce.as_deref())
            },
        );
        app.get("/search.js", async || script::respond(include_str!("search.js")));
    }

    fn name(&self) -> &str {
        "Inspector"
    }
}
