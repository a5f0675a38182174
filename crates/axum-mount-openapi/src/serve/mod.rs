//! The extension that serves a document, and a page on which to read and try it.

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

/// Serves a document at `/openapi.json` and Swagger UI at `/docs`, behind the guards of its scope.
/// The viewer's files are in the binary, and it asks nothing of any other host.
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
/// The document is that of the nearest scope, its own or one around it, that has any operation.
/// Where versions share their paths, `?version=v1` picks one on either route.
///
/// That of a [hidden](ConfigureOpenApi::hidden) scope is never served openly. The build fails
/// unless it stands behind a described [`Guard`](crate::Guard): one that enforces a scheme, or one
/// of that scope that refuses with 401 or 403.
#[derive(Clone, Debug)]
#[must_use]
pub struct Docs {
    scope: Option<String>,
    page: String,
}

impl Docs {
    /// With the page at `/docs`.
    pub fn new() -> Self {
        Self { scope: None, page: "/docs".into() }
    }

    /// Serves the document of the scope with this name, which is sought as a link's target is.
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
        // Each of the two has its own copy, as a filter may be limited to one of them.
        app.get("/openapi.json", json::respond).name(JSON_ROUTE).hidden().note(self.clone());
        app.get(&self.page, page::respond).name("openapi_page").hidden().note(self.clone());
        app.get("/swagger-ui/{viewer_file}", viewer::respond).name(FILE_ROUTE).hidden();
    }

    fn fingerprint(&self) -> Option<String> {
        Some(format!("{self:?}"))
    }
}
