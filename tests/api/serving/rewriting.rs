//! A layer of the host's that changes the path after Axum has matched it.

use axum::{
    Router,
    extract::Request,
    http::{StatusCode, Uri},
    middleware::{Next, from_fn, map_request},
    routing::get,
};
use axum_mount::{prelude::*, testing::Client};
use tower_http::normalize_path::NormalizePathLayer;

use crate::support::{answer, assert_gets, built, guard};

fn rewriting(router: Router) -> Client {
    let drop_language = map_request(async |mut request: Request| {
        *request.uri_mut() = request.uri().to_string().replace("/en/", "/").parse().unwrap();
        request
    });
    Client::new(router.layer(drop_language).layer(NormalizePathLayer::trim_trailing_slash()))
}

#[tokio::test]
async fn a_root_routers_route_is_not_reached_around_the_hosts_route_layer() {
    let plain = Router::new().route("/secret", get("secret"));
    for router in [plain.clone(), plain.fallback(async |uri: Uri| format!("no {uri}"))] {
        let [axum, ours] =
            [router.clone(), built(|app| _ = app.mount("/", router))].map(|router| {
                rewriting(
                    router
                        .route_layer(from_fn(async |_: Request, _: Next| StatusCode::UNAUTHORIZED)),
                )
            });
        for path in ["/secret", "/secret/", "/en/secret", "//secret", "/other/"] {
            let expected = answer(axum.get(path)).await;
            assert_ne!(expected, "200 secret");
            assert_gets(&ours, &[(path, &expected)]).await;
        }
    }
}

#[tokio::test]
async fn a_routers_old_route_is_not_reached_around_the_guard_of_its_new_place() {
    let old = Router::new().route("/x", get("old")).route("/admin/users", get("old"));
    for prefix in ["", "/shop"] {
        let client = rewriting(built(|app| {
            let shop = app.mount(prefix, old.clone());
            shop.get("/x", "new").before(guard);
            shop.group("/admin", |admin| _ = admin.before(guard));
        }));
        for (path, expected) in
            [("/x", "401"), ("/x/", "404"), ("/en/x", "404"), ("/en/admin/users", "404")]
        {
            assert_gets(&client, &[(&format!("{prefix}{path}"), expected)]).await;
        }
    }
}

#[tokio::test]
async fn a_hosts_layer_that_moves_the_path_off_the_prefix_keeps_a_lone_routers_route() {
    let router = || Router::new().route("/a", get("a")).route("/b/{id}", get("b"));
    let mut got = Vec::new();
    for target in ["/a", "/other/a", "/", "/v2/old/a", "/old", "/old/"] {
        let rewrite = map_request(move |mut request: Request| async move {
            *request.uri_mut() = target.parse().unwrap();
            request
        });
        for path in ["/old/a", "/old/b/1"] {
            let [axum, ours] = [
                Router::new().nest("/old", router()),
                built(|app| _ = app.mount("/old", router())),
            ]
            .map(|host| Client::new(host.layer(rewrite.clone())));
            let (axum, ours) = (answer(axum.get(path)).await, answer(ours.get(path)).await);
            if axum != ours {
                got.push(format!("{path} to {target}: {ours}, not {axum}"));
            }
        }
    }
    assert_eq!(got, [""; 0]);
}
