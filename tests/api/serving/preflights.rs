use axum::{Router, http::Method, middleware::from_fn, routing::post};
use axum_mount::{Versioning, prelude::*, testing::Client};
use tower_http::cors::CorsLayer;

use crate::support::{Log, guard, serve};

/// The status, and whether a CORS layer has answered.
async fn preflight(client: &Client, method: &str, path: &str) -> (u16, bool) {
    let call = client.request(Method::OPTIONS, path).header("origin", "https://example.org");
    let reply = call.header("access-control-request-method", method).await;
    (reply.status().as_u16(), reply.header("access-control-allow-origin").is_some())
}

#[tokio::test]
async fn a_preflight_goes_the_way_of_the_request_that_it_announces() {
    let log = Log::default();
    let client = serve(|app| {
        app.post("/x", log.step("post")).layer(CorsLayer::permissive());
        app.put("/x", log.step("put"));
        app.delete("/x", log.step("delete")).layer(from_fn(log.around("not cors")));
        app.route("/methods", post(log.step("post")).layer(CorsLayer::permissive()));
        app.mount("/old", Router::new().route("/x", post("")).layer(CorsLayer::permissive()));
    });
    for path in ["/x", "/methods", "/old/x"] {
        assert_eq!(preflight(&client, "POST", path).await, (200, true), "{path}");
    }
    for method in ["PUT", "DELETE", "GET", "no method"] {
        assert_eq!(preflight(&client, method, "/x").await, (204, false), "{method}");
    }
    assert_eq!(log.take(), "not cors in, not cors out");
}

#[tokio::test]
async fn a_guard_outside_the_layer_refuses_a_preflight_unless_the_route_skips_it() {
    let client = serve(|app| {
        app.before(guard).group("/api", |api| {
            api.layer(CorsLayer::permissive()).post("/open", "").skip("guard");
            api.post("/closed", "");
        });
    });
    assert_eq!(preflight(&client, "POST", "/api/open").await, (200, true));
    assert_eq!(preflight(&client, "POST", "/api/closed").await, (401, false));
    assert_eq!(preflight(&client, "PUT", "/api/open").await, (401, false));
}

#[tokio::test]
async fn a_preflight_needs_no_version_header() {
    fn module(app: &mut App) {
        app.layer(CorsLayer::permissive()).post("/", "");
    }
    let header = || Versioning::header("accept-version");
    for versioning in [header(), header().default_to("v1"), Versioning::vendor("acme")] {
        let client = serve(|app| {
            app.versioning(versioning).version(["v1"], |v1| _ = v1.get("/ping", ""));
            app.version(["v2"], |v2| _ = v2.mount("/posts", module));
        });
        assert_eq!(preflight(&client, "POST", "/posts").await, (200, true));
        assert!(!client.post("/posts").await.status().is_success());
    }
}

#[tokio::test]
async fn an_unanswered_preflight_does_not_list_the_methods_behind_a_guard() {
    let log = Log::default();
    let client = serve(|app| {
        app.layer(from_fn(log.around("trace"))).get("/x", "");
        app.group("", |private| _ = private.before(guard).delete("/x", ""));
    });
    let call = client.request(Method::OPTIONS, "/x").header("access-control-request-method", "GET");
    assert_eq!(call.await.header("allow"), Some("GET, HEAD, OPTIONS"));
}

#[tokio::test]
async fn a_preflight_reaches_the_layer_of_a_version_that_is_not_the_default() {
    let client = serve(|app| {
        app.versioning(Versioning::header("accept-version").default_to("v1"));
        app.version(["v1"], |v1| _ = v1.post("/both", ""));
        app.version(["v2"], |v2| {
            v2.layer(CorsLayer::permissive()).post("/both", "");
            v2.mount("/router", Router::new().route("/x", post("")));
        });
    });
    let got =
        [preflight(&client, "POST", "/router/x").await, preflight(&client, "POST", "/both").await];
    assert_eq!(got, [(200, true); 2]);
}
