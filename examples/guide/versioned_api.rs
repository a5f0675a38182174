//! A versioned API: one resource module serves two versions, and errors are RFC 9457 JSON.
//!
//! `cargo run -p guide --example versioned_api`

use axum::Json;
use axum_mount::{BuildError, Version, Versioning, prelude::*, problem_details, testing::Client};
use serde_json::{Value, json};

fn posts(app: &mut App) {
    app.resources("posts", |posts| {
        posts.show(show);
    });
}

async fn show(version: Version, Path(id): Path<usize>) -> Result<Json<Value>, Error> {
    let title = ["Hello"].get(id).ok_or_else(Error::not_found)?;
    Ok(Json(match version.as_str() {
        "v1" => json!({ "title": title }),
        _ => json!({ "data": { "title": title } }),
    }))
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), BuildError> {
    let mut app = App::new();
    app.deny_warnings();
    app.group("/api", |api| {
        api.rescue_all(problem_details).restyle_plain_errors();
        api.versioning(Versioning::header("accept-version").default_to("v2"));
        api.version(["v1", "v2"], posts);
    });
    let app = app.resolve()?;
    print!("{}", app.routes());

    let client = Client::new(app.into_router());
    let post = |version| client.get("/api/posts/0").header("accept-version", version);
    assert_eq!(post("v1").await.text(), r#"{"title":"Hello"}"#);
    assert_eq!(client.get("/api/posts/0").await.text(), r#"{"data":{"title":"Hello"}}"#);
    assert_eq!(post("v3").await.status(), 406);
    assert_eq!(
        client.get("/api/posts/9").await.header("content-type"),
        Some("application/problem+json")
    );
    Ok(())
}
