//! A module that carries its OpenAPI, mounted twice: once openly, and once below a capture and
//! behind a guard.
//!
//! `cargo run -p guide --example openapi`

use axum::{
    BoxError, Json,
    http::{HeaderMap, StatusCode},
};
use axum_mount::{
    openapi::{ConfigureOpenApi, Docs, Document, Guard, operation},
    prelude::*,
    problem_details,
    testing::Client,
};
use serde::Serialize;
use serde_json::{Value, json};
use utoipa::{
    ToSchema,
    openapi::security::{ApiKey, ApiKeyValue, SecurityScheme},
};

#[derive(Serialize, ToSchema)]
struct Note {
    text: &'static str,
}

/// Read a note
#[utoipa::path(
    get,
    path = "/{id}",
    params(("id" = usize, Path)),
    responses((status = OK, body = Note), (status = NOT_FOUND)),
)]
async fn show(Path(id): Path<usize>) -> Result<Json<Note>, Error> {
    let text = ["Buy tea."].get(id).ok_or_else(Error::not_found)?;
    Ok(Json(Note { text }))
}

fn notes(app: &mut App) {
    app.operation(operation!(show)).name("show");
}

async fn require_key(headers: HeaderMap) -> Result<(), StatusCode> {
    headers.get("x-key").filter(|key| *key == "sesame").map(drop).ok_or(StatusCode::UNAUTHORIZED)
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), BoxError> {
    let key = SecurityScheme::ApiKey(ApiKey::Header(ApiKeyValue::new("x-key")));
    let guard = Guard::named("require_key")
        .enforces("key")
        .refuses(StatusCode::UNAUTHORIZED, "The key is wrong.");

    let mut app = App::new();
    app.rescue_all(problem_details).restyle_plain_errors().register(Docs::new());
    app.security_scheme("key", key).describe_guard(guard);
    app.mount("/notes", notes);
    app.mount("/teams/{team}/notes", notes).before(require_key);
    let app = app.resolve()?;

    let saved = Document::of(&app).to_json();
    print!("{saved}");
    let paths = &serde_json::from_str::<Value>(&saved)?["paths"];
    assert_eq!(paths["/notes/{id}"]["get"]["security"], Value::Null);
    assert_eq!(paths["/teams/{team}/notes/{id}"]["get"]["security"], json!([{ "key": [] }]));

    let client = Client::new(app.into_router());
    assert_eq!(client.get("/openapi.json").await.text(), saved);
    assert_eq!(client.get("/docs").await.status(), 200);
    Ok(())
}
