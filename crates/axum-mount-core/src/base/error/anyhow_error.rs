//! `?` on anyhow's errors.
//!
//! [`Error`] cannot convert from both `anyhow::Error` and every `std::error::Error`. The two
//! `impl`s would conflict if anyhow ever implemented that trait. So this is a separate type.

use axum::response::{IntoResponse, Response};

use super::Error;

/// An [`Error`] that `?` can also create from an `anyhow::Error`. Return it instead of [`Error`].
///
/// The error inside the `anyhow::Error` keeps its type. So `rescue` finds it, and a rejection keeps
/// its status code. `?` converts between this type and [`Error`] in both directions.
///
/// ```
/// use axum_mount::{AnyhowError, prelude::*, testing::Client};
///
/// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// fn find(id: &str) -> anyhow::Result<Option<&'static str>> {
///     Ok(["Hello"].get(id.parse::<usize>()?).copied())
/// }
///
/// async fn show(Path(id): Path<String>) -> Result<&'static str, AnyhowError> {
///     Ok(find(&id)?.ok_or_else(Error::not_found)?)
/// }
///
/// let mut app: App = App::new();
/// app.get("/{id}", show);
/// let client = Client::new(app.build()?);
/// assert_eq!(client.get("/1").await.status(), 404);
/// assert_eq!(client.get("/one").await.status(), 500);
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
pub struct AnyhowError(Error);

impl<E: Into<anyhow::Error>> From<E> for AnyhowError {
    fn from(cause: E) -> Self {
        // Anyhow's plain conversion to a box hides the outermost error's type.
        Self(Error::other(cause.into().reallocate_into_boxed_dyn_error_without_backtrace()))
    }
}

impl From<Error> for AnyhowError {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl From<AnyhowError> for Error {
    fn from(AnyhowError(error): AnyhowError) -> Self {
        error
    }
}

impl IntoResponse for AnyhowError {
    fn into_response(self) -> Response {
        self.0.into_response()
    }
}
