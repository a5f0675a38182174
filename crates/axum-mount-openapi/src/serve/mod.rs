//! The module that serves a document, and a page on which to read and try it.

mod json;
mod page;
mod prepare;
mod viewer;

use axum_mount_controller::Contribute;
use axum_mount_core::{App, Extension};

pub(crate) use self::prepare::{kept_apart, prepare};
use crate::ConfigureOpenApi;

const JSON_ROUTE: &str = "openapi";
const FILE_ROUTE: &str = "openapi_viewer";

/// A module that serves a document at `/openapi.json` and Swagger UI at `/docs`, behind the guards of
/// its scope. Swagger UI is compiled into the binary, and loads nothing from other sites.
///
/// ```
/// use axum_mount::{openapi::Docs, prelude::*};
///
/// let mut app: App = App::new();
/// app.group("/api", |api| _ = api.register(Docs::new())).name("api");
/// app.mount("/reference", Docs::new().scope("api").page_at("/"));
///
/// let urls = app.resolve()?.urls();
/// assert_eq!(urls.url("api.openapi")?, "/api/openapi.json");
/// assert_eq!(urls.url("reference.openapi_page")?, "/reference");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// It serves the document of the nearest scope that has any operation: its own scope, or a scope above.
/// If several versions share their paths, `?version=v1` selects a version on both routes.
///
/// The document of a [hidden](ConfigureOpenApi::hidden) scope must be protected. The build fails unless
/// a described [`Guard`](crate::Guard) covers `Docs`. The guard must enforce a security scheme, or else
/// belong to the hidden scope and reject with 401 or 403.
#[derive(Clone, Debug)]
#[must_use]
pub struct Docs {
    scope: Option<String>,
    page: String,
}

impl Docs {
    /// Creates the module, with the page at `/docs`.
    pub fn new() -> Self {
        Self { scope: None, page: "/docs".into() }
    }

    /// Serves the document of the scope with this name. The name is resolved like the target of a link.
    pub fn scope(self, name: &str) -> Self {
        Self { scope: Some(name.into()), ..self }
    }

    /// Serves the page at another path.
    pub fn page_at(self, path: &str) -> Self {
        Self { page: path.into(), ..self }
    }
}

impl Default for Docs {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Clone + Send + Sync + 'static> Extension<S> for Docs {
    #[track_caller]
    fn register(self, app: &mut App<S>) {
        // Each route gets its own note and is checked separately, because a guard may cover only one of
        // them.
        app.get("/openapi.json", json::respond).name(JSON_ROUTE).hidden().note(self.clone());
        app.get(&self.page, page::respond).name("openapi_page").hidden().note(self.clone());
        app.get("/swagger-ui/{viewer_file}", viewer::respond).name(FILE_ROUTE).hidden();
    }

    fn fingerprint(&self) -> Option<String> {
        Some(format!("{self:?}"))
    }
}
