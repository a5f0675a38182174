//! Why a URL could not be built.

use std::fmt;

use axum::response::{IntoResponse, Response};

/// A URL that could not be built. As a response it is a 500, with this as its cause.
#[derive(Clone, Debug)]
pub struct UrlError(String);

impl UrlError {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }
}

impl fmt::Display for UrlError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for UrlError {}

impl IntoResponse for UrlError {
    fn into_response(self) -> Response {
        super::Error::from(self).into_response()
    }
}
