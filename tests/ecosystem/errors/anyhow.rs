//! anyhow.

use std::num::ParseIntError;

use anyhow::{Context, anyhow};
use axum::{Json, Router, handler::Handler, http::StatusCode, routing::get};
use axum_mount::{AnyhowError, prelude::*, testing::Client};

use crate::support::{PREFIX, answer, at, logged};

const RESCUED: &str = "400 invalid digit found in string";

fn parse() -> anyhow::Result<()> {
    Ok("x".parse::<u8>().map(drop)?)
}

/// What `handler` answers under a `rescue` for `ParseIntError`, declared or in a plain router.
async fn outcome<T: 'static>(handler: impl Handler<T, ()>) -> String {
    let (mut declared, mut mounted) = (App::new(), App::new());
    declared.group(PREFIX, |app| _ = app.get("/", handler.clone()));
    mounted.mount(PREFIX, Router::new().route("/", get(handler)));
    let mut lines = Vec::new();
    for mut app in [declared, mounted] {
        app.rescue(async |error: Caught<ParseIntError>| {
            (StatusCode::BAD_REQUEST, error.to_string())
        });
        lines.push(answer(Client::new(app.build().unwrap()).get(&at(""))).await.line());
    }
    assert_eq!(lines[0], lines[1]);
    lines.remove(0)
}

type Outcome = Result<(), AnyhowError>;

#[tokio::test]
async fn the_type_inside_is_rescued_with_a_context_or_without() {
    assert_eq!(outcome(async || -> Outcome { Ok(parse()?) }).await, RESCUED);
    assert_eq!(
        outcome(async || -> Outcome { Ok(parse().context("a").context("b")?) }).await,
        RESCUED
    );
}

#[tokio::test]
async fn the_same_handler_takes_standard_errors_and_ours() {
    assert_eq!(outcome(async || -> Outcome { Ok("x".parse::<u8>().map(drop)?) }).await, RESCUED);
    let missing = async || -> Outcome { Ok(None.ok_or_else(Error::not_found)?) };
    assert_eq!(outcome(missing).await, "404 Not Found");
}

#[tokio::test]
async fn a_handler_that_returns_our_error_converts_one_call() {
    let handler = async || -> Result<(), Error> { Ok(parse().map_err(AnyhowError::from)?) };
    assert_eq!(outcome(handler).await, RESCUED);
}

#[tokio::test]
async fn a_rejection_inside_keeps_its_status() {
    let read = || anyhow::Ok(Json::<u8>::from_bytes(b"300").map(drop)?);
    let line = outcome(async move || -> Outcome { Ok(read()?) }).await;
    assert!(line.starts_with("422 Failed to deserialize the JSON body"), "{line}");
}

#[tokio::test]
async fn a_message_and_its_context_go_to_the_log_only() {
    let handler = async || AnyhowError::from(anyhow!("the disk is full").context("saving"));
    let log =
        logged(async { assert_eq!(outcome(handler).await, "500 Internal Server Error") }).await;
    assert!(log[0].contains("saving: the disk is full"), "{log:?}");
}

/// Anyhow's own conversion to a box hides the outermost error, which is then the context.
#[tokio::test]
async fn error_other_finds_the_type_only_behind_a_context() {
    assert_eq!(outcome(async || parse().context("reading").map_err(Error::other)).await, RESCUED);
    assert_eq!(outcome(async || parse().map_err(Error::other)).await, "500 Internal Server Error");
}
