//! axum-htmx. Its `AutoVaryLayer` notices an extractor only while nothing else holds a copy of the
//! request's extensions.

use std::fmt;

use axum::{http::HeaderMap, response::Response};
use axum_extra::extract::CookieJar;
use axum_htmx::{
    AutoVaryLayer, HxRedirect, HxRequest, HxRequestGuardLayer, HxResponseTrigger, HxTarget,
};
use axum_mount::{prelude::*, problem_details, testing::Client};
use serde::Deserialize;

use crate::support::{Frame, Module, PREFIX, answer, at, compare, lines};

async fn rows(HxRequest(partial): HxRequest, HxTarget(target): HxTarget) -> String {
    format!("{partial} {target:?}")
}

async fn assert_varies_in_scope_with(name: &'static str, declare: fn(&mut App)) {
    let module = || {
        let module = Module::new().get("/rows", rows).get("/same", async || "for all");
        module.layer(AutoVaryLayer).in_scope_with(name, declare)
    };
    let answers = compare(module, async |router| {
        let client = Client::new(router);
        let htmx = |path| client.get(&at(path)).header("hx-request", "true");
        [answer(htmx("/rows").header("hx-target", "list")).await, answer(htmx("/same")).await]
    })
    .await;
    assert_eq!(lines(&answers), ["200 true Some(\"list\")", "200 for all"]);
    assert_eq!(answers[0].header("vary"), Some("hx-request, hx-target"));
    assert_eq!(answers[1].header("vary"), None);
}

#[tokio::test]
async fn vary_names_the_headers_that_were_extracted() {
    assert_varies_in_scope_with("nothing else", |_| {}).await;
}

#[tokio::test]
async fn vary_is_set_behind_a_guard() {
    assert_varies_in_scope_with("a guard", |app| _ = app.before(async |_: HeaderMap| {})).await;
}

#[tokio::test]
async fn vary_is_set_in_a_scope_with_a_not_found_page() {
    assert_varies_in_scope_with("a 404", |app| _ = app.not_found(async || "no such page")).await;
}

#[tokio::test]
async fn vary_is_set_in_a_scope_with_a_layout() {
    assert_varies_in_scope_with("a layout", |app| _ = app.layout(async |_: Urls| Frame)).await;
}

#[tokio::test]
async fn vary_is_set_in_a_scope_with_error_handlers() {
    assert_varies_in_scope_with("error handlers", |app| {
        app.rescue(async |_: Caught<fmt::Error>| "unwritable").rescue_all(problem_details);
    })
    .await;
}

#[tokio::test]
async fn vary_is_set_in_a_scope_with_an_after_filter() {
    assert_varies_in_scope_with("an after filter", |app| {
        app.after(async |response: Response| response);
    })
    .await;
}

#[tokio::test]
async fn vary_is_set_in_a_scope_whose_layout_and_error_pages_read_the_request() {
    assert_varies_in_scope_with("pages that read the headers", |app| {
        app.layout(async |_: HeaderMap| Frame).not_found(async |_: HeaderMap| "no such page");
    })
    .await;
}

#[tokio::test]
async fn vary_is_set_in_a_scope_whose_layout_takes_another_crates_extractor() {
    assert_varies_in_scope_with("a layout that takes a `CookieJar`", |app| {
        app.layout(async |_: CookieJar| Frame);
    })
    .await;
}

#[tokio::test]
async fn vary_is_set_once_a_route_knows_what_its_handler_takes_through_axums_path() {
    #[derive(Deserialize)]
    struct Row {
        id: u8,
    }

    let row = async |axum::extract::Path(Row { id }), _: HxRequest| id.to_string();
    let module = || Module::new().get("/rows/{id}", row).layer(AutoVaryLayer);
    let answer = compare(module, async |router| {
        let client = Client::new(router);
        client.get(&at("/rows/1")).await;
        answer(client.get(&at("/rows/7"))).await
    })
    .await;
    assert_eq!((&*answer.line(), answer.header("vary")), ("200 7", Some("hx-request")));
}

#[tokio::test]
async fn vary_is_set_on_a_page_in_its_layout() {
    #[derive(Page)]
    #[page(source = "{{ partial }}")]
    struct Rows {
        partial: bool,
    }

    let mut app = App::new();
    app.layer(AutoVaryLayer).layout(async || Frame).group(PREFIX, |app| {
        app.get("/rows", async |HxRequest(partial)| Rows { partial });
    });
    let answer = answer(Client::new(app.build().unwrap()).get(&at("/rows"))).await;
    assert_eq!(answer.line(), "200 <main>false</main>");
    assert_eq!(answer.header("vary"), Some("hx-request"));
}

#[tokio::test]
async fn the_guard_admits_htmx_only_and_responders_set_their_headers() {
    let save = async || (HxResponseTrigger::normal(["saved"]), HxRedirect::from("/done"), "saved");
    let module = || Module::new().post("/save", save).layer(HxRequestGuardLayer::new("/start"));
    let [htmx, browser] = compare(module, async |router| {
        let save = || Client::new(router.clone()).post(&at("/save"));
        [answer(save().header("hx-request", "true")).await, answer(save()).await]
    })
    .await;
    assert_eq!(htmx.header("hx-trigger"), Some("saved"));
    assert_eq!(htmx.header("hx-redirect"), Some("/done"));
    assert_eq!((browser.status, browser.header("location")), (303, Some("/start")));
}
