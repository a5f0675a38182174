//! Reloading the browser when the server has been restarted.
//!
//! A page gets a script that asks, twice a second, which server is running. Each question is
//! answered at once, so no connection stays open to delay a graceful shutdown or to use up the six
//! that a browser allows. The script and its questions go to the page's own path with a reserved
//! query. They therefore need no route, and reach this layer wherever the page did.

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

/// Has the browser reload a scope's pages once the server has been restarted, as a file watcher
/// does after a template is saved. Outside [development](Environment) it declares nothing.
///
/// ```
/// use axum_mount::{LiveReload, prelude::*};
///
/// let mut app: App = App::new();
/// app.register(LiveReload);
/// ```
///
/// It adds a script to the end of each HTML page that answers a `GET`, error pages included.
/// Fragments for htmx, Turbo or `fetch` are left as they are.
#[derive(Clone, Copy, Debug)]
pub struct LiveReload;

impl LiveReload {
    /// Does the same for a plain router, such as the host's own pages. A router has no settings, so
    /// `APP_ENV` alone decides; outside development the router is returned as it is.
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

/// Tells one run of the server from the next.
#[derive(Clone, Copy)]
struct Server(u64);

impl Server {
    fn new() -> Self {
        Self(RandomState::new().hash_one(()))
    }
}

async fn serve(State(server): State<Server>, request: Request, next: Next) -> Response {
    let (mut head, body) = request.into_parts();
    // A plain router has neither.
    let urls = head.extract::<Urls>().await.ok();
    let environment = head.extract::<Setting<Environment>>().await.ok();
    // Reloading the answer to a form would send the form again.
    let applies = matches!(head.method, Method::GET | Method::HEAD)
        && environment.is_none_or(|environment| *environment.0 == Environment::Development)
        // The outermost of several does the work.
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
    // Only an `App` knows the public path. Without one, the browser takes the page's own.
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
