//! What is declared once inside an optional prefix exists once, for all its forms.

use axum::http::StatusCode;
use axum_mount::{Environment, Inspector, prelude::*};
use futures_util::FutureExt;
use tower::limit::ConcurrencyLimitLayer;

use crate::support::*;

#[tokio::test]
async fn a_layer_is_shared_by_all_the_forms() {
    let log = Log::default();
    let entered = log.step("entered");
    let client = serve(|app| {
        app.optional_prefix("lang", ["de", "en"], |app| {
            app.layer(ConcurrencyLimitLayer::new(1));
            app.get("/slow", move || entered().then(|()| std::future::pending::<()>()));
        });
    });
    let calls = ["/slow", "/de/slow", "/en/slow"].map(|path| answer(client.get(path)));
    let mut all = Box::pin(futures_util::future::join_all(calls));
    for _ in 0..10 {
        assert!((&mut all).now_or_never().is_none());
        tokio::task::yield_now().await;
    }
    assert_eq!(log.take(), "entered");
}

#[test]
fn hooks_and_computed_settings_run_once() {
    struct Given;
    let log = Log::default();
    let (completed, deferred) = (log.clone(), log.clone());
    _ = built(|app| {
        app.optional_prefix("lang", ["de", "en"], |app| {
            app.set(Given).with_setting(move |_, _: &Given| deferred.push("deferred"));
            app.on_complete(move |_, _| completed.push("completed"));
        });
    });
    assert_eq!(log.take(), "deferred, completed");
}

#[test]
fn a_mistake_is_reported_once() {
    struct Missing;
    let mut app: App = App::new();
    app.optional_prefix("lang", ["de", "en"], |app| {
        app.get("/a", async |_: Setting<Missing>| "");
        app.get("/b", async || "");
        app.get("/b", async || "");
    });
    let error = app.build().unwrap_err();
    assert_eq!(error.problems().len(), 2, "{error}");
}

#[tokio::test]
async fn the_inspector_shows_a_route_once_and_the_table_lists_each_form() {
    let mut app: App = App::new();
    app.set(Environment::Development).mount("/_routes", Inspector);
    app.optional_prefix("lang", ["de", "en"], |app| _ = app.get("/about", "").name("who_we_are"));
    let app = app.resolve().unwrap();
    assert_eq!(app.routes().iter().filter(|route| route.path.ends_with("/about")).count(), 3);

    let page = axum_mount::testing::Client::new(app.into_router()).get("/_routes").await;
    assert_eq!(page.text().matches("who_we_are").count(), 1);
    assert_has(page.text(), "also /de/about, /en/about");
}

#[tokio::test]
async fn a_module_can_be_one_resource_behind_a_filter_that_returns_axums_result() {
    async fn refuse(headers: axum::http::HeaderMap) -> axum::response::Result<()> {
        if headers.contains_key("x-refuse") { Err(StatusCode::GONE.into()) } else { Ok(()) }
    }
    let client = serve(|app| {
        app.mount("/tickets", |app: &mut App| {
            app.before(refuse).resources("", |tickets| {
                tickets.index(async |urls: Urls| urls.url("show".param("id", 7)));
                tickets.show(async |urls: Urls| urls.url("tickets.index"));
            });
        });
    });
    assert_gets(&client, &[("/tickets", "200 /tickets/7"), ("/tickets/7", "200 /tickets")]).await;
    assert_eq!(answer(client.get("/tickets").header("x-refuse", "1")).await, "410");
}
