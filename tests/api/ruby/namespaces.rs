use axum::http::StatusCode;
use axum_mount::{prelude::*, testing::Client};

use super::{AppError, app_error, assert_runs};
use crate::support::{Log, answer, assert_gets, serve};

#[tokio::test]
async fn ns_01_a_groups_index_answers_with_and_without_a_slash() {
    let client = serve(|app| {
        app.group("/admin", |admin| {
            admin.get("", async || "bare");
            admin.get("/users", async || "users");
        });
        app.group("/shop", |shop| _ = shop.get("/", async || "slash"));
    });
    let expected = [
        ("/admin", "200 bare"),
        ("/admin/users", "200 users"),
        ("/shop/", "200 slash"),
        // Ruby serves only the spelling that was declared.
        ("/admin/", "200 bare"),
        ("/shop", "200 slash"),
    ];
    assert_gets(&client, &expected).await;
}

fn nested(log: &Log) -> Client {
    serve(|app| {
        app.before(log.step("app 1")).after(log.after("/app"));
        app.group("/a", |outer| {
            outer.before(log.step("outer")).after(log.after("/outer"));
            outer.group("/b", |inner| {
                inner.before(log.step("inner")).after(log.after("/inner"));
                inner.get("/x", async || "inner");
            });
            outer.get("/x", async || "outer");
        });
        app.before(log.step("app 2"));
        app.get("/a/outside", async || "outside");
        app.get("/ab", async || "ab");
    })
}

#[tokio::test]
async fn ns_03_filters_nest_as_their_groups_do() {
    let log = Log::default();
    // Ruby runs both kinds in the order of their declaration, whatever the nesting.
    let expected = [
        ("/a/b/x", "200 inner", "app 1, app 2, outer, inner, /inner, /outer, /app"),
        ("/a/x", "200 outer", "app 1, app 2, outer, /outer, /app"),
    ];
    assert_runs(&nested(&log), &log, &expected).await;
}

#[tokio::test]
async fn ns_04_a_groups_filters_cover_its_unknown_paths_but_not_its_parents_routes() {
    let log = Log::default();
    let expected = [
        // Ruby runs the group's filters for any path that starts with its prefix.
        ("/a/outside", "200 outside", "app 1, app 2, /app"),
        ("/ab", "200 ab", "app 1, app 2, /app"),
        ("/a/nope", "404", "app 1, app 2, outer, /outer, /app"),
        ("/a", "404", "app 1, app 2, outer, /outer, /app"),
    ];
    assert_runs(&nested(&log), &log, &expected).await;
}

#[tokio::test]
async fn ns_06_the_nearest_group_with_a_handler_takes_an_error() {
    let client = serve(|app| {
        app.rescue(async |_: Caught<AppError>| "app error").not_found(async || "app lost");
        app.get("/boom", app_error);
        app.group("/api", |api| {
            api.rescue(async |_: Caught<AppError>| (StatusCode::UNPROCESSABLE_ENTITY, "api error"));
            api.not_found(async || "api lost").get("/boom", app_error);
            api.group("/in", |inner| _ = inner.get("/boom", app_error));
        });
        app.group("/web", |web| _ = web.get("/boom", app_error));
    });
    let expected = [
        ("/api/boom", "422 api error"),
        ("/api/in/boom", "422 api error"),
        ("/web/boom", "500 app error"),
        ("/boom", "500 app error"),
        ("/api/nope", "404 api lost"),
        ("/web/nope", "404 app lost"),
        ("/nope", "404 app lost"),
    ];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn ns_07_a_group_has_a_host_and_settings_of_its_own() {
    struct Title(&'static str);
    let log = Log::default();
    let title = async |title: Setting<Title>| title.0.0;
    let client = serve(|app| {
        app.group("/a", |group| {
            // Ruby refuses a custom setting in a namespace.
            group.host("admin.example.org").set(Title("admin host")).before(log.step("scoped"));
            group.get("/x", title);
        });
        app.set(Title("any host")).get("/a/x", title);
    });
    assert_eq!(
        answer(client.get("/a/x").header("host", "admin.example.org")).await,
        "200 admin host"
    );
    assert_eq!(log.take(), "scoped");
    assert_runs(&client, &log, &[("/a/x", "200 any host", "")]).await;
}
