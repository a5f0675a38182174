//! Which route an operation of a merged document is taken to describe.

use axum::routing::any;
use axum_mount::{openapi::Guard, testing::Client};
use utoipa::openapi::{
    HttpMethod, OpenApi, OpenApiBuilder, PathItem, PathsBuilder, path::OperationBuilder,
};
use utoipa_axum::{router::OpenApiRouter, routes};

use super::*;
use crate::support::guard;

fn listing(method: HttpMethod, path: &str) -> OpenApi {
    let item = PathItem::new(method, OperationBuilder::new());
    OpenApiBuilder::new().paths(PathsBuilder::new().path(path, item)).build()
}

fn described(app: &mut App) {
    app.security_scheme("key", key("x-key")).describe_guard(Guard::named("guard").enforces("key"));
}

#[test]
fn static_files_take_no_operation_and_need_none() {
    let folder = tempfile::tempdir().unwrap();
    let app = resolved(|app| {
        app.register(described)
            .before(guard)
            .assets("/", axum_mount::Assets::folder(folder.path()));
        app.assets("/files", axum_mount::Assets::folder(folder.path()));
        app.openapi(listing(HttpMethod::Post, "/of-the-host"));
    });
    let document = Document::of(&app);
    assert_eq!(each(&read(&document.to_json()), "security"), json!({}));
    assert!(document.undocumented().is_empty(), "{:?}", document.undocumented());
}

#[tokio::test]
async fn a_route_that_takes_a_path_from_a_router_gives_it_its_own_guards() {
    let app = resolved(|app| {
        app.register(described);
        app.mount("/old", OpenApiRouter::new().routes(routes!(secret)).routes(routes!(create)));
        app.get("/old/secret", secret).before(guard);
        app.post("/old/posts", create).hidden();
    });
    let document = read(&Document::of(&app).to_json());
    assert_eq!(Client::new(app.into_router()).get("/old/secret").await.status(), 401);
    assert_eq!(keys(&each(&document, "security")), ["get /old/secret"]);
    assert_eq!(keys(&document["paths"]), ["/old/secret"]);
}

#[test]
fn a_hidden_route_hides_its_head() {
    let document = document(|app| {
        app.openapi(listing(HttpMethod::Head, "/secret")).get("/secret", secret).hidden();
    });
    assert_eq!(document["paths"], json!({}));
}

#[test]
fn a_hidden_route_hides_a_path_that_needs_encoding() {
    let document = document(|app| {
        app.openapi(listing(HttpMethod::Get, "/trésor")).get("/trésor", secret).hidden();
    });
    assert_eq!(document["paths"], json!({}));
}

#[test]
fn a_hidden_route_is_not_listed_for_a_method_router_on_its_path() {
    let document = document(|app| {
        app.openapi(listing(HttpMethod::Get, "/secret")).route("/secret", any(""));
        app.get("/secret", secret).hidden();
    });
    assert_eq!(document["paths"], json!({}));
}

#[test]
fn an_open_route_does_not_reveal_the_hidden_operation_that_it_replaces() {
    let document = document(|app| {
        app.mount("/old", OpenApiRouter::new().routes(routes!(secret))).hidden();
        app.get("/old/secret", "gone");
    });
    assert_eq!(document["paths"], json!({}));
}

#[test]
fn paths_that_differ_only_after_a_capture_are_both_listed() {
    let paths = ["/reports/{id}.csv", "/reports/{id}.json"];
    let document = document(|app| {
        app.openapi(listing(HttpMethod::Get, paths[0])).openapi(listing(HttpMethod::Get, paths[1]));
        app.get("/reports/{id}", "").hidden();
    });
    assert_eq!(keys(&document["paths"]), paths);
}

#[test]
fn a_path_has_one_spelling_whatever_the_host_calls_its_captures() {
    let document = document(|app| {
        app.operation(operation!(show));
        app.openapi(listing(HttpMethod::Delete, "/posts/{slug}"));
    });
    assert_eq!(keys(&document["paths"]), ["/posts/{slug}"]);
    let parameter = &document["paths"]["/posts/{slug}"]["get"]["parameters"][0];
    assert_eq!([&parameter["name"], &parameter["schema"]["type"]], ["slug", "integer"]);
}
