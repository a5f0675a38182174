//! The deliberate differences from `nest` that the manual lists, and that no other file holds.

use axum::{
    Router,
    extract::{MatchedPath, Path, Request},
    http::StatusCode,
    middleware::{Next, from_fn},
    routing::{get, post},
};
use axum_mount::{prelude::*, testing::Client};

use crate::support::{answer, assert_gets, built};

/// The router under `nest`, and mounted.
fn both(router: Router) -> [Router; 2] {
    [Router::new().nest("/shop", router.clone()), built(|app| _ = app.mount("/shop", router))]
}

#[tokio::test]
async fn a_404_or_a_service_below_a_prefix_has_a_label_of_ours() {
    let label = || {
        from_fn(async |request: Request, _: Next| {
            request.extensions().get().map_or("none", MatchedPath::as_str).to_owned()
        })
    };
    let services = [
        Router::new().nest_service("/shop", get("")),
        built(|app| _ = app.mount_service("/shop", get(""))),
    ];
    for [plain, ours] in [both(Router::new().route("/x", get(""))), services] {
        assert_gets(&Client::new(plain.layer(label())), &[("/shop/a/b", "200 none")]).await;
        let expected = [("/shop/a/b", "200 /shop/{mount_segment}/{*mount_rest}")];
        assert_gets(&Client::new(ours.layer(label())), &expected).await;
    }
}

#[tokio::test]
async fn a_hosts_route_layer_covers_the_404s_below_a_prefix() {
    for (router, expected) in
        both(Router::new().route("/x", get(""))).into_iter().zip(["404", "401"])
    {
        let auth = from_fn(async |_: Request, _: Next| StatusCode::UNAUTHORIZED);
        assert_gets(&Client::new(router.route_layer(auth)), &[("/shop/nope", expected)]).await;
    }
}

#[tokio::test]
async fn a_scopes_own_route_comes_before_its_routers_and_leaves_it_the_other_methods() {
    let old = Router::new().route("/orders", get("old")).fallback("fallback");
    let plain = Router::new().nest("/shop", old.clone().route("/{id}", get("new")));
    let ours = built(|app| _ = app.mount("/shop", old).get("/{id}", "new"));
    for (router, [orders, other]) in
        [(plain, ["200 old", "405"]), (ours, ["200 new", "200 fallback"])]
    {
        let client = Client::new(router);
        assert_gets(&client, &[("/shop/orders", orders)]).await;
        assert_eq!(answer(client.post("/shop/7")).await, other);
    }
}

#[tokio::test]
async fn the_hosts_own_route_wins_over_a_mounted_routers_where_nest_would_panic() {
    let router = Router::new().route("/feed", get("old").post("old")).route("/x", post("old"));
    let host = Router::new().route("/shop/feed", get("the host's"));
    let merged = host.clone().merge(built(|app| _ = app.mount("/shop", router.clone())));
    for client in [merged, host.mount("/shop", router).unwrap()].map(Client::new) {
        assert_gets(&client, &[("/shop/feed", "200 the host's")]).await;
        assert_eq!(answer(client.post("/shop/feed")).await, "200 old");
        assert_eq!(answer(client.post("/shop/x")).await, "200 old");
    }
}

#[tokio::test]
async fn a_path_that_clashes_with_another_routers_is_served_under_that_ones_label() {
    let label = from_fn(async |matched: MatchedPath, request: Request, next: Next| {
        ([("x-label", matched.as_str().to_owned())], next.run(request).await)
    });
    let first = Router::new().route("/", get("")).route("/users/{id}", get(""));
    let second = Router::new().route("/", get("")).route("/posts", get("posts"));
    let second = second.route("/users/{name}", get(async |Path(name): Path<String>| name));
    let ours = built(|app| {
        app.versioning(axum_mount::Versioning::header("accept-version"));
        app.version(["v1"], |v1| _ = v1.mount("/shop", first));
        app.version(["v2"], |v2| _ = v2.mount("/shop", second));
    });
    let client = Client::new(ours.layer(label));
    for (path, text, label) in
        [("/shop/posts", "posts", "/shop/posts"), ("/shop/users/ann", "ann", "/shop/users/{id}")]
    {
        let reply = client.get(path).header("accept-version", "v2").await;
        assert_eq!((reply.text(), reply.header("x-label")), (text, Some(label)));
    }
}

#[tokio::test]
async fn a_router_that_shares_its_prefix_matches_the_path_that_a_hosts_layer_has_left() {
    let rewrite = axum::middleware::map_request(async |mut request: Request| {
        *request.uri_mut() = "/shop/b".parse().unwrap();
        request
    });
    let router = Router::new().route("/a", get("a")).route("/b", get("b"));
    let ours = built(|app| _ = app.mount("/shop", router).get("/c", ""));
    assert_gets(&Client::new(ours.layer(rewrite)), &[("/shop/a", "200 b")]).await;
}
