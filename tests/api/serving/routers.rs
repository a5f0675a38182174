use axum::{
    Router,
    extract::{MatchedPath, Path, Request},
    http::{Method, StatusCode},
    middleware::{Next, from_fn, map_request},
    response::Redirect,
    routing::{any, delete, get, post},
};
use axum_mount::{prelude::*, testing::Client};
use tower_http::services::ServeDir;

use crate::support::{Log, answer, assert_gets, built, serve};

#[tokio::test]
async fn a_hosts_layer_sees_the_real_route_of_a_mounted_router() {
    let log = Log::default();
    for own in ["/posts/{id}", "/{id}", "/{a}/{b}", "/{*all}", "/"] {
        for (prefix, filled) in [("/shop", "/shop"), ("/{shop}", "/a"), ("", "")] {
            let log = log.clone();
            let labels = log.clone();
            let label = from_fn(move |request: Request, next: Next| {
                labels.push(request.extensions().get().map_or("-", MatchedPath::as_str));
                next.run(request)
            });
            let ours = built(|app| _ = app.mount(prefix, Router::new().route(own, any("found"))));
            let client = Client::new(ours.layer(label));
            let own = if own == "/" && !prefix.is_empty() { "" } else { own };
            let path = format!("{filled}{}", own.replace(['{', '}', '*'], ""));
            assert_gets(&client, &[(&path, "200 found")]).await;
            assert_eq!(log.take(), format!("{prefix}{own}"));
        }
    }
}

#[tokio::test]
async fn a_mount_owns_its_prefix_whatever_routes_its_router_has() {
    for own in ["/{id}", "/{a}/{b}", "/{a}/{b}/{c}/x", "/x/{*rest}"] {
        let router = Router::new().route(own, post(""));
        let ours = built(|app| _ = app.mount("/shop", router).not_found("ours"));
        let client = Client::new(ours.route("/{*all}", any("the host's")));
        for path in
            ["", "/", "/a", "/a/", "/a/b", "/a/b/", "/a/b/c", "/a/b/c/d", "/a/b/c/d/e", "//"]
        {
            let answer = answer(client.get(&format!("/shop{path}"))).await;
            assert!(answer == "404 ours" || answer == "405", "{own} {path}: {answer}");
        }
    }
}

#[tokio::test]
async fn a_scopes_route_comes_first_however_the_router_spells_the_same_path() {
    let ours =
        async |Path(id): Path<u32>, matched: MatchedPath| format!("{id} {}", matched.as_str());
    for theirs in ["/posts/{id}", "/posts/{post}", "/posts/{*rest}"] {
        for methods in [get("old").post("old"), any("old")] {
            let router = Router::new().route(theirs, methods);
            let client = serve(|app| _ = app.mount("/shop", router).get("/posts/{id}", ours));
            assert_gets(&client, &[("/shop/posts/7", "200 7 /shop/posts/{id}")]).await;
            assert_eq!(answer(client.post("/shop/posts/7")).await, "200 old", "{theirs}");
        }
    }
}

#[tokio::test]
async fn a_scope_and_its_router_share_their_methods_on_a_path() {
    let router = Router::new()
        .route("/orders", post("old"))
        .route("/gone", post(async || Error::not_found()));
    for (prefix, filled) in [("/shop", "/shop"), ("/{shop}", "/a"), ("", "")] {
        let client = serve(|app| {
            let shop = app.mount(prefix, router.clone());
            ["/items", "/orders", "/gone"].into_iter().for_each(|path| _ = shop.get(path, "new"));
        });
        for (method, path, status, allow) in [
            (Method::POST, "/items", 405, Some("GET, HEAD, OPTIONS")),
            (Method::OPTIONS, "/items", 204, Some("GET, HEAD, OPTIONS")),
            (Method::DELETE, "/orders", 405, Some("GET, HEAD, OPTIONS, POST")),
            (Method::OPTIONS, "/orders", 204, Some("GET, HEAD, OPTIONS, POST")),
            (Method::POST, "/orders", 200, None),
            (Method::POST, "/gone", 404, None),
        ] {
            let reply = client.request(method.clone(), &format!("{filled}{path}")).await;
            assert_eq!(
                (reply.status().as_u16(), reply.header("allow")),
                (status, allow),
                "{method} {prefix}{path}"
            );
        }
    }
}

#[tokio::test]
async fn a_router_routes_the_request_as_its_scope_has_left_it() {
    let lower = map_request(async |mut request: Request| {
        *request.uri_mut() = request.uri().to_string().replace("/old", "/new").parse().unwrap();
        request
    });
    let router = Router::new()
        .route("/old", get("old"))
        .route("/new", get("new"))
        .route("/x", delete("gone").post("posted"));
    let client = serve(|app| _ = app.mount("/shop", router).layer(lower).method_override());
    assert_gets(&client, &[("/shop/old", "200 new")]).await;
    assert_eq!(answer(client.post("/shop/x").form(&[("_method", "DELETE")])).await, "200 gone");
}

#[tokio::test]
async fn mending_a_redirect_adds_the_prefix_and_changes_nothing_else() {
    let files = || ServeDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/assets"));
    let router = Router::new()
        .nest_service("/files", files())
        .route("/a", get(async || Redirect::permanent("/a/?own=1#top")))
        .route("/account/login", get(async || Redirect::to("/login/")));
    let client = serve(|app| {
        app.base_path("/base").mount_service("/dl", files());
        app.mount("/{team}/old", router);
    });
    for (path, expected) in [
        ("/dl/sub?q=1", "/base/dl/sub/?q=1"),
        ("https://example.org/dl/sub", "https://example.org/base/dl/sub/"),
        ("/dl//sub", "/base/dl//sub/"),
        ("/a%20b/old/files/sub", "/base/a%20b/old/files/sub/"),
        ("/t/old/a?asked", "/base/t/old/a/?own=1#top"),
        ("/t/old/account/login", "/login/"),
    ] {
        assert_eq!(client.get(path).await.header("location"), Some(expected));
    }
}

#[tokio::test]
async fn a_routers_own_temporary_redirect_is_left_alone() {
    let router =
        Router::new().route("/account/login", get(async || Redirect::temporary("/login/")));
    let client = serve(|app| _ = app.mount("/old", router));
    assert_eq!(client.get("/old/account/login").await.header("location"), Some("/login/"));
}

#[tokio::test]
async fn a_routers_own_404_stays_one_when_the_method_was_overridden() {
    let router = Router::new()
        .route("/orders/{id}", delete(async || (StatusCode::NOT_FOUND, "no such order")));
    let client =
        serve(|app| _ = app.mount("/shop", router).method_override().get("/orders/{id}", ""));
    assert_eq!(answer(client.request(Method::DELETE, "/shop/orders/1")).await, "404 no such order");
    let call = client.post("/shop/orders/1").form(&[("_method", "DELETE")]);
    assert_eq!(answer(call).await, "404 no such order");
}

#[tokio::test]
async fn a_hosts_layer_that_rewrites_the_path_does_not_change_a_routers_route() {
    let router = || Router::new().route("/a", get("a")).route("/b", get("b"));
    let rewrite = map_request(async |mut request: Request| {
        *request.uri_mut() = "/old/b".parse().unwrap();
        request
    });
    for host in [Router::new().nest("/old", router()), built(|app| _ = app.mount("/old", router()))]
    {
        assert_gets(&Client::new(host.layer(rewrite.clone())), &[("/old/a", "200 a")]).await;
    }
}
