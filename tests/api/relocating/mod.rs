//! Mounting an application that believes it lives at `/`.

mod bodies;
mod caching;
mod css;
mod fully;
mod headers;
mod html;
mod limits;
mod prefixes;
mod requests;
mod with_the_host;

use std::convert::Infallible;

use axum::{
    Router,
    body::{Body, Bytes},
    extract::Request,
    response::Response,
    routing::any,
};
use axum_mount::{prelude::*, testing::Client};
use futures_util::stream;
use tower::ServiceExt;

use crate::support::serve;

/// `router`, relocated to `/p`.
fn relocated(router: Router) -> Client {
    serve(|app| _ = app.mount("/p", router).relocate())
}

/// The response of `router`, relocated to `/p`, with its body unread.
async fn start_reading(router: Router, request: Request) -> Response {
    let mut app = App::new();
    app.mount("/p", router).relocate();
    app.build().unwrap().oneshot(request).await.unwrap()
}

fn get_request(path: &str) -> Request {
    Request::get(path).body(Body::empty()).unwrap()
}

/// Answers every request with `body`, in frames of `frame` bytes.
fn sending(content_type: &'static str, body: impl AsRef<[u8]>, frame: usize) -> Router {
    let frames = Vec::from_iter(body.as_ref().chunks(frame).map(Bytes::copy_from_slice));
    Router::new().fallback(any(async move || {
        let frames = stream::iter(frames.into_iter().map(Ok::<_, Infallible>));
        ([("content-type", content_type)], Body::from_stream(frames))
    }))
}

/// Answers every request with one header.
fn with_header(name: &'static str, value: impl Into<String>) -> Router {
    Router::new().fallback([(name, value.into())])
}

/// In these tests `§` marks each place where the prefix belongs. This is what the application sends.
fn at_root(marked: &str) -> String {
    marked.replace('§', "")
}

/// Checks that each text gets the prefix at its marks and no other change, however it is cut up.
async fn assert_relocates(content_type: &'static str, texts: &[&str]) {
    for marked in texts {
        for frame in [usize::MAX, 1, 2, 7] {
            let reply = relocated(sending(content_type, at_root(marked), frame)).get("/p/").await;
            assert_eq!(reply.text(), marked.replace('§', "/p"), "in frames of {frame}");
        }
    }
}
