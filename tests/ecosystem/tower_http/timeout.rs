use std::{future::pending, time::Duration};

use axum::http::StatusCode;
use axum_mount::{prelude::*, testing::Client};
use tower_http::timeout::TimeoutLayer;

use crate::support::{Module, PREFIX, answer, at, compare};

fn limit(duration: Duration) -> TimeoutLayer {
    TimeoutLayer::with_status_code(StatusCode::GATEWAY_TIMEOUT, duration)
}

#[tokio::test]
async fn a_handler_that_never_ends_is_cut_off_and_one_that_ends_is_not() {
    for (path, duration, expected) in
        [("/never", Duration::from_millis(1), "504"), ("/now", Duration::from_hours(1), "200 done")]
    {
        let module = || {
            Module::new()
                .get("/never", pending::<()>)
                .get("/now", async || "done")
                .layer(limit(duration))
        };
        let answer =
            compare(module, async |router| answer(Client::new(router).get(&at(path))).await).await;
        assert_eq!(answer.line(), expected);
    }
}

#[tokio::test]
async fn a_timeout_gets_the_scopes_error_page() {
    let mut app = App::new();
    app.group(PREFIX, |app| _ = app.get("/never", pending::<()>))
        .layer(limit(Duration::from_millis(1)))
        .rescue_all(async |error: Error| format!("Sorry: {}", error.title()));
    let answer = answer(Client::new(app.build().unwrap()).get(&at("/never"))).await;
    assert_eq!(answer.line(), "504 Sorry: Gateway Timeout");
}
