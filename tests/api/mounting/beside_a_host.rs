use axum::{
    Router,
    middleware::from_fn,
    routing::{get, post},
};
use axum_mount::{prelude::*, testing::Client};

use crate::support::{Log, answer, assert_gets, assert_has, built, guard};

fn api(app: &mut App) {
    app.get("/ping", async || "pong").name("ping");
    app.not_found(async || "not in the api");
}

#[tokio::test]
async fn one_statement_adds_a_module_that_owns_its_prefix_against_the_hosts_captures() {
    let host = Router::new()
        .route("/{a}/{b}", get(async || "host pair"))
        .route("/api/status", get(async || "host status"))
        .route("/api/{id}/edit", get(async || "host edit"))
        .route("/api/ping", post(async || "host post"))
        .fallback(async || "host fallback");
    let client = Client::new(host.mount("/api", api).unwrap());
    let expected = [
        ("/api/ping", "200 pong"),
        ("/api/nope", "404 not in the api"),
        ("/api/status", "200 host status"),
        ("/api/7/edit", "200 host edit"),
        ("/api/7/other", "404 not in the api"),
        ("/x/y", "200 host pair"),
        ("/x", "200 host fallback"),
    ];
    assert_gets(&client, &expected).await;
    assert_eq!(answer(client.post("/api/ping")).await, "200 host post");
}

#[tokio::test]
async fn the_hosts_routes_and_404s_get_none_of_our_filters_or_layers() {
    let log = Log::default();
    let ours = built(|app| {
        app.before(guard).layer(from_fn(log.around("ours"))).get("/mine", async || "mine");
        app.mount("/api", api);
    });
    let client = Client::new(Router::new().route("/", get(async || "home")).merge(ours));
    assert_gets(&client, &[("/", "200 home"), ("/unknown", "404")]).await;
    assert_eq!(log.take(), "");
    assert_gets(&client, &[("/mine", "401"), ("/api/nope", "401")]).await;
}

#[tokio::test]
async fn a_hosts_404s_keep_the_hosts_own_layers() {
    let log = Log::default();
    let host = Router::new().route("/", get(async || "home")).layer(from_fn(log.around("host")));
    Client::new(host.mount("/api", api).unwrap()).get("/unknown").await;
    assert_eq!(log.take(), "host in, host out");
}

#[tokio::test]
async fn the_root_fallback_is_taken_only_with_a_not_found_handler_on_the_root() {
    let host = || Router::new().route("/", get(async || "home"));
    let without = Client::new(host().merge(built(|app| _ = app.rescue_all(async || "ours"))));
    assert_gets(&without, &[("/x", "404")]).await;
    let with = Client::new(host().merge(built(|app| _ = app.not_found(async || "ours"))));
    assert_gets(&with, &[("/x", "404 ours"), ("/", "200 home")]).await;
}

#[tokio::test]
async fn links_and_captures_stay_right_when_the_host_nests_our_router_again() {
    let ours = built(|app| {
        app.base_path("/sub").not_found(async |urls: Urls| urls.url("/"));
        app.get("/", async |urls: Urls| urls.url("/"));
        app.mount("/{team}/blog", |app: &mut App| {
            app.get("/", async |urls: Urls| urls.url("/"));
            app.get("/{id}", async |Path(id): Path<u32>, urls: Urls| {
                urls.url("post".param("id", id + 1))
            })
            .name("post");
        });
    });
    let client = Client::new(
        Router::new().nest("/t/{tenant}/app", ours.clone()).nest_service("/service", ours),
    );
    let expected = [
        ("/t/a%20b/app", "200 /sub/t/a%20b/app"),
        ("/t/a/app/x", "404 /sub/t/a/app"),
        ("/t/a/app/acme/blog/", "200 /sub/t/a/app/acme/blog"),
        ("/t/a/app/acme/blog/1", "200 /sub/t/a/app/acme/blog/2"),
        ("/service/acme/blog/1", "200 /sub/service/acme/blog/2"),
    ];
    assert_gets(&client, &expected).await;
}

#[test]
fn a_clash_with_the_routers_own_routes_is_an_error() {
    let error = Router::new().route("/api/{id}", get("")).mount("/api", api).unwrap_err();
    assert_has(&error.to_string(), "the mount at /api clashes with the router");
    let error = Router::new().fallback("").mount("/", api).unwrap_err();
    assert_has(&error.to_string(), "both have a fallback");
}
