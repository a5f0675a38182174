//! Mounting under prefixes: one module in three places, with links that follow it.
//!
//! `cargo run -p guide --example mount`

use axum::{Router, routing::get};
use axum_extra::routing::TypedPath;
use axum_mount::{BuildError, prelude::*, testing::Client};

#[derive(TypedPath, serde::Deserialize)]
#[typed_path("/posts/{id}")]
struct PostPath {
    id: u32,
}

fn blog(app: &mut App) {
    app.get("/", async |urls: Urls| urls.url(PostPath { id: 1 })).name("index");
    app.typed_get(async |PostPath { id }| format!("post {id}"));
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), BuildError> {
    let mut app = App::new();
    app.deny_warnings();
    app.mount("/blog", blog);
    app.mount("/news", blog);
    app.mount("/teams/{team}/blog", blog).name("team");
    let app = app.resolve()?;
    print!("{}", app.routes().root());

    let existing = Router::new().route("/", get(async || "home"));
    let client = Client::new(existing.merge(app.into_router()));
    assert_eq!(client.get("/news").await.text(), "/news/posts/1");
    assert_eq!(client.get("/teams/acme/blog").await.text(), "/teams/acme/blog/posts/1");
    assert_eq!(client.get("/teams/acme/blog/posts/1").await.text(), "post 1");
    Ok(())
}
