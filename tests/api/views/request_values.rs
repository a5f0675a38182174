//! Values of the request, read by views.

use axum::{
    Router,
    http::{HeaderMap, StatusCode},
    routing::get,
};
use axum_mount::{Assets, Renderer, prelude::*};

use crate::support::*;

struct User(&'static str);

#[derive(Partial)]
#[partial(source = "{{ view.current::<User>()?.0 }}")]
struct Name;

#[derive(Page)]
#[page(source = "page {{ view.partial(Name) }}")]
struct Home;

#[derive(Layout)]
#[layout(source = "{{ view.content() }}, layout {{ view.current::<User>()?.0 }}")]
struct Site;

fn offer(app: &mut App, log: &Log) {
    let log = log.clone();
    app.view_current::<User>().request_helper(move |headers: HeaderMap| {
        log.push("load");
        let refuses = headers.contains_key("x-refuse");
        async move { if refuses { Err(StatusCode::UNAUTHORIZED) } else { Ok(User("Ann")) } }
    });
}

#[tokio::test]
async fn every_kind_of_view_reads_a_value_that_is_loaded_once() {
    let log = Log::default();
    let client = serve(|app| {
        offer(app, &log);
        app.layout(async || Site).rescue_all(async || Home).not_found(async || Home);
        app.get("/", async |_: Current<User>| Home);
        app.get("/fragment", async || Fragment(Name));
        app.mount("/teams/{team}", Router::new().route("/", get(async || Home)));
        app.get("/guarded", "").before(guard);
        app.get("/halted", "").before(async |_: Current<User>| Err::<(), _>(Home));
    });
    for (path, expected) in [
        ("/", "200 page Ann, layout Ann"),
        ("/fragment", "200 Ann"),
        ("/teams/acme", "200 page Ann, layout Ann"),
        ("/guarded", "401 page Ann, layout Ann"),
        ("/halted", "200 page Ann, layout Ann"),
        ("/nope", "404 page Ann, layout Ann"),
    ] {
        assert_eq!((answer(client.get(path)).await, log.take()), (expected.into(), "load".into()));
    }
}

#[tokio::test]
async fn files_load_nothing_and_a_refusal_fails_only_the_view_that_insists() {
    let log = Log::default();
    let client = serve(|app| {
        offer(app, &log);
        app.assets("/files", Assets::folder("api/views")).get("/", async || Home);
        app.get("/text", "text");
    });
    assert_eq!((client.get("/files/mod.rs").await.status().as_u16(), log.take()), (200, "".into()));
    assert_eq!(answer(client.get("/text").header("x-refuse", "1")).await, "200 text");
    assert_eq!(client.get("/").header("x-refuse", "1").await.status(), 500);
}

#[test]
fn a_renderer_is_given_values() {
    let html = Renderer::new().current(User("Bo")).layout(&Site).page(&Home);
    assert_eq!(html.unwrap(), "page Bo, layout Bo");
}

#[test]
fn build_checks_that_a_value_is_offered_and_provided() {
    #[derive(Page)]
    #[page(source = "{{ view.current::<User>()?.0 }}")]
    struct NotOffered;
    let not_offered = report(|app| _ = app.deny_warnings().get("/", async || NotOffered));
    assert_has(&not_offered, "call `.view_current::<User>()`");
    assert_has(&report(|app| _ = app.view_current::<User>()), "request_helper");
}
