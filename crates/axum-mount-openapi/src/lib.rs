//! OpenAPI documents that follow the mounts. utoipa describes each handler, and the route table
//! gives it its path, its id, its version and its guards.
//!
//! ```
//! use axum_mount::{
//!     openapi::{ConfigureOpenApi, Docs, Document, operation},
//!     prelude::*,
//! };
//!
//! /// One post.
//! #[utoipa::path(get, path = "/posts/{id}", responses((status = OK, body = String)))]
//! async fn show(Path(id): Path<u32>) -> String {
//!     format!("post {id}")
//! }
//!
//! fn blog(app: &mut App) {
//!     app.operation(operation!(show)).name("show");
//! }
//!
//! let mut app = App::new();
//! app.mount("/teams/{team}/blog", blog);
//! app.register(Docs::new());
//!
//! let json = Document::of(&app.resolve()?).to_json();
//! assert!(json.contains("/teams/{team}/blog/posts/{id}"));
//! # Ok::<(), axum_mount::BuildError>(())
//! ```
//!
//! | To | Start at |
//! |---|---|
//! | document routes, scopes and guards | [`ConfigureOpenApi`], [`operation!`], [`Guard`] |
//! | serve a document and its page | [`Docs`] |
//! | save a document, or test it | [`Document`] |

mod catalog;
mod compose;
mod declare;
mod document;
mod review;
mod serve;
mod view;

/// What [`operation!`] expands to. It is not public API.
#[doc(hidden)]
pub use utoipa_axum::routes as __routes;

pub use self::{
    declare::{ConfigureOpenApi, Guard, Operation},
    document::{Document, UnknownDocument},
    serve::Docs,
};
