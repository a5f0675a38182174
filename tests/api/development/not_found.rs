use axum::{Router, http::StatusCode, routing::get};
use axum_mount::{
    Environment,
    prelude::*,
    testing::{Call, Client},
};

use super::{assert_lacks, bare, develop, json};
use crate::support::{assert_gets, assert_has, guard};

fn blog(app: &mut App) {
    app.get("/", "index");
    app.get("/about", "about").name("about");
    app.get("/archive", "archive");
    app.post("/posts", "create");
    app.get("/posts/{id}", async || Error::not_found());
    app.get("/posts/{id}/edit", "edit");
    app.get("/files/{*path}", "file");
}

fn in_development(declare: impl FnOnce(&mut App)) -> Router {
    let mut app = App::new();
    declare(app.set(Environment::Development));
    app.build().unwrap()
}

async fn nearest(call: Call) -> Vec<String> {
    let report = json(call).await;
    assert_eq!(report["status"], 404);
    let routes = report["nearest_routes"].as_array().unwrap().iter();
    routes.map(|route| route["path"].as_str().unwrap().into()).collect()
}

#[tokio::test]
async fn the_likeliest_route_comes_first() {
    let client = develop(|app| _ = app.mount("/blog", blog));
    for (path, expected) in [
        ("/blog/abuot", "/blog/about"),
        ("/blog/ABOUT", "/blog/about"),
        ("/blog/about/", "/blog/about"),
        ("/blog/post/7", "/blog/posts/{id}"),
        ("/blog/posts/7/edti", "/blog/posts/{id}/edit"),
        ("/blog/file/a/b/c", "/blog/files/{*path}"),
        ("/blog/blog/archive", "/blog/archive"),
    ] {
        assert_eq!(nearest(client.get(path)).await[0], expected, "{path}");
    }
}

#[tokio::test]
async fn the_list_is_short_however_many_routes_there_are_and_however_long_the_path() {
    let client = develop(|app| (0..50).for_each(|n| _ = app.mount(&format!("/b{n}"), blog)));
    for path in ["/b7/abuot".to_owned(), format!("/b7{}", "/x".repeat(30_000))] {
        let routes = nearest(client.get(&path)).await;
        assert_eq!(routes.len(), 8);
        assert!(routes[0].starts_with("/b7"), "{routes:?}");
    }
}

#[tokio::test]
async fn the_page_links_to_routes_behind_the_base_path_and_a_hosts_nest() {
    let ours = in_development(|app| _ = app.base_path("/shop").mount("/blog", blog));
    let client = Client::new(Router::new().nest("/t/{team}", ours));
    assert_eq!(nearest(client.get("/t/acme/blog/abuot")).await[0], "/blog/about");
    let page = client.get("/t/acme/blog/abuot").await;
    assert_eq!(page.status(), 404);
    assert_has(page.text(), r#"href="/shop/t/acme/blog/about""#);
    assert_lacks(page.text(), r#"href="/shop/t/acme/blog/posts""#);
}

#[tokio::test]
async fn a_route_that_finds_nothing_is_named_unless_it_says_why() {
    let client = develop(|app| {
        let blog = app.mount("/blog", blog);
        blog.get("/told", async || Error::not_found().with_detail("no such post"));
        blog.get("/own", async || (StatusCode::NOT_FOUND, "mine"));
        app.mount("/handled", self::blog).not_found(async || "sorry");
    });
    assert_eq!(json(client.get("/blog/posts/7")).await["route"]["path"], "/blog/posts/{id}");
    assert!(json(client.get("/blog/abuot")).await["route"].is_null());
    let expected = [
        ("/blog/told", "404 no such post"),
        ("/blog/own", "404 mine"),
        ("/handled/x", "404 sorry"),
    ];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn the_hosts_404s_stay_the_hosts() {
    let ours = || in_development(|app| _ = app.mount("/blog", blog));
    let host = || Router::new().route("/none", get(StatusCode::NOT_FOUND));
    assert_gets(&Client::new(host().merge(ours())), &[("/blgo", "404"), ("/none", "404")]).await;

    let host = || host().fallback(async || (StatusCode::NOT_FOUND, "the host's"));
    for router in [host().merge(ours()), ours().merge(host())] {
        let client = Client::new(router);
        assert_gets(&client, &[("/blgo", "404 the host's")]).await;
        assert_eq!(nearest(client.get("/blog/abuot")).await[0], "/blog/about");
    }
}

#[tokio::test]
async fn a_bare_root_handler_extends_the_list_to_every_path() {
    let client = develop(|app| _ = app.not_found(bare).mount("/blog", blog));
    assert_eq!(nearest(client.get("/blgo/about")).await[0], "/blog/about");
}

#[tokio::test]
async fn an_application_that_mounts_ours_as_a_plain_router_still_handles_its_404s() {
    let inner = in_development(|app| _ = app.mount("/blog", blog));
    let client = develop(|app| _ = app.mount("/inner", inner).not_found(async || "sorry"));
    assert_gets(&client, &[("/inner/blog/abuot", "404 sorry")]).await;
}

#[tokio::test]
async fn only_routes_whose_guards_the_request_has_passed_are_listed() {
    let client = develop(|app| {
        app.not_found(bare).get("/open", "");
        app.get("/layered", "").layer(axum::Extension(()));
        app.get("/live", "").set(Environment::Production);
        app.group("/elsewhere", |other| _ = other.host("other.example").get("/", ""));
        app.group("/admin", |admin| _ = admin.before(guard).get("/users", ""));
    });
    assert_eq!(nearest(client.get("/admn/users")).await, ["/open"]);
    assert_gets(&client, &[("/admin/user", "401")]).await;
    let admitted = client.get("/admin/user").header("x-key", "1");
    assert_eq!(nearest(admitted).await, ["/admin/users", "/open"]);
}

#[tokio::test]
async fn a_guard_that_refuses_with_a_404_shows_the_same_page_whether_or_not_there_is_a_route() {
    let page = async |route: &'static str| {
        let client = develop(|app| {
            app.get("/open", "");
            let admin = app.group("/admin", |admin| _ = admin.get(route, "").name("diary"));
            admin.before(async || Err::<(), _>(StatusCode::NOT_FOUND));
        });
        client.get("/admin/users").await.text().to_owned()
    };
    let with_route = page("/users").await;
    assert_has(&with_route, "/open");
    assert_lacks(&with_route, "diary");
    assert_eq!(with_route, page("/other").await);
}

#[tokio::test]
async fn a_path_that_nobody_owns_lists_routes_without_running_anything_of_ours() {
    let log = crate::support::Log::default();
    let ours = crate::support::built(|app| {
        app.set(axum_mount::Environment::Development).rescue_all("ours").get("/about", "");
        app.layer(axum::middleware::from_fn(log.around("layer")));
        app.get("/abut", "").before(crate::support::guard);
    });
    let page = json(Client::new(ours.clone()).get("/abuot")).await;
    let listed = page["nearest_routes"].as_array().unwrap().iter().map(|route| &route["path"]);
    assert_eq!(Vec::from_iter(listed), ["/about"]);
    assert_eq!(log.take(), "");

    let host = Client::new(Router::new().fallback("the host's").merge(ours));
    assert_eq!(host.get("/abuot").header("accept", "text/html").await.text(), "the host's");
}
