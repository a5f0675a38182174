//! The value that a before filter passes on. Do not rename this Rust module: `build` looks for its name
//! in the types of a handler's arguments.

use std::{any::type_name, convert::Infallible, ops::Deref};

use axum::{
    extract::{FromRequestParts, OptionalFromRequestParts},
    http::request::Parts,
};
use axum_mount_core::Error;

/// A value that a before filter returns, and that later filters and the handler extract.
///
/// `build` fails if a handler takes a `Loaded<T>` that none of its route's filters returns. Take
/// `Option<Loaded<T>>` if the value is optional.
///
/// ```
/// # use axum_mount::{prelude::*, testing::Client};
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// #[derive(Clone)]
/// struct Post(&'static str);
///
/// async fn load_post(Path(id): Path<usize>) -> Result<Loaded<Post>, Error> {
///     [Post("Hello")].get(id).cloned().map(Loaded).ok_or_else(Error::not_found)
/// }
///
/// let mut app: App = App::new();
/// app.get("/posts/{id}", async |Loaded(post): Loaded<Post>| post.0).before(load_post);
///
/// let client = Client::new(app.build()?);
/// assert_eq!(client.get("/posts/0").await.text(), "Hello");
/// assert_eq!(client.get("/posts/1").await.status(), 404);
/// # Ok(()) }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Loaded<T>(pub T);

impl<T> Deref for Loaded<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: Clone + Send + Sync + 'static, S: Sync> FromRequestParts<S> for Loaded<T> {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Error> {
        let missing = || Error::other(format!("no filter loaded a `{}`", type_name::<T>()));
        parts.extensions.get().cloned().ok_or_else(missing)
    }
}

impl<T: Clone + Send + Sync + 'static, S: Sync> OptionalFromRequestParts<S> for Loaded<T> {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Option<Self>, Infallible> {
        Ok(parts.extensions.get().cloned())
    }
}
