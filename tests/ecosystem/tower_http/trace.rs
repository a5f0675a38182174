use axum::{
    extract::{MatchedPath, NestedPath, OriginalUri, Request},
    http::StatusCode,
    response::Response,
};
use axum_mount::{prelude::*, testing::Client};
use tower_http::trace::TraceLayer;
use tracing::{Span, info, info_span};

use crate::support::{Module, PREFIX, at, compare, logged};

fn span(request: &Request) -> Span {
    let extensions = request.extensions();
    info_span!(
        "request",
        uri = %request.uri(),
        original = %extensions.get::<OriginalUri>().unwrap().0,
        route = extensions.get().map(MatchedPath::as_str),
        nested = extensions.get().map(NestedPath::as_str),
    )
}

fn traced() -> Module {
    let responded = |response: &Response, _, _: &Span| info!("{}", response.status());
    let failed = |class, _, _: &Span| info!("failed: {class}");
    let layer = TraceLayer::new_for_http().make_span_with(span);
    Module::new()
        .get("/", async || info!("listing"))
        .get("/posts/{id}", async || info!("reading"))
        .get("/broken", async || (StatusCode::BAD_GATEWAY, "no answer"))
        .layer(layer.on_response(responded).on_failure(failed))
}

#[tokio::test]
async fn a_span_has_the_requests_paths_and_covers_the_handler() {
    let [post, index] = compare(traced, async |router| {
        let client = Client::new(router);
        [logged(client.get(&at("/posts/7?a=1"))).await, logged(client.get(&at(""))).await]
    })
    .await;
    let span = "INFO request{uri=/posts/7?a=1 original=/teams/acme/app/posts/7?a=1 \
                route=\"/teams/{team}/app/posts/{id}\" nested=\"/teams/{team}/app\"}";
    assert_eq!(post, [format!("{span}: reading"), format!("{span}: 200 OK")]);
    assert!(index[0].ends_with(": listing"), "{index:?}");
}

#[tokio::test]
async fn an_absolute_uri_keeps_its_scheme_and_host() {
    let address = format!("https://app.example{}", at("/posts/7"));
    let lines =
        compare(traced, async |router| logged(Client::new(router).get(&address)).await).await;
    assert!(lines[0].contains("{uri=https://app.example/posts/7 "), "{lines:?}");
}

#[tokio::test]
async fn a_server_error_is_classified_as_a_failure() {
    let lines =
        compare(traced, async |router| logged(Client::new(router).get(&at("/broken"))).await).await;
    assert!(lines[1].ends_with("failed: Status code: 502 Bad Gateway"), "{lines:?}");
}

#[tokio::test]
async fn the_cause_of_an_error_is_logged_within_the_requests_span() {
    let mut app = App::new();
    app.group(PREFIX, |app| _ = app.get("/", async || Error::other("the disk is full")))
        .layer(TraceLayer::new_for_http().make_span_with(span).on_failure(()));
    let lines = logged(Client::new(app.build().unwrap()).get(&at(""))).await;
    let [line] = &lines[..] else { panic!("{lines:?}") };
    assert!(line.starts_with("ERROR request{") && line.contains("the disk is full"), "{line}");
}
