//! Reporting errors from the response's extensions, as Sentry's integrations do.

use std::sync::{Arc, Mutex};

use axum::{Router, http::StatusCode, middleware::map_response, response::Response, routing::get};
use axum_mount::{prelude::*, testing::Client};
use futures_util::future::{Ready, ready};

use crate::support::{PREFIX, at, logged};

#[derive(Clone, Default)]
struct Reports(Arc<Mutex<Vec<String>>>);

impl Reports {
    fn reporter(&self, name: &'static str) -> impl Fn(Response) -> Ready<Response> + Clone + use<> {
        let reports = self.clone();
        move |response| {
            if let Some(error) = response.extensions().get::<Error>() {
                let cause = error.cause().expect("it has no cause");
                reports.0.lock().unwrap().push(format!("{name}: {cause}"));
            }
            ready(response)
        }
    }

    fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap())
    }
}

async fn fail() -> Result<String, Error> {
    Ok("x".parse::<u8>()?.to_string())
}

async fn boom() {
    panic!("boom");
}

/// Our routes and a mounted router, each with an error page and without, behind three reporters.
fn services(reports: &Reports) -> Vec<Client> {
    let declared = |app: &mut App| {
        app.get("/fail", fail);
        app.get("/boom", boom);
        app.get("/fine", async || {});
    };
    let router = Router::new().route("/fail", get(fail)).route("/boom", get(boom));
    let router = router.route("/fine", get(async || {}));

    let ways = [(false, false), (false, true), (true, false), (true, true)];
    Vec::from_iter(ways.map(|(plain, rescued)| {
        let mut app = App::new();
        match plain {
            true => app.mount(PREFIX, router.clone()),
            false => app.mount(PREFIX, declared),
        };
        if rescued {
            app.rescue_all(async || (StatusCode::SERVICE_UNAVAILABLE, "Sorry"));
        }
        app.after(reports.reporter("filter")).layer(map_response(reports.reporter("layer")));
        Client::new(app.build().unwrap().layer(map_response(reports.reporter("host"))))
    }))
}

async fn assert_reported_by_all_and_logged_once(path: &str, cause: &str) {
    let reports = Reports::default();
    for client in services(&reports) {
        let lines = logged(client.get(&at(path))).await;
        assert_eq!(reports.take(), ["filter", "layer", "host"].map(|by| format!("{by}: {cause}")));
        assert!(matches!(&lines[..], [line] if line.contains(cause)), "{lines:?}");
    }
}

#[tokio::test]
async fn a_filter_a_layer_and_the_host_see_the_cause_whether_or_not_it_was_rescued() {
    assert_reported_by_all_and_logged_once("/fail", "invalid digit found in string").await;
}

#[tokio::test]
async fn they_see_a_panic_too() {
    assert_reported_by_all_and_logged_once("/boom", "panicked: boom").await;
}

#[tokio::test]
async fn a_success_is_not_reported() {
    let reports = Reports::default();
    for client in services(&reports) {
        assert_eq!(client.get(&at("/fine")).await.status(), 200);
    }
    assert_eq!(reports.take(), [""; 0]);
}
