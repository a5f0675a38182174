//! Reloading the browser when the server has been restarted.
//!
//! Each page gets a script that polls twice a second for the id of the running server. Each poll is
//! answered at once. So no open connection delays a graceful shutdown, or uses one of the six
//! connections that a browser allows. The script's URL, which is also polled, is the page's own path
//! with a reserved query. So it needs no route, and reaches this layer wherever the page did.

mod append;
mod pages;

use std::hash::{BuildHasher, RandomState};

use axum::{
    RequestPartsExt, Router,
    extract::{Request, State},
    http::{HeaderValue, Method},
    middleware::{Next, from_fn_with_state},
    response::Response,
};
use axum_mount_controller::{Configure, Setting};
use axum_mount_core::{App, Environment, Extension, Urls};

use crate::{
    html::{html, nonce_attribute},
    script,
};

const QUERY: &str = "live-reload.js";
const SERVER_HEADER: &str = "x-live-reload";

/// A module that reloads a scope's pages in the browser after the server restarts, for example when a
/// file watcher rebuilds it. Outside [development](Environment) it declares nothing.
///
/// ```
/// # use axum_mount::prelude::*;
/// use axum_mount::{Environment, LiveReload};
///
/// let mut app: App = App::new();
/// app.set(Environment::Development); // instead of `APP_ENV=development`
/// app.register(LiveReload);
/// app.get("/", async || "home").name("home");
///
/// assert_eq!(app.resolve()?.routes().find("home").unwrap().layers, ["live_reload"]);
/// # Ok::<(), axum_mount::BuildError>(())
/// ```
///
/// It adds a script to the end of each HTML page that answers a `GET`, error pages included.
/// Fragments for htmx, Turbo or `fetch` are left as they are.
#[derive(Clone, Copy, Debug)]
pub struct LiveReload;

impl LiveReload {
    /// Adds live reload to an `axum::Router`, such as the outer router. A router has no settings, so
    /// only `APP_ENV` decides. Outside development the router is returned unchanged.
    ///
    /// ```
    /// use axum::{Router, response::Html, routing::get};
    /// use axum_mount::LiveReload;
    ///
    /// let pages = Router::new().route("/", get(Html("<h1>Home</h1>")));
    /// let router: Router = LiveReload::around(pages);
    /// assert!(router.has_routes());
    /// ```
    pub fn around<S: Clone + Send + Sync + 'static>(router: Router<S>) -> Router<S> {
        match Environment::from_env() {
            Ok(Environment::Development) => router.layer(from_fn_with_state(Server::new(), serve)),
            _ => router,
        }
    }
}

impl<S: Clone + Send + Sync + 'static> Extension<S> for LiveReload {
    #[track_caller]
    fn register(self, app: &mut App<S>) {
        app.only_in_development(|app| {
            app.named_layer("live_reload", from_fn_with_state(Server::new(), serve));
        });
    }
}

/// A random id that changes when the server restarts.
#[derive(Clone, Copy)]
struct Server(u64);

impl Server {
    fn new() -> Self {
        Self(RandomState::new().hash_one(()))
    }
}

async fn serve(State(server): State<Server>, request: Request, next: Next) -> Response {
    let (mut head, body) = request.into_parts();
    // Both extractors fail outside an `App`, as with `LiveReload::around`.
    let urls = head.extract::<Urls>().await.ok();
    let environment = head.extract::<Setting<Environment>>().await.ok();
    // Reloading the response to a `POST` would submit the form again.
    let applies = matches!(head.method, Method::GET | Method::HEAD)
        && environment.is_none_or(|environment| *environment.0 == Environment::Development)
        // If several of these layers are nested, only the outermost acts.
        && head.extensions.insert(server).is_none();

    if applies && head.uri.query() == Some(QUERY) {
        let mut response = script::respond(include_str!("reload.js"));
        response.headers_mut().insert(SERVER_HEADER, HeaderValue::from(server.0));
        return response;
    }
    if !applies || pages::wants_fragment(&head.headers) {
        return next.run(Request::from_parts(head, body)).await;
    }

    pages::ask_for_plain_page(&mut head.headers);
    let nonce = nonce_attribute(head.extensions.get());
    let is_head = head.method == Method::HEAD;
    // Only an `App` knows the public path. Otherwise the path is empty, so the browser uses the page's
    // path.
    let url = urls.and_then(|urls| urls.current()).unwrap_or_default();
    let path = url.split('?').next().unwrap_or_default();

    let response = next.run(Request::from_parts(head, body)).await;
    if !pages::is_page(&response) {
        return response;
    }
    let mut tag = String::new();
    html!(tag, r#"<script async src="{}?{}" data-server="{}""#, path, QUERY, server.0);
    tag.extend([&nonce, "></script>"]);
    append::to_response(response, tag.into(), is_head)
}
