//! A message reaches the person that it is for, once, and nobody else.

use axum::Router;
use axum_mount::{Flash, FlashMessage, prelude::*, testing::Client};

use crate::support::{built, page, serve};

#[derive(Layout)]
#[layout(source = r#"{{ messages|join(",") }}{{ view.content() }}"#)]
struct Site {
    messages: Vec<FlashMessage>,
}

fn module(secret: u8) -> impl Fn(&mut App) + Copy + Send + Sync + 'static {
    move |app| {
        app.flash([secret; 32]).layout(async |flash: Flash| Site { messages: flash.messages() });
        app.not_found(async || page!("")).get("/", async || page!(""));
        app.post("/", async |flash: Flash, text: String| flash.push("notice", text));
        app.get("/leaves", async || ([("hx-redirect", "/")], page!("")));
        app.get("/public", async || {
            let cached = "public, max-age=60, s-maxage=600";
            (
                [("cache-control", cached), ("cdn-cache-control", cached), ("etag", "\"1\"")],
                page!(""),
            )
        });
    }
}

async fn shown(client: &Client, path: &str) -> String {
    client.get(path).await.text().into()
}

#[tokio::test]
async fn only_a_response_that_a_person_reads_uses_a_message_up() {
    const PAGE: &str = "text/html,application/xhtml+xml,image/avif,*/*;q=0.8";
    for (path, headers, is_read) in [
        ("/favicon.ico", &[("sec-fetch-dest", "image")][..], false),
        ("/a.js", &[("sec-fetch-dest", "script"), ("accept", "*/*")], false),
        ("/a.json", &[("sec-fetch-dest", "empty"), ("accept", "*/*")], false),
        ("/favicon.ico", &[("accept", "image/avif,image/*,*/*;q=0.8")], false),
        ("/a.js", &[("accept", "*/*")], false),
        ("/", &[("accept", "text/css,*/*;q=0.1")], false),
        ("/", &[("sec-fetch-dest", "image"), ("accept", "*/*")], false),
        ("/leaves", &[("accept", PAGE)], false),
        ("/nope", &[("sec-fetch-dest", "document"), ("accept", PAGE)], true),
        ("/nope", &[("accept", PAGE)], true),
        ("/", &[("sec-fetch-dest", "iframe")], true),
        ("/", &[("sec-fetch-dest", "empty"), ("accept", "*/*")], true),
    ] {
        let client = serve(module(1));
        client.post("/").body("Saved").await;
        headers.iter().fold(client.get(path), |call, (name, value)| call.header(name, value)).await;
        assert_eq!(shown(&client, "/").await.is_empty(), is_read, "{path} {headers:?}");
    }
}

#[tokio::test]
async fn a_prefetched_page_neither_has_a_message_nor_uses_it_up() {
    for name in ["sec-purpose", "purpose", "x-sec-purpose"] {
        let client = serve(module(1));
        client.post("/").body("Saved").await;
        assert_eq!(client.get("/").header(name, "prefetch").await.text(), "");
        assert_eq!(shown(&client, "/").await, "Saved");
    }
}

#[tokio::test]
async fn mounts_with_different_secrets_keep_their_own_messages() {
    let one_app = built(|app| {
        app.mount("/a", module(1));
        app.mount("/b", module(2));
    });
    let below_the_root = built(|app| _ = app.register(module(2)).mount("/a", module(1)));
    let two_apps = Router::new().mount("/a", module(1)).unwrap().mount("/b", module(2)).unwrap();
    let nested = Router::new().nest("/a", built(module(1))).nest("/b", built(module(2)));
    for (router, b) in [(one_app, "/b"), (below_the_root, "/"), (two_apps, "/b"), (nested, "/b")] {
        let client = Client::new(router);
        client.post("/a").body("for a").await;
        assert_eq!(client.get(b).await.header("set-cookie"), None);
        client.post(b).body("for b").await;
        for (path, expected) in [("/a", "for a"), ("/a", ""), (b, "for b"), (b, "")] {
            assert_eq!(shown(&client, path).await, expected, "{path}");
        }
    }
}

#[tokio::test]
async fn mounts_with_one_secret_share_their_messages() {
    let router = Router::new().mount("/a", module(1)).unwrap().merge(built(module(1)));
    let client = Client::new(router);
    for (from, to) in [("/a", "/"), ("/", "/a")] {
        client.post(from).body("Saved").await;
        assert_eq!(shown(&client, to).await, "Saved");
        assert_eq!([shown(&client, from).await, shown(&client, to).await], ["", ""]);
    }
}

#[tokio::test]
async fn a_mount_reads_a_cookie_named_flash_and_its_neighbour_leaves_that_alone() {
    const STORED: &str = "flash=Q918Gl6eHu9N3LNlhthhQG8SRrSGkf/pOpb8kaQo8eQ=1:notice=Saved+%C3%A9";
    let client = serve(|app| {
        app.mount("/a", module(7));
        app.mount("/b", module(8));
    });
    assert_eq!(client.get("/b").header("cookie", STORED).await.header("set-cookie"), None);
    let reply = client.get("/a").header("cookie", STORED).await;
    assert_eq!(reply.text(), "Saved é");
    let removal = reply.header("set-cookie").unwrap();
    assert!(removal.starts_with("flash=;") && removal.contains("Max-Age=0"), "{removal}");
}

#[tokio::test]
async fn a_public_page_is_private_while_it_shows_a_message() {
    let client = serve(module(1));
    client.post("/").body("Saved").await;
    // The first shows the message without using it up, and so sets no cookie.
    for destination in ["image", "document"] {
        let reply = client.get("/public").header("sec-fetch-dest", destination).await;
        assert_eq!(reply.text(), "Saved");
        assert_eq!(reply.header("cache-control"), Some("private, no-cache"));
        assert_eq!([reply.header("cdn-cache-control"), reply.header("etag")], [None, None]);
        assert!(reply.headers().get_all("vary").iter().any(|name| name == "cookie"));
    }
    let reply = client.get("/public").await;
    assert_eq!(reply.header("cache-control"), Some("public, max-age=60, s-maxage=600"));
}
