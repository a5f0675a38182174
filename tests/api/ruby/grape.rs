use std::sync::Arc;

use axum::{
    Json,
    http::{Method, StatusCode},
    response::IntoResponse,
};
use axum_mount::{Version, Versioning, prelude::*, problem_details, testing::Client};
use serde_json::{Value, json};

use super::{AppError, MissingError, app_error, assert_runs, missing_error};
use crate::support::{Log, answer, assert_gets, serve};

/// `/api`, where `ping` tells which version declared it and which was asked for. Only v1 has `old`.
fn api(versioning: Versioning, versions: &[&'static str]) -> Client {
    serve(|app| {
        app.group("/api", |api| {
            api.versioning(versioning);
            for &own in versions {
                api.version([own], |scope| {
                    scope.get("/ping", async move |asked: Version| format!("{own} {asked}"));
                    if own == "v1" {
                        scope.get("/old", async || "old");
                    }
                });
            }
        });
    })
}

async fn assert_pings(client: &Client, header: &str, expected: &[(&str, &str)]) {
    for (value, expected) in expected {
        let call = || client.get("/api/ping").header(header, value);
        assert_eq!(answer(call()).await, *expected, "{header}: {value}");
        assert_eq!(call().await.header("vary"), Some(header));
    }
}

const NOT_IN_PATH: &str = "404 unknown path or API version; the versions are v1, v2";
const UNKNOWN: &str = "406 unknown API version; the versions are v1, v2";

#[tokio::test]
async fn grape_01_a_version_in_the_path_follows_the_prefix_and_has_only_its_own_routes() {
    let expected = [
        ("/api/v1/ping", "200 v1 v1"),
        ("/api/v2/ping", "200 v2 v2"),
        ("/api/v3/ping", NOT_IN_PATH),
        ("/api/ping", NOT_IN_PATH),
        ("/v1/api/ping", "404"),
        ("/api/v2/old", "404"),
    ];
    assert_gets(&api(Versioning::path(), &["v1", "v2"]), &expected).await;
}

#[tokio::test]
async fn grape_02_a_path_has_one_spelling_and_no_format_suffix() {
    let client = api(Versioning::path(), &["v1", "v2"]);
    // Ruby serves all four.
    let expected = [
        ("/api/v1/ping/", "404"),
        ("/api//v1/ping", NOT_IN_PATH),
        ("/api/v1/ping.json", "404"),
        ("/api/v1/ping.xml", "404"),
    ];
    assert_gets(&client, &expected).await;
    assert_eq!(answer(client.get("/api/v1/ping").header("accept", "text/html")).await, "200 v1 v1");
}

#[tokio::test]
async fn grape_03_a_vendor_media_type_chooses_the_version_by_weight() {
    let client = api(Versioning::vendor("acme").default_to("v1"), &["v1", "v2"]);
    let expected = [
        ("application/vnd.acme-v1+json", "200 v1 v1"),
        ("application/vnd.acme-v2+json", "200 v2 v2"),
        ("application/vnd.acme-v3+json", UNKNOWN),
        ("application/vnd.other-v2+json", UNKNOWN),
        ("*/*", "200 v1 v1"),
        // Ruby takes v1, as it was mounted first.
        ("application/vnd.acme-v1+json;q=0.1, application/vnd.acme-v2+json", "200 v2 v2"),
    ];
    assert_pings(&client, "accept", &expected).await;
    assert_gets(&client, &[("/api/ping", "200 v1 v1")]).await;
}

#[tokio::test]
async fn grape_04_with_no_default_a_request_must_name_a_version() {
    let client = api(Versioning::vendor("acme"), &["v1"]);
    let unnamed = "406 the request names no API version; the versions are v1";
    assert_gets(&client, &[("/api/ping", unnamed)]).await;
    let expected = [
        ("*/*", unnamed),
        ("application/vnd.acme-v3+json", "406 unknown API version; the versions are v1"),
        ("application/vnd.acme-v1+json", "200 v1 v1"),
    ];
    assert_pings(&client, "accept", &expected).await;
}

#[tokio::test]
async fn grape_05_a_header_chooses_the_version() {
    let client = api(Versioning::header("accept-version").default_to("v1"), &["v1", "v2"]);
    assert_pings(
        &client,
        "accept-version",
        &[("v1", "200 v1 v1"), ("v2", "200 v2 v2"), ("v3", UNKNOWN)],
    )
    .await;
    // Ruby tells the handler no version when the request names none.
    assert_gets(&client, &[("/api/ping", "200 v1 v1")]).await;
    assert_eq!(answer(client.get("/api/old").header("accept-version", "v2")).await, "404");
}

#[tokio::test]
async fn grape_06_a_query_parameter_chooses_the_version() {
    let expected = [
        ("/api/ping?apiver=v1", "200 v1 v1"),
        ("/api/ping?apiver=v2", "200 v2 v2"),
        // Ruby answers 404.
        ("/api/ping?apiver=v3", "400 unknown API version; the versions are v1, v2"),
        // Ruby tells the handler no version.
        ("/api/ping", "200 v1 v1"),
    ];
    assert_gets(&api(Versioning::query("apiver").default_to("v1"), &["v1", "v2"]), &expected).await;
}

#[tokio::test]
async fn grape_07_the_default_version_is_named_and_owes_nothing_to_order() {
    let (by_header, versions) = (Versioning::header("accept-version"), ["v3", "v2", "v1"]);
    let client = api(by_header.clone(), &versions);
    let expected = [("v3", "200 v3 v3"), ("v2", "200 v2 v2"), ("v1", "200 v1 v1")];
    assert_pings(&client, "accept-version", &expected).await;
    // Ruby falls back on the version that was mounted first.
    assert_eq!(client.get("/api/ping").await.status(), 406);
    assert_gets(&api(by_header.default_to("v2"), &versions), &[("/api/ping", "200 v2 v2")]).await;
}

#[tokio::test]
async fn grape_09_a_mount_inherits_its_parents_prefix_version_and_helpers() {
    struct Who(&'static str);
    struct Own;
    async fn show(who: Helper<Who>, own: Option<Helper<Own>>, version: Version) -> String {
        format!("{} {} {version}", who.0.0, own.is_some())
    }
    fn plain(app: &mut App) {
        app.get("/all", show);
    }
    fn bar(app: &mut App) {
        app.helper(Arc::new(Who("bar"))).helper(Arc::new(Own)).get("/all", show);
    }
    let client = serve(|app| {
        app.helper(Arc::new(Who("root"))).group("/api", |api| {
            api.version(["v2"], |v2| {
                v2.group("/foo", |group| _ = group.mount("/", plain));
                v2.group("/bar", |group| _ = group.mount("/", bar));
                v2.mount("/baz", plain);
                v2.get("/top", show);
            });
        });
    });
    let expected = [
        ("/api/v2/foo/all", "200 root false v2"),
        ("/api/v2/bar/all", "200 bar true v2"),
        ("/api/v2/top", "200 root false v2"),
        // Ruby puts the mount's path in front of its parent's prefix.
        ("/api/v2/baz/all", "200 root false v2"),
        ("/baz/api/v2/all", "404"),
    ];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn grape_11_filters_cover_their_scope_wherever_they_are_declared() {
    let log = Log::default();
    let inner = log.clone();
    let client = serve(|app| {
        app.get("/early", async || "early");
        app.before(log.step("outer")).after(log.after("/outer"));
        app.mount("/", move |app: &mut App| {
            app.before(inner.step("inner")).after(inner.after("/inner")).get("/x", async || "x");
        });
        app.before(log.step("late")).get("/last", async || "last");
    });
    let expected = [
        // Ruby runs no filter for a route that was declared ahead of it.
        ("/early", "200 early", "outer, late, /outer"),
        // Ruby runs the outer after filter first.
        ("/x", "200 x", "outer, late, inner, /inner, /outer"),
        ("/last", "200 last", "outer, late, /outer"),
        ("/nope", "404", ""),
    ];
    assert_runs(&client, &log, &expected).await;
}

#[tokio::test]
async fn grape_13_the_nearest_handler_wins_and_an_errors_text_stays_private() {
    fn failing(app: &mut App) {
        app.get("/x", missing_error);
    }
    let outer = serve(|app| {
        app.rescue(async |_: Caught<MissingError>| (StatusCode::GONE, "outer specific"));
        app.mount("/general", failing)
            .rescue(async |_: Caught<AppError>| (StatusCode::CONFLICT, "inner general"));
        app.mount("/all", failing).rescue_all(async || "inner all");
    });
    // Ruby prefers the outer handler for the type to the inner catch-all.
    assert_gets(&outer, &[("/general/x", "409 inner general"), ("/all/x", "500 inner all")]).await;

    // Ruby lets the exception escape to the server.
    let bare = serve(|app| _ = app.get("/x", app_error));
    assert_gets(&bare, &[("/x", "500 Internal Server Error")]).await;

    // Ruby sends the error's message.
    let stock = serve(|app| _ = app.rescue_all(problem_details).get("/x", app_error));
    let reply = stock.get("/x").await;
    assert_eq!(reply.status(), 500);
    assert_eq!(
        serde_json::from_slice::<Value>(reply.bytes()).unwrap(),
        json!({ "type": "about:blank", "title": "Internal Server Error", "status": 500 })
    );
}

#[tokio::test]
async fn grape_14_each_mount_of_a_module_has_its_own_settings_and_routes() {
    struct Kind(&'static str);
    struct Extra(bool);
    fn votes(app: &mut App) {
        app.get("/votes", async |kind: Option<Setting<Kind>>| Json(kind.map(|kind| kind.0.0)));
        app.set_default(Extra(false)).with_setting(|app, extra: &Extra| {
            if extra.0 {
                app.get("/extra", async || "extra");
            }
        });
    }
    let client = serve(|app| {
        app.mount("/posts", votes).set(Kind("post")).set(Extra(true));
        app.mount("/comments", votes).set(Kind("comment"));
        app.mount("/bare", votes);
    });
    let expected = [
        ("/posts/votes", r#"200 "post""#),
        ("/comments/votes", r#"200 "comment""#),
        ("/bare/votes", "200 null"),
        ("/posts/extra", "200 extra"),
        ("/comments/extra", "404"),
    ];
    assert_gets(&client, &expected).await;
}

fn items(log: &Log) -> Client {
    serve(|app| {
        app.before(log.step("before")).rescue_all(problem_details).restyle_plain_errors();
        app.group("/items", |items| {
            items.get("/", async || Json(json!([])));
            items.post("/", async |_: Option<Json<Value>>| Json("made"));
            items.put("/{id}", async || Json("put"));
            items.delete("/{id}", async |Path(id): Path<String>| match &*id {
                "empty" => StatusCode::NO_CONTENT.into_response(),
                _ => Json("gone").into_response(),
            });
        });
    })
}

const PROBLEM: Option<&str> = Some("application/problem+json");

#[tokio::test]
async fn grape_15_405_options_and_head_pass_through_the_filters() {
    let log = Log::default();
    let client = items(&log);
    let (collection, member) = (Some("GET, HEAD, OPTIONS, POST"), Some("DELETE, OPTIONS, PUT"));
    for (method, path, status, allow, content_type, lines) in [
        (Method::DELETE, "/items", 405, collection, PROBLEM, "before"),
        (Method::GET, "/items/1", 405, member, PROBLEM, "before"),
        (Method::OPTIONS, "/items", 204, collection, None, "before"),
        (Method::OPTIONS, "/items/1", 204, member, None, "before"),
        (Method::OPTIONS, "/nope", 404, None, None, ""),
        (Method::HEAD, "/items", 200, None, Some("application/json"), "before"),
    ] {
        let reply = client.request(method.clone(), path).await;
        assert_eq!(
            (
                reply.status().as_u16(),
                reply.header("allow"),
                reply.header("content-type"),
                &*log.take()
            ),
            (status, allow, content_type, lines),
            "{method} {path}"
        );
        assert_eq!(reply.bytes().is_empty(), status != 405, "{method} {path}");
    }
}

#[tokio::test]
async fn grape_16_the_handler_chooses_the_status_and_reads_the_body_after_the_filters() {
    let log = Log::default();
    let client = items(&log);
    for (method, path, expected) in [
        // Ruby makes a POST a 201, and an empty DELETE a 204, without being asked.
        (Method::POST, "/items", r#"200 "made""#),
        (Method::DELETE, "/items/empty", "204"),
        (Method::PUT, "/items/1", r#"200 "put""#),
        (Method::DELETE, "/items/1", r#"200 "gone""#),
    ] {
        assert_eq!(answer(client.request(method, path)).await, expected);
        assert_eq!(log.take(), "before");
    }
    for (content_type, body, status) in
        [("application/json", "{bad", 400), ("application/xml", "<a/>", 415)]
    {
        let reply = client.post("/items").header("content-type", content_type).body(body).await;
        assert_eq!((reply.status().as_u16(), reply.header("content-type")), (status, PROBLEM));
        // Ruby refuses the body before any filter runs.
        assert_eq!(log.take(), "before");
    }
}

#[tokio::test]
async fn grape_17_a_capture_is_the_whole_decoded_segment() {
    let client = serve(|app| _ = app.get("/users/{name}", async |Path(name): Path<String>| name));
    let expected = [
        ("/users/a%20b", "200 a b"),
        ("/users/caf%C3%A9", "200 café"),
        ("/users/a%2Fb", "200 a/b"),
        // Ruby reads what follows a dot as a format.
        ("/users/a.b", "200 a.b"),
        ("/users/a.json", "200 a.json"),
    ];
    assert_gets(&client, &expected).await;
}
