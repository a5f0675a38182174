//! The route table, the tree of scopes and the warnings of the build, as a page.

mod page;
mod search;

use std::sync::{Arc, OnceLock};

use axum::http::Uri;
use axum_mount_core::{App, Error, Extension, Urls, internal::in_development};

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
        in_development(app, |app| {
            let table = Arc::new(OnceLock::new());
            let filled = table.clone();
            app.on_complete(move |routes, _| _ = filled.set(routes.clone()));

            app.get("/", async move |uri: Uri, urls: Urls| {
                let table = table.get().ok_or_else(|| Error::other("the build did not finish"))?;
                Page { table, search: Search::of(&uri), urls }.respond()
            });
            app.get("/search.js", async || script::respond(include_str!("search.js")));
        });
    }
}
