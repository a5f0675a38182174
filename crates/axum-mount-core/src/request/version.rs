//! The extractor for the API version.

use std::{fmt, sync::Arc};

use axum::{extract::FromRequestParts, http::request::Parts};

use super::Context;
use crate::base::Error;

/// Extracts the API version that serves the request, however it was chosen.
///
/// See [`App::version`](crate::App::version) for an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Version(Arc<str>);

impl Version {
    /// The version as it was declared.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl<S: Sync> FromRequestParts<S> for Version {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Error> {
        let version = <Option<Self>>::from_request_parts(parts, &()).await?;
        version.ok_or_else(|| Error::other("`Version` is extracted outside any `version` block"))
    }
}

impl<S: Sync> axum::extract::OptionalFromRequestParts<S> for Version {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Option<Self>, Error> {
        Ok(Context::of(parts)?.routing().scope().version.clone().map(Self))
    }
}
