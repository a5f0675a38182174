use std::{convert::Infallible, io::read_to_string};

use axum::{
    Router,
    body::{Body, Bytes},
    extract::Request,
    http::{HeaderMap, Method, StatusCode},
    response::Html,
};
use axum_mount::{Environment, LiveReload, prelude::*, testing::Client};
use flate2::read::GzDecoder;
use http_body::Frame;
use http_body_util::{BodyExt, StreamBody};
use tower::ServiceExt;
use tower_http::{compression::CompressionLayer, services::ServeDir};

use super::{develop, fail};
use crate::support::{Log, assert_has};

const PAGE: &str = "<!doctype html><body>A page that is long enough to be compressed.</body>";

fn site(app: &mut App) {
    app.register(LiveReload).get("/page", async || Html(PAGE));
}

fn router(declare: impl FnOnce(&mut App)) -> Router {
    let mut app = App::new();
    declare(app.set(Environment::Development).register(site));
    app.build().unwrap()
}

/// An attribute of the one script in a page.
#[track_caller]
fn script<'a>(page: &'a str, attribute: &str) -> &'a str {
    assert_eq!(page.matches("<script").count(), 1, "{page}");
    let tag = &page[page.find("<script").unwrap()..];
    assert!(tag.ends_with("</script>"), "{page}");
    tag.split(&format!(" {attribute}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

#[tokio::test]
async fn a_page_names_its_server_and_the_next_server_answers_with_another_name() {
    let (first, second) = (develop(site), develop(site));
    let page = first.get("/page?x=1").await;
    assert!(page.text().starts_with(PAGE));
    let (url, server) = (script(page.text(), "src"), script(page.text(), "data-server"));

    let source = first.get(url).await;
    assert_eq!(source.header("content-type"), Some("text/javascript; charset=utf-8"));
    assert_eq!(source.header("cache-control"), Some("no-store"));
    assert_eq!(first.request(Method::HEAD, url).await.header("x-live-reload"), Some(server));
    assert_ne!(second.request(Method::HEAD, url).await.header("x-live-reload").unwrap(), server);
}

#[tokio::test]
async fn the_script_is_found_behind_a_base_path_and_a_nest_and_runs_no_filter_or_handler() {
    let log = Log::default();
    let ours = router(|app| {
        app.base_path("/shop").before(log.step("filter"));
        app.mount("/teams/{team}", site);
    });
    let client = Client::new(Router::new().nest("/host", ours));
    let page = client.get("/host/teams/a'b/page").await;
    assert_eq!(script(page.text(), "src"), "/shop/host/teams/a&#39;b/page?live-reload.js");
    assert_eq!(log.take(), "filter");
    assert_has(client.get("/host/teams/a'b/page?live-reload.js").await.text(), "location.reload");
    assert_eq!(log.take(), "");
}

#[tokio::test]
async fn error_pages_reload_too() {
    let client = Client::new(router(|app| _ = app.group("/a", |a| _ = a.get("/fail", fail))));
    for path in ["/a/fail", "/a/unknown"] {
        let page = client.get(path).await;
        assert_eq!(client.get(script(page.text(), "src")).await.status(), 200);
    }
}

#[tokio::test]
async fn only_whole_pages_that_can_be_asked_for_again_get_the_script() {
    let client = Client::new(router(|app| {
        app.post("/page", async || Html(PAGE));
        app.get("/text", PAGE);
        app.get("/download", async || ([("content-disposition", "attachment")], Html(PAGE)));
        app.get("/range", async || (StatusCode::PARTIAL_CONTENT, Html(PAGE)));
        app.get("/encoded", async || ([("content-encoding", "br")], Html(PAGE)));
    }));
    for path in ["/text", "/download", "/range", "/encoded"] {
        assert_eq!(client.get(path).await.text(), PAGE, "{path}");
    }
    assert_eq!(client.post("/page").await.text(), PAGE);
    for (name, value) in [("hx-request", "true"), ("turbo-frame", "a"), ("sec-fetch-dest", "empty")]
    {
        assert_eq!(client.get("/page").header(name, value).await.text(), PAGE, "{name}");
    }
}

#[tokio::test]
async fn the_length_counts_the_script_for_get_and_head_alike() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.html"), PAGE).unwrap();
    let client = Client::new(router(|app| _ = app.mount_service("/files", ServeDir::new(&folder))));
    for path in ["/page", "/files/a.html"] {
        let (page, head) = (client.get(path).await, client.request(Method::HEAD, path).await);
        script(page.text(), "src");
        assert_eq!(page.header("content-length"), Some(&*page.bytes().len().to_string()));
        assert_eq!(
            (head.header("content-length"), head.text()),
            (page.header("content-length"), "")
        );
    }

    let modified = client.get("/files/a.html").await.header("last-modified").unwrap().to_owned();
    let again = client.get("/files/a.html").header("if-modified-since", modified);
    assert_eq!(again.header("accept", "text/html").await.status(), 200);
}

#[tokio::test]
async fn compression_may_be_outside_or_inside() {
    let browse = |router, path| {
        let call = Client::new(router).get(path);
        call.header("accept", "text/html").header("accept-encoding", "gzip")
    };
    let outside = browse(router(|_| {}).layer(CompressionLayer::new()), "/page").await;
    script(&read_to_string(GzDecoder::new(outside.bytes())).unwrap(), "src");

    let inside = router(|app| _ = app.mount("/in", site).layer(CompressionLayer::new()));
    script(browse(inside, "/in/page").await.text(), "src");
}

#[tokio::test]
async fn a_streamed_page_is_not_held_back_and_keeps_its_trailers() {
    let router = router(|app| _ = app.get("/echo", async |body: Body| Html(body)));
    let (send, mut frames) = tokio::sync::mpsc::unbounded_channel::<Result<_, Infallible>>();
    let frames = futures_util::stream::poll_fn(move |cx| frames.poll_recv(cx));
    let request = Request::get("/echo").body(Body::new(StreamBody::new(frames))).unwrap();
    let mut body = router.oneshot(request).await.unwrap().into_body();
    let mut next = async || body.frame().await.map(Result::unwrap);

    send.send(Ok(Frame::data(Bytes::from("<p>")))).unwrap();
    assert_eq!(next().await.unwrap().into_data().unwrap(), "<p>");
    send.send(Ok(Frame::trailers(HeaderMap::new()))).unwrap();
    assert!(next().await.unwrap().into_data().unwrap().starts_with(b"<script"));
    assert!(next().await.unwrap().is_trailers());
    assert!(next().await.is_none());
}
