use axum::{
    Router,
    extract::{MatchedPath, Path, State},
    http::{Method, Uri},
    routing::{get, post},
};
use axum_mount::{Captures, prelude::*, testing::Client};
use tower_http::services::ServeDir;

use crate::support::{answer, assert_gets, guard, serve};

fn legacy() -> Router {
    Router::new()
        .route("/", get(async || "index"))
        .route(
            "/users/{id}",
            get(async |Path(id): Path<u32>, matched: MatchedPath| {
                format!("{id} {}", matched.as_str())
            }),
        )
        .route(
            "/org",
            get(async |captures: Captures| format!("{:?}", Vec::from_iter(captures.iter()))),
        )
        .nest_service("/inner", get(async |uri: Uri| uri.to_string()))
}

#[tokio::test]
async fn a_router_mounts_as_it_is_even_under_a_capture() {
    let client = serve(|app| _ = app.not_found(async || "ours").mount("/{org}/app", legacy()));
    let expected = [
        ("/acme/app", "200 index"),
        ("/acme/app/", "200 index"),
        ("/acme/app/users/7", "200 7 /{org}/app/users/{id}"),
        ("/acme/app/org", r#"200 [("org", "acme")]"#),
        ("/acme/app/inner/x?y", "200 /x?y"),
        ("/acme/app/nope", "404 ours"),
    ];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn a_mounted_router_keeps_its_own_fallback_behind_the_scopes_guard() {
    let client =
        serve(|app| _ = app.mount("/app", legacy().fallback(async || "its own")).before(guard));
    assert_gets(&client, &[("/app", "401"), ("/app/users/1", "401"), ("/app/nope", "401")]).await;
    assert_eq!(answer(client.get("/app/nope").header("x-key", "1")).await, "200 its own");
}

#[tokio::test]
async fn a_scopes_routes_come_first_and_its_plain_router_takes_the_rest() {
    let client = serve(|app| {
        app.group("/app", |app| {
            app.register(legacy().route("/moved", post(async || "old post")));
            app.get("/moved", async || "new get");
        });
    });
    assert_gets(&client, &[("/app/moved", "200 new get"), ("/app", "200 index")]).await;
    assert_eq!(answer(client.post("/app/moved")).await, "200 old post");
}

#[tokio::test]
async fn one_built_router_serves_a_mounted_router_with_each_state_that_it_is_given() {
    for prefix in ["/old", "/"] {
        let mut app = App::new();
        app.mount(prefix, Router::new().fallback(async |State(name): State<&'static str>| name));
        let built = app.build().unwrap();
        let [a, b] = ["a", "b"].map(|name| Client::new(built.clone().with_state(name)));
        for (client, expected) in [(&a, "200 a"), (&b, "200 b"), (&a, "200 a")] {
            assert_gets(client, &[("/old/x", expected)]).await;
        }
    }
}

#[tokio::test]
async fn a_method_router_mounts_as_it_is() {
    let client = serve(|app| _ = app.mount("/hook", get(async || "get").post(async || "post")));
    assert_gets(&client, &[("/hook", "200 get"), ("/hook/", "200 get"), ("/hook/x", "404")]).await;
    for (method, status) in [(Method::PUT, 405), (Method::OPTIONS, 204)] {
        let reply = client.request(method, "/hook").await;
        assert_eq!(
            (reply.status().as_u16(), reply.header("allow")),
            (status, Some("GET,HEAD,POST"))
        );
    }
}

#[tokio::test]
async fn a_tower_service_mounts_as_it_is_and_its_redirect_keeps_the_prefix() {
    let files = ServeDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/assets"));
    let client = serve(|app| _ = app.mount_service("/files", files));
    assert_gets(
        &client,
        &[("/files/app.css", "200 body{color:red}"), ("/files/sub/", "200 index")],
    )
    .await;
    assert_eq!(client.get("/files/sub").await.header("location"), Some("/files/sub/"));
}
