use axum::response::{Html, IntoResponse};
use axum_extra::routing::TypedPath;
use axum_mount::{Renderer, UrlError, prelude::*};
use serde_json::Value;

use super::{develop, fail, json};
use crate::support::{assert_gets, assert_has};

#[derive(Partial)]
#[partial(source = "{{ view.url(to)? }}")]
struct Link {
    to: &'static str,
}

#[derive(Page)]
#[page(source = r#"{{ view.partial(Link { to: "/" }) }} {{ view.partial(Link { to: "lost" }) }}"#)]
struct Menu;

fn names(failure: &Value) -> Vec<&str> {
    let templates = failure["templates"].as_array().into_iter().flatten();
    templates.map(|template| template["name"].as_str().unwrap()).collect()
}

#[tokio::test]
async fn a_failed_render_names_its_template_and_those_around_it() {
    #[derive(Page)]
    #[page(source = r#"{{ view.partial(Link { to: "lost" })|upper }}"#)]
    struct Filtered;

    let client = develop(|app| {
        app.get("/", async || Menu);
        app.get("/filtered", async || Filtered);
    });
    for (path, page) in [("/", "Menu"), ("/filtered", "Filtered")] {
        let report = json(client.get(path)).await;
        assert_eq!(names(&report), ["Link", page]);
        assert_eq!(report["causes"].as_array().unwrap().len(), 1);
        assert_has(report["causes"][0].as_str().unwrap(), "no route is named `lost`");
    }
    assert_has(
        client.get("/").await.text(),
        "the inline source of Link, in the crate axum-mount-tests",
    );
}

#[tokio::test]
async fn a_call_that_fails_on_what_the_template_spells_out_is_shown_with_its_line() {
    #[derive(TypedPath)]
    #[typed_path("/unrouted")]
    struct Unrouted;
    #[derive(Page)]
    #[page(path = "development/list.html", blocks = ["row"])]
    struct List {
        mistake: String,
    }
    let client = develop(|app| {
        app.get("/posts/{id}", "").name("post");
        app.get("/list/{mistake}", async |Path(mistake): Path<String>| List { mistake });
        app.get("/row", async || {
            Fragment(List { mistake: "block".into() }.as_row()).into_response()
        });
    });
    for (path, expected) in [
        ("/list/name", Some("list.html:2")),
        ("/list/capture", Some("list.html:3")),
        ("/list/unfilled", Some("list.html:4")),
        ("/list/typed", Some("list.html:5")),
        ("/list/asset", Some("list.html:6")),
        ("/list/setting", Some("list.html:7")),
        ("/list/scope", Some("list.html:8")),
        ("/list/included", Some("part.html:2")),
        ("/row", Some("list.html:10")),
        ("/list/computed", None),
    ] {
        let report = json(client.get(path)).await;
        let expected = expected.map(|line| format!("tests/templates/development/{line}"));
        assert_eq!(names(&report), ["List"], "{path}");
        assert_eq!(report["templates"][0]["locations"], Value::from_iter(expected), "{path}");
    }
    assert_has(client.get("/list/name").await.text(), "development/list.html:2");
}

#[tokio::test]
async fn a_template_that_panics_is_named_with_its_file() {
    #[derive(Page)]
    #[page(path = "development/first.html")]
    struct First {
        items: Vec<u8>,
    }
    let client = develop(|app| _ = app.get("/", async || First { items: Vec::new() }));
    let report = json(client.get("/")).await;
    assert_has(report["causes"][0].as_str().unwrap(), "panicked: index out of bounds");
    assert_eq!(report["templates"][0]["path"], "development/first");
}

#[tokio::test]
async fn a_page_and_the_layout_of_its_error_page_are_each_named_with_their_own_error() {
    #[derive(Layout)]
    #[layout(source = "{{ view.partial(Link { to: \"lost\" }) }}")]
    struct Frame;
    #[derive(Page)]
    #[page(source = "sorry")]
    struct Sorry;

    let client = develop(|app| {
        app.layout(async || Frame).rescue_all(async || Sorry).get("/", async || Menu);
    });
    let report = json(client.get("/")).await;
    assert_eq!(names(&report), ["Link", "Frame"]);
    assert_eq!(names(&report["while_handling"]), ["Link", "Menu"]);
}

#[tokio::test]
async fn a_renderers_failure_counts_only_if_the_request_fails_of_it() {
    let render = |urls| Renderer::new().urls(urls).page(&Menu);
    let client = develop(|app| {
        app.get("/passed", async move |urls: Urls| Ok::<_, Error>(Html(render(urls)?)));
        app.get("/ignored", async move |urls: Urls| {
            render(urls).unwrap_err();
            fail().await
        });
    });
    assert_eq!(names(&json(client.get("/passed")).await), ["Link", "Menu"]);
    assert_eq!(names(&json(client.get("/ignored")).await), [""; 0]);
}

#[tokio::test]
async fn an_error_handler_gets_the_error_as_it_would_in_production() {
    let client = develop(|app| {
        app.rescue(async |_: Caught<UrlError>, error: Error| format!("{error:?}"));
        app.get("/", async || Menu);
    });
    let expected = "500 500 Internal Server Error: no route is named `lost` from here, and there are no candidates";
    assert_gets(&client, &[("/", expected)]).await;
}
