//! What htmx and Turbo are sent. The showcase's tests give it to the libraries themselves.

use axum::{http::StatusCode, middleware::map_response, response::Response, routing::get};
use axum_mount::{
    Flash, FlashMessage, Updates,
    prelude::*,
    testing::{Call, Client},
};

use crate::support::{answer, assert_has, page, report, serve};

#[derive(Layout)]
#[layout(source = "site({{ view.content() }})")]
struct Site;

#[derive(Layout)]
#[layout(source = r#"{{ view.update_title("Site") }}{{ view.content() }}
    {%- for message in messages %}{{ view.update("flash", message.text) }}{% endfor %}"#)]
struct Extras {
    messages: Vec<FlashMessage>,
}

#[derive(Partial)]
#[partial(source = r#"<a href="{{ view.link("/") }}">{{ text }}</a>"#)]
struct Item {
    text: &'static str,
}

fn htmx_2(call: Call) -> Call {
    call.header("hx-request", "true")
}

fn htmx_4(call: Call) -> Call {
    htmx_2(call).header("hx-request-type", "partial")
}

fn turbo(call: Call) -> Call {
    call.header("accept", "text/vnd.turbo-stream.html, text/html, application/xhtml+xml")
}

fn module(app: &mut App) {
    let titled = async || page!(r#"{{ view.set_title("A&B") }}page"#);
    app.get("/", async || page!("page"));
    app.get("/titled", titled);
    app.route("/layered", get(titled).layer(map_response(async |response: Response| response)));
    app.get("/partial", async || Fragment(Item { text: "x" }));
    app.post("/", async |updates: Updates| {
        updates.append("1 \"a\"", Item { text: "<b>" }).title("A&B").or("no scripts")
    });
}

fn plain() -> Client {
    serve(|app| _ = app.layout(async || Site).mount("/{team}", module))
}

fn with_fragment_layout() -> Client {
    serve(|app| {
        app.flash([0; 32]).layout(async || Site).mount("/{team}", module);
        app.fragment_layout(async |flash: Flash| Extras { messages: flash.messages() });
        app.post("/say", async |flash: Flash| flash.push("notice", "<Hi>"));
    })
}

#[tokio::test]
async fn htmx_4_gets_the_whole_page_when_it_says_that_it_wants_it() {
    let client = plain();
    assert_eq!(answer(htmx_4(client.get("/a"))).await, "200 page");
    let full = htmx_2(client.get("/a")).header("hx-request-type", "full");
    assert_eq!(answer(full).await, "200 site(page)");
}

#[tokio::test]
async fn a_frame_gets_the_head_and_the_slots_that_hold_frames() {
    let client = serve(|app| {
        app.layout(async || Site).get("/", async || {
            page!(
                r#"{{ view.set_title("A&B") }}page
                {%- filter view::content_for("head") %}<meta name=a>{% endfilter %}
                {%- filter view::content_for("side") %}<turbo-frame id=f></turbo-frame>{% endfilter %}
                {{- view.content_for("for_admins", "secret") }}"#
            )
        });
    });
    assert_eq!(
        client.get("/").header("turbo-frame", "f").await.text(),
        "<!doctype html><html><head><title>A&#38;B</title><meta name=a></head>\
         <body>page<turbo-frame id=f></turbo-frame></body></html>"
    );
    assert_eq!(answer(htmx_2(client.get("/"))).await, "200 page");
    assert_eq!(answer(plain().get("/a").header("turbo-frame", "f")).await, "200 page");
}

#[tokio::test]
async fn updates_are_spelled_for_whoever_asks_with_ids_and_text_escaped() {
    const ITEM: &str = r#"<a href="/a">&#60;b&#62;</a>"#;
    const ID: &str = r"#\000031\000020\000022a\000022";
    let client = plain();
    assert_eq!(
        htmx_2(client.post("/a")).await.text(),
        format!(
            r#"<template><div hx-swap-oob="beforeend:{ID}">{ITEM}</div></template><title>A&#38;B</title>"#
        )
    );
    assert_has(
        htmx_4(client.post("/a")).await.text(),
        &format!(r#"<hx-partial hx-target="{ID}" hx-swap="beforeend">{ITEM}</hx-partial>"#),
    );
    let stream = turbo(client.post("/a")).await;
    assert_eq!(stream.header("content-type"), Some("text/vnd.turbo-stream.html"));
    assert_has(
        stream.text(),
        &format!(r#"<turbo-stream action="append" target="1 &#34;a&#34;"><template>{ITEM}"#),
    );
}

#[tokio::test]
async fn a_request_for_a_whole_page_gets_the_other_answer_and_caches_are_told() {
    let client = plain();
    for call in [
        client.post("/a"),
        htmx_2(client.post("/a")).header("hx-boosted", "true"),
        htmx_2(client.post("/a")).header("hx-request-type", "full"),
    ] {
        let reply = call.await;
        assert_eq!((reply.text(), reply.header("hx-reswap")), ("no scripts", None));
        for name in ["accept", "hx-request", "hx-request-type"] {
            assert!(reply.headers().get_all("vary").iter().any(|value| value == name));
        }
    }
}

#[tokio::test]
async fn an_update_that_fails_to_render_is_a_500_whatever_its_status() {
    #[derive(Partial)]
    #[partial(source = "{{ view.link(name) }}")]
    struct Broken {
        name: &'static str,
    }
    let client = serve(|app| {
        app.get("/", async |updates: Updates| {
            let updates = updates.update("a", Broken { name: "nowhere" }).remove("b");
            (StatusCode::UNPROCESSABLE_ENTITY, updates.or("plain"))
        });
    });
    assert_eq!(answer(htmx_4(client.get("/"))).await, "500 Internal Server Error");
    assert_eq!(answer(client.get("/")).await, "422 plain");
}

#[tokio::test]
async fn the_fragment_layout_carries_the_title_only_if_one_is_set() {
    let client = with_fragment_layout();
    assert_eq!(htmx_2(client.get("/a")).await.text(), "page");
    for path in ["/a/titled", "/a/layered"] {
        assert_eq!(htmx_2(client.get(path)).await.text(), "<title>A&#38;B · Site</title>page");
        assert_eq!(client.get(path).await.text(), "site(page)");
    }
    let updates = htmx_4(client.post("/a")).await;
    assert_eq!(updates.text().matches("<title>").count(), 1);
    assert_has(updates.text(), "<title>A&#38;B · Site</title>");
}

#[tokio::test]
async fn the_fragment_layout_carries_flash_once_with_a_page_a_partial_or_updates() {
    let client = with_fragment_layout();
    for call in [
        htmx_2(client.get("/a")),
        htmx_4(client.get("/a/partial")),
        htmx_4(client.post("/a")),
        turbo(client.post("/a")),
    ] {
        client.post("/say").await;
        // Neither of these can show it.
        assert_eq!(client.get("/a/partial").await.text(), r#"<a href="/a">x</a>"#);
        assert_eq!(client.get("/a").header("turbo-frame", "f").await.text(), "page");
        assert_has(call.await.text(), "&#60;Hi&#62;");
        assert_eq!(htmx_2(client.get("/a")).await.text(), "page");
    }
}

#[test]
fn a_fragment_layout_is_checked_like_any_other() {
    #[derive(Layout)]
    #[layout(source = r#"{{ view.link("nowhere") }}"#)]
    struct Lost;
    let report = report(|app| _ = app.deny_warnings().fragment_layout(async || Lost).get("/", ""));
    assert_has(&report, "no route is named `nowhere`");
}

#[tokio::test]
async fn a_page_gets_the_fragment_layout_in_a_scope_with_no_other_layout() {
    #[derive(Layout)]
    #[layout(source = "{{ view.content() }} and more")]
    struct More;
    #[derive(Page)]
    #[page(source = "Tea")]
    struct Tea;

    let client = serve(|app| _ = app.fragment_layout(async || More).get("/", async || Tea));
    assert_eq!(client.get("/").header("hx-request", "true").await.text(), "Tea and more");
    assert_eq!(client.get("/").await.text(), "Tea");
}
