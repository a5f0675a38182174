//! OpenAPI documents. Where `OPENAPI_VALIDATOR` names openapi-spec-validator's program, as it does
//! in `.ci/run`, every document that these tests read must also pass it.

mod existing;
mod generators;
mod guards;
mod merged;
mod mistakes;
mod mounts;
mod serving;
mod versions;

use std::process::Command;

use axum::Json;
use axum_mount::{
    Resolved,
    openapi::{ConfigureOpenApi, Document, operation},
    prelude::*,
};
use serde_json::{Value, json};
use utoipa::{
    ToSchema,
    openapi::security::{ApiKey, ApiKeyValue, SecurityScheme},
};

#[derive(serde::Serialize, ToSchema)]
struct Post {
    id: u32,
}

#[derive(serde::Serialize, ToSchema)]
struct Secret {
    code: u32,
}

/// Read a post
#[utoipa::path(
    get,
    path = "/posts/{id}",
    params(("id" = u32, Path)),
    responses((status = OK, body = Post), (status = NOT_FOUND)),
)]
async fn show(Path(id): Path<u32>) -> Json<Post> {
    Json(Post { id })
}

#[utoipa::path(post, path = "/posts", responses((status = OK)))]
async fn create() {}

#[utoipa::path(get, path = "/secret", responses((status = OK, body = Secret)))]
async fn secret() -> Json<Secret> {
    Json(Secret { code: 7 })
}

fn blog(app: &mut App) {
    app.operation(operation!(show)).name("show");
    app.operation(operation!(create)).name("create");
}

fn vault(app: &mut App) {
    app.operation(operation!(secret)).name("secret");
}

fn key(header: &str) -> SecurityScheme {
    SecurityScheme::ApiKey(ApiKey::Header(ApiKeyValue::new(header)))
}

#[track_caller]
fn resolved(declare: impl FnOnce(&mut App)) -> Resolved {
    let mut app = App::new();
    declare(&mut app);
    app.resolve().unwrap()
}

/// The document of a whole application.
#[track_caller]
fn document(declare: impl FnOnce(&mut App)) -> Value {
    read(&Document::of(&resolved(declare)).to_json())
}

#[track_caller]
fn read(json: &str) -> Value {
    if let Some(Err(complaint)) = validate(json) {
        panic!("{complaint}\n{json}");
    }
    serde_json::from_str(json).unwrap()
}

/// `None` if there is no validator.
fn validate(json: &str) -> Option<Result<(), String>> {
    let program = std::env::var_os("OPENAPI_VALIDATOR")?;
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, json).unwrap();
    let output = Command::new(program).arg(file.path()).output().unwrap();
    Some(
        output.status.success().then_some(()).ok_or(String::from_utf8_lossy(&output.stdout).into()),
    )
}

/// One member of each operation that has it, by its method and path.
fn each(document: &Value, member: &str) -> Value {
    let mut found = json!({});
    for (path, item) in document["paths"].as_object().unwrap() {
        for (method, operation) in item.as_object().unwrap() {
            if let Some(value) = operation.get(member) {
                found[format!("{method} {path}")] = value.clone();
            }
        }
    }
    found
}

fn keys(object: &Value) -> Vec<&str> {
    object.as_object().into_iter().flatten().map(|(key, _)| &**key).collect()
}

#[test]
#[ignore = "needs openapi-spec-validator"]
fn the_validator_refuses_what_a_plain_nest_makes_of_a_captured_prefix() {
    use utoipa_axum::{router::OpenApiRouter, routes};
    let nested =
        OpenApiRouter::<()>::new().nest("/{team}", OpenApiRouter::new().routes(routes!(create)));
    let complaint = validate(&nested.into_openapi().to_json().unwrap()).unwrap().unwrap_err();
    crate::support::assert_has(&complaint, "team");
}
