//! The route table, the tree of scopes and the warnings of the build, as a page.

mod page;
mod rows;
mod search;

use axum::http::Uri;
use axum_mount_controller::{BaseController, Configure, Inherit};
use axum_mount_core::{App, Extension, Nonce, RouteTable, Urls};

use self::{page::Page, search::Search};
use crate::script;

/// A page that shows the whole application: its routes, its tree of scopes and the warnings of its
/// build, with a search box. Outside [development](axum_mount_core::Environment) it declares
/// nothing, so its path is a 404.
///
/// ```
/// use axum_mount::{Inspector, prelude::*};
///
/// let mut app: App = App::new();
/// app.mount("/_routes", Inspector);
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
