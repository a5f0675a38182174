mod environments;
mod errors;
mod inspector;
mod not_found;
mod reload;
mod templates;

use axum::http::StatusCode;
use axum_mount::{
    Environment,
    prelude::*,
    testing::{Call, Client},
};
use serde_json::Value;

use crate::support::serve;

/// Builds the application that `declare` describes, in development.
#[track_caller]
fn develop(declare: impl FnOnce(&mut App)) -> Client {
    serve(|app| declare(app.set(Environment::Development)))
}

/// The development page for a request, as JSON.
async fn json(call: Call) -> Value {
    let reply = call.header("accept", "application/json").await;
    assert_eq!(reply.header("content-type"), Some("application/problem+json"), "{}", reply.text());
    serde_json::from_slice(reply.bytes()).unwrap()
}

async fn fail() -> Error {
    Error::other("the disk is full")
}

/// An error handler that adds nothing, and so leaves the page to be shown.
async fn bare(error: Error) -> StatusCode {
    error.status()
}

#[track_caller]
fn assert_lacks(text: &str, part: &str) {
    assert!(!text.contains(part), "{part:?} is in:\n{text}");
}
