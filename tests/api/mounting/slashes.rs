use axum::{Router, http::Method, routing::get};
use axum_mount::{prelude::*, testing::Client};
use tower::Layer;
use tower_http::normalize_path::NormalizePathLayer;

use crate::support::{built, guard, serve};

fn pages(app: &mut App) {
    app.get("/about", "about");
    app.get("/docs/", "docs");
    app.post("/posts/{id}", "posted");
}

/// Compares the status, and the location or else the body.
async fn assert_leads(client: &Client, expected: &[(&str, &str)]) {
    for (path, expected) in expected {
        let reply = client.get(path).await;
        let rest = reply.header("location").unwrap_or(reply.text());
        assert_eq!(format!("{} {rest}", reply.status().as_u16()).trim_end(), *expected, "{path}");
    }
}

#[tokio::test]
async fn a_path_with_the_other_slash_is_redirected_only_where_that_is_asked_for() {
    let client = serve(|app| {
        app.register(pages).mount("/on", pages).redirect_trailing_slashes();
        app.mount("/off", pages);
    });
    let expected = [
        ("/on/about/?a=1&b=%2F", "308 /on/about?a=1&b=%2F"),
        ("/on/docs", "308 /on/docs/"),
        ("/on/about", "200 about"),
        ("/on/about//", "404"),
        ("/on/other/", "404"),
        ("/off/about/", "404"),
        ("/about/", "404"),
    ];
    assert_leads(&client, &expected).await;
    let reply = client.request(Method::POST, "/on/posts/a%2Fb/").await;
    assert_eq!((reply.status().as_u16(), reply.header("location")), (308, Some("/on/posts/a%2Fb")));
}

#[tokio::test]
async fn the_redirect_keeps_every_prefix_and_the_host_keeps_its_fallback() {
    let app = built(|app| {
        app.redirect_trailing_slashes().base_path("/shop").register(pages);
        app.mount("/teams/{team}", pages);
    });
    let client = Client::new(Router::new().nest("/in", app.clone()).merge(app).fallback("host"));
    let expected = [
        ("/about/", "308 /shop/about"),
        ("/in/docs?q", "308 /shop/in/docs/?q"),
        ("/in/teams/caf%C3%A9/about/", "308 /shop/in/teams/caf%C3%A9/about"),
        ("/other/", "200 host"),
    ];
    assert_leads(&client, &expected).await;
}

#[tokio::test]
async fn the_guards_of_the_routes_scope_come_first() {
    let client = serve(|app| {
        app.redirect_trailing_slashes();
        app.group("", |group| pages(group.before(guard)));
        app.mount("/admin", pages).before(guard);
    });
    for path in ["/about/", "/admin/about/"] {
        assert_eq!(client.get(path).await.status(), 401, "{path}");
        assert_eq!(client.get(path).header("x-key", "1").await.status(), 308, "{path}");
    }
}

#[tokio::test]
async fn a_path_that_another_route_or_a_plain_router_has_is_left_to_it() {
    let client = serve(|app| {
        app.redirect_trailing_slashes().register(pages);
        app.get("/about/", "slashed");
        app.get("/{page}", "any page");
        app.get("/old/{id}", "old");
        app.get("/{kind}/all/", "all");
    });
    let expected =
        [("/about/", "200 slashed"), ("/docs", "200 any page"), ("/old/all/", "200 all")];
    assert_leads(&client, &expected).await;

    let client = serve(|app| {
        let router = Router::new().route("/docs", get("the router's"));
        let mount = app.redirect_trailing_slashes().mount("/m", router).register(pages);
        mount.group("", |group| _ = group.before(guard).get("/secret", "secret"));
    });
    let expected =
        [("/m/docs", "200 the router's"), ("/m/about/", "308 /m/about"), ("/m/secret/", "404")];
    assert_leads(&client, &expected).await;
}

#[tokio::test]
async fn no_redirect_leaves_the_site_or_goes_in_a_circle() {
    let client = serve(|app| _ = app.redirect_trailing_slashes().get("/{page}", "page"));
    assert_leads(&client, &[("/\\example.org/", "404"), ("//example.org/", "404")]).await;

    let app = built(|app| pages(app.redirect_trailing_slashes()));
    let trimmed = NormalizePathLayer::trim_trailing_slash().layer(app);
    assert_leads(&Client::new(Router::new().fallback_service(trimmed)), &[("/docs/", "404")]).await;
}

#[tokio::test]
async fn a_normalizing_layer_on_a_scope_comes_too_late_to_choose_a_route() {
    let client = serve(|app| {
        app.mount("/m", pages).layer(NormalizePathLayer::trim_trailing_slash());
    });
    assert_leads(&client, &[("/m/about/", "404")]).await;
}
