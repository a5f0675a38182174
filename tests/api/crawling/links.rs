use std::io;

use axum::{
    Router,
    body::{Body, Bytes},
    extract::Request,
    http::{HeaderMap, StatusCode},
    response::{Html, IntoResponse, Redirect},
    routing::get,
};
use axum_mount::{prelude::*, testing::Client};
use futures_util::stream;

use super::{broken, html};
use crate::support::{Log, guard, serve};

#[tokio::test]
async fn a_sound_site_passes_with_each_url_asked_for_once() {
    let log = Log::default();
    let client = serve(|app| {
        app.before(log.uri());
        app.get("/", html(r##"<a href="/a#x">1</a><A HREF=a>2</A><a href="#top">3</a>"##));
        app.get("/a", html(r#"<a href="/">1</a><a href="b/café?x=1&amp;y=2&#38;copy=a b">2</a>"#));
        app.get("/b/café", html(r#"<a href="../a">1</a>"#));
    });
    let crawled = client.crawl("/").await.unwrap();
    assert_eq!(crawled.urls(), ["/", "/a", "/b/caf%C3%A9?x=1&y=2&copy=a%20b"]);
    assert_eq!(log.take(), crawled.urls().join(", "));
    assert!(crawled.is_complete());
}

#[tokio::test]
async fn the_report_names_each_broken_link_once_with_its_pages() {
    let client = serve(|app| {
        app.get("/", html("<a href=/p/1></a><a href=/p/2></a><a href=/p/3></a><a href=/p/4></a>"));
        app.get("/p/{n}", html("<a href=/abuot></a><a href=/abuot></a>"));
        app.get("/p/1", html("<a href=/abuot></a><img src=/chart>"));
        app.get("/chart", async || StatusCode::BAD_GATEWAY);
    });
    let error = client.crawl("/").await.unwrap_err();
    assert_eq!(
        format!("{error:?}"),
        "2 broken links:

1. the link to /abuot gets 404 Not Found
     on /p/1
     on /p/2
     on /p/3
     and 1 more

2. the asset /chart gets 502 Bad Gateway
     on /p/1"
    );
    let link = &error.broken_links()[0];
    assert_eq!((link.pages().len(), link.status()), (4, Some(StatusCode::NOT_FOUND)));
}

#[tokio::test]
async fn every_attribute_that_holds_a_url_is_followed() {
    const PAGE: &str = r#"<base href="/x/"><meta http-equiv=Refresh content="5; URL='1'">
        <link rel=stylesheet href=2><script src=3></script><img src=4 srcset="5 1x,6,a 2x, 7">
        <video poster=8><source src=9></video><iframe src=10></iframe><object data=11></object>
        <svg><use href="12#icon"/></svg><area href=13><div hx-get=14 data-hx-delete=15></div>
        <form action=16><button formaction=17></button></form>"#;
    let error = serve(|app| _ = app.get("/", html(PAGE))).crawl("/").await.unwrap_err();
    let urls = Vec::from_iter(error.broken_links().iter().map(|link| &link.url()[3..]));
    assert_eq!(urls.join(" "), "1 2 3 4 5 6,a 7 8 9 10 11 12 13 14 15 16 17");
}

#[tokio::test]
async fn what_only_looks_like_a_link_or_is_another_sites_is_left_alone() {
    const PAGE: &str = r#"<!-- <a href=/1> --><script>"<a href=/2>"</script> href="/3"
        <textarea><a href=/4></textarea><a href="https://example.org/5"></a><a href=//example.org/6>
        </a><a href="\\example.org/7"></a><a href="mailto:a@example.org"></a><img src="data:,">
        <a href="javascript:go()"></a><a href="http://localhost:9/8"></a><a href=/text></a>
        <a href=/away></a><form method=dialog action=/9></form>"#;
    let log = Log::default();
    let client = serve(|app| {
        app.before(log.uri()).not_found(async || "");
        app.get("/", html(PAGE));
        app.get("/text", async || "<a href=/10>");
        app.get("/away", async || Redirect::to("https://example.org/11"));
    });
    client.crawl("/").await.unwrap();
    assert_eq!(log.take(), "/, /text, /away");
}

#[tokio::test]
async fn forms_are_checked_without_being_sent() {
    const PAGE: &str = r#"<form method=post action=/save></form><form action=/search></form>
        <form method=POST action=/post><input name=_method value=delete></form>
        <form method=post action=/save><input type=hidden name=_method value=PUT></form>
        <form method=post action=/nowhere></form><input name=_method value=patch>
        <form hx-post=/save></form><a href=/save></a>"#;
    let log = Log::default();
    let client = serve(|app| {
        app.get("/", html(PAGE));
        app.post("/save", log.step("saved"));
        app.delete("/post", log.step("deleted"));
        app.get("/search", async || StatusCode::BAD_REQUEST);
    });
    assert_eq!(
        broken(&client).await,
        [
            "the form that sends PUT to /save gets 405 Method Not Allowed on /",
            "the form that sends POST to /nowhere gets 404 Not Found on /",
            "the link to /save gets 405 Method Not Allowed on /",
        ]
    );
    assert_eq!(log.take(), "");
}

#[tokio::test]
async fn redirects_are_followed_to_their_end() {
    let client = serve(|app| {
        app.get("/", html("<a href=/old></a><a href=/loop></a><a href=/bare></a><a href=/ok></a>"));
        app.get("/old", async || Redirect::permanent("/older"));
        app.get("/older", async || Redirect::to("gone"));
        app.get("/loop", async || Redirect::temporary("/loop"));
        app.get("/bare", async || StatusCode::FOUND);
        app.get("/ok", async || Redirect::to("/deep/page"));
        app.get("/deep/page", html("<a href=sibling></a>"));
    });
    assert_eq!(
        broken(&client).await,
        [
            "the link to /old redirects to /gone, which gets 404 Not Found on /",
            "the link to /loop redirects without end on /",
            "the link to /bare gets 302 Found with no usable `Location` on /",
            "the link to /deep/sibling gets 404 Not Found on /deep/page",
        ]
    );
}

#[tokio::test]
async fn the_clients_cookies_and_given_headers_open_guarded_pages() {
    let client = serve(|app| {
        app.post("/login", async || [("set-cookie", "user=ada")]);
        app.get("/", async |headers: HeaderMap| match headers.contains_key("cookie") {
            true => Html("<a href=/admin></a>").into_response(),
            false => StatusCode::UNAUTHORIZED.into_response(),
        });
        app.get("/admin", html("<a href=/broken></a>")).before(guard);
    });
    assert_eq!(broken(&client).await, ["the start / gets 401 Unauthorized"]);
    client.post("/login").await;
    assert_eq!(client.crawl("/").await.unwrap().urls(), ["/"]);
    let error = client.crawl("/").header("x-key", "1").await.unwrap_err();
    assert_eq!(error.broken_links()[0].pages(), ["/admin"]);
}

#[tokio::test]
async fn an_endless_site_is_left_at_a_bound() {
    let client = serve(|app| {
        app.get("/{n}", async |Path(n): Path<u32>| Html(format!("<a href=/{}></a>", n + 1)));
    });
    let crawl = || client.crawl("/0");
    for (crawl, pages) in [
        (crawl(), 33),
        (crawl().max_depth(0), 1),
        (crawl().max_pages(5), 5),
        (crawl().max_depth(usize::MAX), 1000),
    ] {
        let crawled = crawl.await.unwrap();
        assert_eq!((crawled.urls().len(), crawled.is_complete()), (pages, false));
    }
}

#[tokio::test]
async fn a_handler_that_misbehaves_is_reported_and_a_stream_is_not_awaited() {
    const PAGE: &str = "<a href=/events></a><a href=/panic></a><a href=/torn></a><a href=http://[>";
    let torn =
        async || Html(Body::from_stream(stream::iter([Err::<Bytes, _>(io::Error::other("cut"))])));
    let router = Router::new()
        .route("/", get(html(PAGE)))
        .route("/events", get(async || Body::from_stream(stream::pending::<io::Result<Bytes>>())))
        .route("/panic", get(async |request: Request| assert_eq!(request.uri(), "/other")))
        .route("/torn", get(torn));
    assert_eq!(
        broken(&Client::new(router)).await,
        [
            "the link to /panic makes its handler panic on /",
            "the link to /torn gets a page that breaks off: cut on /",
            "the link to http://[ is not a valid URL on /",
        ]
    );
}

#[tokio::test]
async fn a_skipped_path_covers_whole_segments() {
    let page = html("<a href=/logout></a><a href=/logout/all?x></a><a href=/logouts></a>");
    let client = serve(|app| _ = app.get("/", page));
    let error = client.crawl("/").skip("/logout").await.unwrap_err();
    assert_eq!(Vec::from_iter(error.broken_links().iter().map(|link| link.url())), ["/logouts"]);
}
