use std::{fmt, io, num::ParseIntError};

use axum::{
    Json,
    http::{StatusCode, Uri},
    response::{IntoResponse, Response},
};
use axum_mount::{prelude::*, problem_details};
use serde_json::json;

use crate::support::{Log, answer, assert_gets, assert_has, page, serve};

#[derive(Debug)]
struct ImportError(ParseIntError);

impl fmt::Display for ImportError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("cannot import")
    }
}

impl std::error::Error for ImportError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.0)
    }
}

impl IntoResponse for ImportError {
    fn into_response(self) -> Response {
        Error::from(self).into_response()
    }
}

async fn import() -> Result<(), ImportError> {
    "x".parse::<u8>().map(drop).map_err(ImportError)
}

fn failing(app: &mut App) {
    app.get("/own", import);
    app.get("/wrapped", async || Ok::<_, Error>(import().await.map_err(io::Error::other)?));
    app.get("/panic", async || -> () { panic!("the secret") });
    app.get("/bare", (StatusCode::UNAUTHORIZED, [("www-authenticate", "Basic")]));
    app.get("/worded", (StatusCode::NOT_FOUND, "no such user"));
    app.get("/detail", async || Error::new(StatusCode::GONE).with_detail("withdrawn"));
    app.post("/json", async |_: Json<u8>| "");
}

#[tokio::test]
async fn an_unhandled_error_or_panic_reveals_nothing() {
    const PLAIN: &str = "500 Internal Server Error";
    let client = serve(failing);
    assert_gets(
        &client,
        &[("/own", PLAIN), ("/panic", PLAIN), ("/bare", "401"), ("/detail", "410 withdrawn")],
    )
    .await;
}

#[tokio::test]
async fn a_type_is_found_among_sources_and_the_outermost_wins() {
    let client = serve(|app| {
        app.rescue(async |error: Caught<ParseIntError>, uri: Uri| {
            (StatusCode::BAD_REQUEST, format!("{} at {uri}", *error))
        });
        app.rescue_all("anything").register(failing);
        app.group("/both", |both| {
            both.rescue(async |_: Caught<ImportError>| "import")
                .rescue(async |_: Caught<ParseIntError>| "parse")
                .register(failing);
        });
    });
    let expected = [
        ("/own", "400 invalid digit found in string at /own"),
        ("/wrapped", "400 invalid digit found in string at /wrapped"),
        ("/panic", "500 anything"),
        ("/both/own", "500 import"),
    ];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn the_site_answers_with_a_page_and_the_api_with_problem_details() {
    #[derive(Layout)]
    #[layout(source = "site({{ view.content() }})")]
    struct Site;

    let base = BaseController::new()
        .layout(async || Site)
        .not_found(async || page!("lost"))
        .rescue_all(async |error: Error| page!("{{ title }}", title: &'static str = error.title()));
    let client = serve(|app| {
        app.controller(&base).register(failing);
        app.mount("/api", failing)
            .controller(base.inherit().rescue_all(problem_details).restyle_plain_errors());
    });
    let expected = [
        ("/nope", "404 site(lost)"),
        ("/panic", "500 site(Internal Server Error)"),
        ("/worded", "404 no such user"),
    ];
    assert_gets(&client, &expected).await;
    let bare = client.get("/bare").await;
    assert_eq!(
        (bare.text(), bare.header("www-authenticate")),
        ("site(Unauthorized)", Some("Basic"))
    );

    let rejection = "Expected request with `Content-Type: application/json`";
    assert_eq!(answer(client.post("/json")).await, format!("415 {rejection}"));
    for (call, expected) in [
        (
            client.get("/api/nope"),
            json!({ "type": "about:blank", "title": "Not Found", "status": 404 }),
        ),
        (
            client.get("/api/panic"),
            json!({ "type": "about:blank", "title": "Internal Server Error", "status": 500 }),
        ),
        (
            client.post("/api/json"),
            json!({ "type": "about:blank", "title": "Unsupported Media Type", "status": 415, "detail": rejection }),
        ),
    ] {
        let reply = call.await;
        assert_eq!(reply.header("content-type"), Some("application/problem+json"));
        assert_eq!(expected["status"], reply.status().as_u16());
        assert_eq!(serde_json::from_slice::<serde_json::Value>(reply.bytes()).unwrap(), expected);
    }
}

#[tokio::test]
async fn the_text_of_a_restyled_500_is_not_shown() {
    let client = serve(|app| {
        app.restyle_plain_errors().rescue_all(async |error: Error| error.to_string());
        app.get("/", (StatusCode::INTERNAL_SERVER_ERROR, "the secret"));
    });
    assert_gets(&client, &[("/", "500 500 Internal Server Error")]).await;
}

#[tokio::test]
async fn a_failing_error_handler_ends_in_a_plain_500() {
    let client = serve(|app| {
        app.rescue_all("the parent's");
        app.mount("/error", failing).rescue_all(import);
        app.mount("/panic", failing).rescue_all(async || -> () { panic!("again") });
        app.mount("/status", failing).rescue_all(async || Error::not_found());
    });
    for path in ["/error/nope", "/error/own", "/panic/bare", "/status/own"] {
        assert_gets(&client, &[(path, "500 Internal Server Error")]).await;
    }
}

#[tokio::test]
async fn panics_in_filters_and_layers_take_the_same_way_and_an_error_is_rescued_once() {
    let log = Log::default();
    let client = serve(|app| {
        app.rescue_all(log.step("rescue"))
            .after(log.after("after"))
            .layer(axum::middleware::from_fn(log.around("layer")));
        app.get("/before", "").before(async || -> () { panic!() });
        app.get("/after", "").after(async |_: Response| -> () { panic!() });
        app.get("/layer", "")
            .layer(tower::util::MapRequestLayer::new(|_| -> axum::extract::Request { panic!() }));
    });
    for path in ["/before", "/after", "/layer"] {
        assert_gets(&client, &[(path, "500")]).await;
        assert_eq!(log.take(), "layer in, rescue, after, layer out");
    }
}

impl io::Write for Log {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.push(String::from_utf8_lossy(bytes));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[tokio::test]
async fn causes_are_logged_with_the_mount_and_the_route() {
    let log = Log::default();
    let writer = log.clone();
    // Global, as a thread's own subscriber can miss events that other threads have met first.
    tracing_subscriber::fmt().with_writer(move || writer.clone()).init();
    let client = serve(|app| _ = app.mount("/logged/{id}", failing).rescue_all("sorry"));
    assert_gets(&client, &[("/logged/1/own", "500 sorry"), ("/logged/1/panic", "500 sorry")]).await;
    let logged = log.take();
    assert_has(
        &logged,
        "mount=/logged/{id} route=/logged/{id}/own error=500 Internal Server Error: cannot import: invalid digit found in string",
    );
    assert_has(
        &logged,
        "route=/logged/{id}/panic error=500 Internal Server Error: panicked: the secret",
    );
}
