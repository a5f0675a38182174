use axum_mount::{openapi::Guard, testing::Client};
use utoipa::OpenApi;
use utoipa_axum::{router::OpenApiRouter, routes};

use super::*;
use crate::support::{assert_gets, guard};

#[tokio::test]
async fn an_openapi_router_mounts_as_it_is_and_brings_its_document() {
    let router = OpenApiRouter::new().routes(routes!(secret));
    let app = resolved(|app| {
        app.security_scheme("key", key("x-key"))
            .describe_guard(Guard::named("guard").enforces("key"));
        app.mount("/a", router.clone());
        app.mount("/teams/{team}", router.clone()).before(guard);
        app.mount("/hidden", router).hidden();
    });
    assert!(Document::of(&app).undocumented().is_empty());
    let document = read(&Document::of(&app).to_json());
    let ids = json!({ "get /a/secret": "a.secret", "get /teams/{team}/secret": "teams.secret" });
    assert_eq!(each(&document, "operationId"), ids);
    assert_eq!(keys(&each(&document, "security")), ["get /teams/{team}/secret"]);
    assert_eq!(document["info"]["title"], "API");

    let client = Client::new(app.into_router());
    assert_gets(&client, &[("/a/secret", r#"200 {"code":7}"#)]).await;
    assert_eq!(client.get("/teams/x/secret").await.status(), 401);
}

#[test]
fn a_hosts_document_is_merged_and_our_guards_reach_only_what_we_serve() {
    #[derive(OpenApi)]
    #[openapi(info(title = "Host", version = "3"), paths(show, create, secret), servers((url = "https://staging.example.org")))]
    struct Host;

    let document = document(|app| {
        app.openapi(Host::openapi()).before(guard);
        app.security_scheme("key", key("x-key"))
            .describe_guard(Guard::named("guard").enforces("key"));
        app.post("/posts", create);
        app.get("/secret", secret).hidden();
    });
    assert_eq!(
        each(&document, "operationId"),
        json!({ "get /posts/{id}": "show", "post /posts": "create" })
    );
    assert_eq!(keys(&each(&document, "security")), ["post /posts"]);
    assert_eq!(keys(&document["components"]["schemas"]), ["Post"]);
    assert_eq!(document["info"]["title"], "Host");
    assert_eq!(
        document["servers"],
        json!([{ "url": "/" }, { "url": "https://staging.example.org" }])
    );
}

#[test]
fn a_documents_own_security_stays_with_its_operations() {
    #[derive(OpenApi)]
    #[openapi(security(("key" = [])))]
    struct Module;

    let router = OpenApiRouter::with_openapi(Module::openapi()).routes(routes!(secret));
    let document = document(|app| {
        app.mount("/vault", router).security_scheme("key", key("x-key"));
        app.mount("/blog", blog);
    });
    assert_eq!(keys(&each(&document, "security")), ["get /vault/secret"]);
    assert_eq!(document.get("security"), None);
}

#[test]
fn a_hidden_group_hides_what_a_router_documents_below_its_prefix() {
    let router = OpenApiRouter::new().routes(routes!(secret)).routes(routes!(show));
    let document = document(|app| _ = app.mount("/old", router).group("/posts", |_| {}).hidden());
    assert_eq!(keys(&document["paths"]), ["/old/secret"]);
    assert_eq!(keys(&document["components"]["schemas"]), ["Secret"]);
}
