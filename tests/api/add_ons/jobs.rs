//! Links that are made after the request has gone.

use axum::Json;
use axum_mount::{OwnedRenderer, SavedMount, prelude::*, testing::Client};

use crate::support::*;

fn tickets(app: &mut App) {
    app.get("/{id}", async |urls: Urls| Json(urls.save_mount())).name("show");
}

fn app() -> (Urls, Client) {
    let mut app = App::new();
    app.optional_prefix("lang", ["de"], |app| {
        app.mount("/orgs/{org}/tickets", tickets).name("tickets");
        app.mount("/support", tickets);
    });
    let app = app.resolve().unwrap();
    (app.urls(), Client::new(app.into_router()))
}

#[tokio::test]
async fn a_job_links_as_the_request_that_saved_its_mount() {
    let (urls, client) = app();
    for mount in ["/support", "/de/support", "/orgs/acme/tickets", "/de/orgs/a%2Fb%20c/tickets"] {
        let saved = serde_json::from_str(client.get(&format!("{mount}/1")).await.text()).unwrap();
        let renderer = OwnedRenderer::new().urls(urls.restore_mount(&saved).unwrap());
        let job = tokio::spawn(async move {
            tokio::task::yield_now().await;
            renderer.page(&page!(r#"{{ view.link("show".param("id", 7)) }}"#)).unwrap()
        });
        assert_eq!(job.await.unwrap(), format!("{mount}/7"));
    }
}

#[tokio::test]
async fn the_stored_form_is_fixed_and_a_lost_mount_is_an_error() {
    let (urls, client) = app();
    let stored = r#"{"scope":"tickets","prefix":"/orgs/{org}/tickets","captures":{"lang":"de","org":"acme"}}"#;
    assert_eq!(client.get("/de/orgs/acme/tickets/1").await.text(), stored);
    let lost: SavedMount = serde_json::from_str(&stored.replace("tickets", "gone")).unwrap();
    assert_has(&urls.restore_mount(&lost).unwrap_err().to_string(), "gone");
}

#[test]
fn a_bound_capture_fills_the_links_that_have_it() {
    let urls = app().0.bind("org", "acme").bind("lang", "de");
    assert_eq!(urls.url("tickets.show".param("id", 1)).unwrap(), "/de/orgs/acme/tickets/1");
    assert_eq!(urls.url("support.show".param("id", 1)).unwrap(), "/de/support/1");
    let other = "tickets.show".param("id", 1).param("org", "b").without("lang");
    assert_eq!(urls.url(other).unwrap(), "/orgs/b/tickets/1");
}

#[tokio::test]
async fn every_kind_of_scope_is_restored() {
    fn links(urls: &Urls) -> [String; 2] {
        [urls.url("/new").unwrap(), urls.url("show").unwrap()]
    }
    fn module(app: &mut App) {
        app.get("/new", "");
        app.get("/show", async |urls: Urls| Json((urls.save_mount(), links(&urls)))).name("show");
    }
    let inside = |app: &mut App| _ = app.optional_prefix("lang", ["de"], module);
    type Declare = fn(&mut App);
    let cases: [(&str, Declare); 5] = [
        ("/de/show", |app| _ = app.optional_prefix("lang", ["de"], module)),
        ("/s/de/show", inside),
        ("/acme/show", |app| _ = app.mount("/{org}", module)),
        ("/s/v2/show", |app| _ = app.version(["v1", "v2"], module)),
        ("/s/in/show", |app| _ = app.group("/in", module).name("inner")),
    ];
    for (path, declare) in cases {
        let mut app = App::new();
        app.mount(if path.starts_with("/s/") { "/s" } else { "/" }, declare);
        let app = app.resolve().unwrap();
        let (urls, client) = (app.urls(), Client::new(app.into_router()));
        let (saved, expected): (SavedMount, [String; 2]) =
            serde_json::from_str(client.get(path).await.text()).unwrap();
        assert_eq!(links(&urls.restore_mount(&saved).unwrap()), expected, "{path}");
    }
}
