//! A method override, where one built application is mounted in another.

use axum::{
    Router,
    http::{Method, StatusCode},
};
use axum_mount::{Filter, prelude::*, testing::Client};

use crate::support::{answer, built, guard, serve};

fn posts(app: &mut App) {
    app.method_override().delete("/post", "deleted");
    app.put("/post", "replaced");
}

async fn overriding(client: &Client, method: &str, headers: &[&str]) -> String {
    let call = client.post("/blog/post").form(&[("_method", method)]);
    answer(headers.iter().fold(call, |call, name| call.header(name, "1"))).await
}

#[tokio::test]
async fn an_inner_override_does_not_pass_an_outer_guard_on_that_method() {
    let ways: [fn(&mut App, Router); 4] = [
        |app, inner| _ = app.mount("/blog", inner),
        |app, inner| _ = app.mount_service("/blog", inner),
        |app, inner| _ = app.mount("/{blog}", inner),
        |app, inner| _ = app.register(built(|middle| _ = middle.mount("/blog", inner))),
    ];
    for way in ways {
        let client = serve(|app| {
            way(app.before(Filter::new(guard).methods([Method::DELETE])), built(posts))
        });
        assert_eq!(overriding(&client, "delete", &[]).await, "403 Forbidden");
        assert_eq!(overriding(&client, "put", &[]).await, "200 replaced");
    }
}

#[tokio::test]
async fn an_inner_override_does_not_pass_an_outer_route_for_that_method() {
    let client =
        serve(|app| _ = app.mount("/blog", built(posts)).delete("/post", "moved").before(guard));
    assert_eq!(overriding(&client, "delete", &[]).await, "403 Forbidden");
}

#[tokio::test]
async fn the_guard_decides_once_the_outer_application_overrides_too() {
    let client = serve(|app| {
        app.method_override().before(Filter::new(guard).methods([Method::DELETE]));
        app.mount("/blog", built(posts));
    });
    assert_eq!(overriding(&client, "delete", &[]).await, "401");
    assert_eq!(overriding(&client, "delete", &["x-key"]).await, "200 deleted");
}

#[tokio::test]
async fn an_inner_guard_on_post_covers_what_an_outer_application_has_overridden() {
    let deny = async || Err::<(), _>(StatusCode::FORBIDDEN);
    let inner = built(|app| {
        _ = app.before(Filter::new(deny).methods([Method::POST])).delete("/post", "deleted")
    });
    let client = serve(|app| _ = app.method_override().mount("/blog", inner));
    assert_eq!(overriding(&client, "delete", &[]).await, "403");
    assert_eq!(answer(client.request(Method::DELETE, "/blog/post")).await, "200 deleted");
}

#[tokio::test]
async fn an_override_in_an_app_behind_a_method_router_meets_the_outer_guard() {
    let inner = built(|app| _ = app.method_override().delete("/post", "deleted"));
    let client = serve(|app| {
        app.before(Filter::new(guard).methods([Method::DELETE]));
        app.route("/{*rest}", axum::routing::any_service(inner));
    });
    assert_eq!(answer(client.request(Method::DELETE, "/post")).await, "401");
    assert_ne!(answer(client.post("/post").form(&[("_method", "delete")])).await, "200 deleted");
}
