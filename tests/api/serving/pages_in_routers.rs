use std::io::Read;

use axum::{
    Router,
    body::{Body, to_bytes},
    extract::Request,
    http::Method,
    middleware::{Next, from_fn, map_response},
    response::{Html, IntoResponse, Response},
    routing::get,
};
use axum_mount::{Renderer, prelude::*, testing::Client};
use tower_http::compression::CompressionLayer;

use crate::support::{assert_gets, serve};

#[derive(Layout)]
#[layout(source = "the layout of the whole site({{ view.content() }})")]
struct Site;

#[derive(Page)]
#[page(source = r#"secret {{ view.url("/")? }}"#)]
struct Secret;

fn secrets() -> Router {
    Router::new().route("/x", get(async || Secret))
}

fn in_layout(router: Router) -> Client {
    serve(|app| {
        app.layout(async || Site).mount("/old", router.clone());
        app.mount("/{team}/old", router);
    })
}

#[tokio::test]
async fn what_middleware_did_to_a_page_is_never_undone() {
    let replace = async |response: Response| response.map(|_| Body::from("redacted"));
    let edit = async |response: Response| {
        let (parts, body) = response.into_parts();
        let text = String::from_utf8(to_bytes(body, 99).await.unwrap().into()).unwrap();
        (parts, text.replace("secret", "******"))
    };
    let replaced = in_layout(secrets().layer(map_response(replace)));
    assert_gets(&replaced, &[("/old/x", "200 redacted"), ("/t/old/x", "200 redacted")]).await;
    let edited = in_layout(secrets().layer(map_response(edit)));
    assert_gets(&edited, &[("/t/old/x", "200 the layout of the whole site(****** /t/old)")]).await;

    let client = serve(|app| {
        app.layout(async || Site)
            .route("/methods", get(async || Secret).layer(map_response(replace)));
        app.get("/own", async move || replace(Secret.into_response()).await);
    });
    assert_gets(&client, &[("/methods", "200 redacted"), ("/own", "200 redacted")]).await;
}

#[tokio::test]
async fn a_router_compresses_the_page_in_its_layout() {
    let client = in_layout(secrets().layer(CompressionLayer::new()));
    let reply = client.get("/old/x").header("accept-encoding", "gzip").await;
    let mut text = String::new();
    flate2::read::GzDecoder::new(reply.bytes()).read_to_string(&mut text).unwrap();
    assert_eq!(text, "the layout of the whole site(secret /old)");
}

#[tokio::test]
async fn head_tells_the_length_of_the_page_in_its_layout() {
    let client = in_layout(secrets());
    for path in ["/old/x", "/t/old/x"] {
        let length = client.get(path).await.text().len().to_string();
        let head = client.request(Method::HEAD, path).await;
        assert_eq!((head.text(), head.header("content-length")), ("", Some(&*length)));
    }
}

#[tokio::test]
async fn middleware_that_spawns_belongs_on_the_scope_or_else_needs_a_renderer() {
    let spawn = || {
        from_fn(async |request: Request, next: Next| tokio::spawn(next.run(request)).await.unwrap())
    };
    let by_hand =
        async |urls: Urls| Html(Renderer::new().urls(urls).layout(&Site).page(&Secret).unwrap());
    let client = serve(|app| {
        app.layout(async || Site).mount("/scope", secrets()).layer(spawn());
        app.mount("/router", secrets().route("/renderer", get(by_hand)).layer(spawn()));
    });
    let expected = [
        ("/scope/x", "200 the layout of the whole site(secret /scope)"),
        ("/router/renderer", "200 the layout of the whole site(secret /router)"),
        ("/router/x", "500 Internal Server Error"),
    ];
    assert_gets(&client, &expected).await;
}
