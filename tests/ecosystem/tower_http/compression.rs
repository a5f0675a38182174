use std::io::read_to_string;

use axum::{
    Router,
    http::{Method, StatusCode},
    routing::get,
};
use axum_mount::{prelude::*, testing::Client};
use flate2::read::GzDecoder;
use tower_http::compression::CompressionLayer;

use crate::support::{Answer, Frame, Module, PREFIX, answer, at, compare};

const TEXT: &str = "Long enough for the layer to think it worth compressing.";

fn unzipped(answer: &Answer) -> String {
    assert_eq!(answer.header("content-encoding"), Some("gzip"));
    read_to_string(GzDecoder::new(&answer.body[..])).unwrap()
}

fn texts() -> Module {
    let module = Module::new().get("/text", async || TEXT);
    module.get("/gone", async || (StatusCode::GONE, TEXT)).layer(CompressionLayer::new())
}

async fn ask_for_gzip(router: Router, method: Method, path: &str) -> Answer {
    answer(Client::new(router).request(method, &at(path)).header("accept-encoding", "gzip")).await
}

#[tokio::test]
async fn a_body_is_compressed_for_a_client_that_asks() {
    let [zipped, gone, plain] = compare(texts, async |router| {
        [
            ask_for_gzip(router.clone(), Method::GET, "/text").await,
            ask_for_gzip(router.clone(), Method::GET, "/gone").await,
            answer(Client::new(router).get(&at("/text"))).await,
        ]
    })
    .await;
    assert_eq!((&*unzipped(&zipped), zipped.header("vary")), (TEXT, Some("accept-encoding")));
    assert_eq!((gone.status, &*unzipped(&gone)), (410, TEXT));
    assert_eq!(plain.body, TEXT);
}

#[tokio::test]
async fn head_has_the_headers_of_the_compressed_body() {
    let head =
        compare(texts, async |router| ask_for_gzip(router, Method::HEAD, "/text").await).await;
    assert_eq!((&*head.line(), head.header("content-encoding")), ("200", Some("gzip")));
}

#[derive(Page)]
#[page(source = "{{ self::TEXT }}")]
struct Long;

fn pages() -> Router {
    Router::new().route("/page", get(async || Long))
}

async fn in_layout(mut app: App, path: &str) -> Answer {
    app.layout(async || Frame);
    ask_for_gzip(app.build().unwrap(), Method::GET, path).await
}

#[tokio::test]
async fn a_scopes_layer_compresses_a_page_with_its_layout() {
    let (mut declared, mut mounted) = (App::new(), App::new());
    declared
        .group(PREFIX, |app| _ = app.get("/page", async || Long))
        .layer(CompressionLayer::new());
    mounted.mount(PREFIX, pages()).layer(CompressionLayer::new());
    for app in [declared, mounted] {
        assert_eq!(unzipped(&in_layout(app, "/page").await), format!("<main>{TEXT}</main>"));
    }
}

#[tokio::test]
async fn a_mounted_routers_own_layer_compresses_a_page_with_its_layout() {
    let mut app = App::new();
    app.mount(PREFIX, pages().layer(CompressionLayer::new()));
    assert_eq!(unzipped(&in_layout(app, "/page").await), format!("<main>{TEXT}</main>"));
}

#[tokio::test]
async fn an_error_page_is_compressed() {
    let mut app = App::new();
    app.group(PREFIX, |_| {}).layer(CompressionLayer::new()).not_found(async || Long);
    let page = in_layout(app, "/nope").await;
    assert_eq!((page.status, unzipped(&page)), (404, format!("<main>{TEXT}</main>")));
}
