//! `?` on anyhow's errors.
//!
//! [`Error`] cannot convert from both `anyhow::Error` and every `std::error::Error`, as Rust must
//! allow for the one to become the other. So this is a type of its own.

use axum::response::{IntoResponse, Response};

use super::Error;

/// An [`Error`] that `?` also makes from an `anyhow::Error`. Return it in that one's place.
///
/// The error inside anyhow's keeps its type, so a `rescue` finds it, and a rejection keeps its
/// status. `?` converts between this and [`Error`] both ways.
///
/// ```
/// use axum_mount::{AnyhowError, Error, Path};
///
/// fn find(id: &str) -> anyhow::Result<Option<&'static str>> {
///     Ok(["Hello"].get(id.parse::<usize>()?).copied())
/// }
///
/// async fn show(Path(id): Path<String>) -> Result<&'static str, AnyhowError> {
///     Ok(find(&id)?.ok_or_else(Error::not_found)?)
/// }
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
