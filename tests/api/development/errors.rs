use std::{fmt, io};

use axum::{
    extract::Request,
    http::{HeaderMap, Method, StatusCode, Uri},
    middleware::{Next, from_fn},
    response::Response,
};
use axum_mount::{Filter, prelude::*};
use serde_json::{Value, json};

use super::{assert_lacks, bare, develop, fail, json};
use crate::support::{assert_gets, assert_has, guard};

#[derive(Debug)]
struct Saving(io::Error);

impl fmt::Display for Saving {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("cannot save the post")
    }
}

impl std::error::Error for Saving {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.0)
    }
}

async fn pass() {}

async fn explode() -> &'static str {
    panic!("out of cheese")
}

/// Each step that ran, as `kind name`.
fn steps(report: &Value) -> Vec<String> {
    let text = |step: &Value, key| step[key].as_str().unwrap().to_owned();
    let steps = report["filters"].as_array().unwrap().iter();
    steps.map(|step| format!("{} {}", text(step, "kind"), text(step, "name"))).collect()
}

#[tokio::test]
async fn an_unhandled_error_shows_its_causes_its_route_and_its_filters() {
    const DECLARED: u32 = line!() + 2;
    fn blog(app: &mut App) {
        let route = app.get("/posts/{id}", async || Error::from(Saving(io::Error::other("full"))));
        route.name("post");
    }
    let client = develop(|app| _ = app.before(pass).mount("/blog", blog));
    let location = format!("{}:{DECLARED}", file!());

    let expected = json!({
        "type": "about:blank",
        "title": "Internal Server Error",
        "status": 500,
        "request": "GET /blog/posts/7",
        "causes": ["cannot save the post", "full"],
        "route": {
            "method": "GET",
            "path": "/blog/posts/{id}",
            "name": "blog.post",
            "extension": "blog",
            "location": location,
        },
        "filters": [{ "kind": "before", "name": "pass" }],
    });
    assert_eq!(json(client.get("/blog/posts/7")).await, expected);

    let page = client.get("/blog/posts/7").await;
    assert_eq!(page.status(), 500);
    assert_eq!(page.header("content-type"), Some("text/html; charset=utf-8"));
    assert_eq!(page.header("cache-control"), Some("no-store"));
    for part in ["<h1>cannot save the post</h1>", ">full<", "blog.post", &location, ">pass<"] {
        assert_has(page.text(), part);
    }
}

#[tokio::test]
async fn a_panic_and_a_bare_server_error_are_shown_too() {
    let client = develop(|app| {
        app.get("/panic", explode);
        app.get("/bare", async || (StatusCode::SERVICE_UNAVAILABLE, [("retry-after", "5")]));
    });
    assert_eq!(json(client.get("/panic")).await["causes"], json!(["panicked: out of cheese"]));
    assert_eq!(json(client.get("/bare")).await["route"]["path"], "/bare");
    let reply = client.get("/bare").await;
    assert_eq!((reply.status().as_u16(), reply.header("retry-after")), (503, Some("5")));
}

#[tokio::test]
async fn only_the_filters_that_ran_are_listed() {
    let named = |name| Filter::new(pass).name(name);
    let client = develop(|app| {
        app.named_layer(
            "timer",
            from_fn(async |request: Request, next: Next| next.run(request).await),
        );
        app.before(named("first")).before(named("posting").methods([Method::POST]));
        app.after(Filter::new(async |response: Response| response).name("last"));
        app.get("/handler", fail).before(named("own"));
        let broken = Filter::new(async || Err::<(), _>(fail().await)).name("broken");
        app.get("/before", "").before(broken).before(named("never"));
        app.get("/after", "")
            .before(named("own"))
            .after(Filter::new(async |response: Response| response).name("fine"))
            .after(Filter::new(async |_: Response| fail().await).name("broken"));
        let broken = async |request: Request, next: Next| {
            next.run(request).await;
            fail().await
        };
        app.get("/layer", "").named_layer("broken", from_fn(broken));
    });
    for (path, own, failed) in [
        ("/handler", &["before own"][..], false),
        ("/before", &["before broken"], true),
        ("/after", &["before own", "after fine", "after broken"], true),
        ("/layer", &["layer broken"], true),
    ] {
        let report = json(client.get(path)).await;
        assert_eq!(steps(&report), [&["layer timer", "before first"], own].concat(), "{path}");
        let last = report["filters"].as_array().unwrap().last().unwrap();
        assert_eq!(last["failed"] == true, failed, "{path}");
    }
}

#[tokio::test]
async fn what_was_meant_for_the_client_is_left_alone() {
    let client = develop(|app| {
        app.get("/gone", async || Error::new(StatusCode::GONE).with_detail("withdrawn"));
        app.get("/bad", async || fail().await.with_status(StatusCode::BAD_REQUEST));
        app.get("/own", async || (StatusCode::INTERNAL_SERVER_ERROR, "my own words"));
        app.get("/handled", fail).rescue_all(async || "sorry");
        app.get("/guarded", fail).before(guard);
        app.get("/closed", fail).before(async || Err::<(), _>(StatusCode::SERVICE_UNAVAILABLE));
        app.post("/form", "");
    });
    let expected = [
        ("/gone", "410 withdrawn"),
        ("/bad", "400 Bad Request"),
        ("/own", "500 my own words"),
        ("/handled", "500 sorry"),
        ("/guarded", "401"),
        ("/closed", "503"),
        ("/form", "405"),
    ];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn an_error_handler_that_answers_with_a_bare_status_leaves_the_page_to_be_shown() {
    let client = develop(|app| {
        app.rescue_all(async || "sorry").rescue_status(StatusCode::INTERNAL_SERVER_ERROR, bare);
        app.get("/", fail);
        app.get("/mapped", fail).rescue_all(async || StatusCode::CONFLICT);
    });
    assert_eq!(json(client.get("/")).await["causes"], json!(["the disk is full"]));
    assert_gets(&client, &[("/mapped", "409")]).await;
}

#[tokio::test]
async fn an_error_handler_that_fails_is_shown_with_what_it_was_handling() {
    let client = develop(|app| {
        app.rescue_all(explode).get("/", fail);
        app.get("/private", fail).name("diary").before(guard);
    });
    let report = json(client.get("/")).await;
    assert_eq!(report["causes"], json!(["panicked: out of cheese"]));
    assert_eq!(report["while_handling"]["causes"], json!(["the disk is full"]));
    assert_has(client.get("/").await.text(), "the disk is full");

    let refused = json(client.get("/private")).await;
    assert_eq!([&refused["status"], &refused["while_handling"]["status"]], [500, 401]);
    assert_lacks(&refused.to_string(), "diary");
}

#[tokio::test]
async fn json_is_for_a_client_that_prefers_it_or_sends_it() {
    let client = develop(|app| _ = app.get("/", fail));
    for (name, value, is_json) in [
        ("accept", "text/html,application/xhtml+xml,*/*;q=0.8", false),
        ("accept", "*/*", false),
        ("accept", "application/json, text/plain, */*", true),
        ("accept", "application/vnd.api+json", true),
        ("accept", "application/json;q=0.5, text/html", false),
        ("accept", "application/json;q=0", false),
        ("content-type", "application/json; charset=utf-8", true),
    ] {
        let reply = client.get("/").header(name, value).await;
        assert_eq!(reply.text().starts_with('{'), is_json, "{name}: {value}");
        assert_eq!(reply.header("vary"), Some("accept"));
    }
}

#[tokio::test]
async fn credentials_and_settings_never_appear_even_where_an_error_quotes_the_request() {
    struct ApiKey(#[expect(dead_code, reason = "nothing may read it")] &'static str);
    let client = develop(|app| {
        app.set(ApiKey("SECRET-setting"));
        app.group("/a", |a| {
            a.get("/quiet", async |_: Setting<ApiKey>| fail().await);
            a.get("/loud", async |uri: Uri, headers: HeaderMap| {
                Error::other(format!("{uri} {headers:?} SECRET query SECRET-bearer, 7 times"))
            });
        });
    });
    for path in ["/a/quiet", "/a/loud", "/a/unknown"] {
        for accept in ["text/html", "application/json"] {
            let call =
                client.get(&format!("{path}?token=SECRET+query&pin=7")).header("accept", accept);
            let call = call.header("cookie", r#"id=SECRET-cookie; b="SECRET\quoted""#);
            let call = call.header("authorization", "Bearer SECRET-bearer");
            let call = call.header("referer", "http://localhost/?code=SECRET-referer");
            let reply = call.header("x-api-key", "SECRET-key").await;
            assert_has(reply.text(), path);
            assert_lacks(reply.text(), "SECRET");
            assert_lacks(reply.text(), "pin=7");
            assert_eq!(reply.text().contains("[hidden], 7 times"), path == "/a/loud");
        }
    }
}

#[tokio::test]
async fn all_text_is_escaped() {
    const TEXT: &str = r#"</title><x y="'&">"#;
    let client = develop(|app| {
        let route = app.get("/{*rest}", async || Error::other(TEXT).with_detail(TEXT));
        route.name("<x>").before(Filter::new(pass).name(TEXT));
    });
    let page = client.get("/a'b&c").await;
    assert_has(page.text(), "&#60;/title&#62;&#60;x y=&#34;&#39;&#38;&#34;&#62;");
    assert_has(page.text(), "/a&#39;b&#38;c");
    assert_lacks(page.text(), "<x");
}

#[tokio::test]
async fn after_filters_see_the_page_and_a_head_request_gets_its_length() {
    let client = develop(|app| {
        app.after(async |response: Response| ([("x-seen", "yes")], response));
        app.mount("/old", axum::Router::new().route("/", axum::routing::get(fail)));
    });
    let page = client.get("/old").await;
    assert_eq!(page.header("x-seen"), Some("yes"));
    assert_eq!(page.header("content-length"), Some(&*page.bytes().len().to_string()));
    assert_eq!(json(client.get("/old")).await["route"]["path"], "/old/*");
    let head = client.request(Method::HEAD, "/old").await;
    assert_eq!((head.status().as_u16(), head.text()), (500, ""));
}
