//! The route table as an extractor.

use axum::{extract::FromRequestParts, http::request::Parts};

use super::Context;
use crate::{base::Error, site::RouteTable};

impl<S: Sync> FromRequestParts<S> for RouteTable {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Error> {
        Ok(Context::of(parts)?.routing().instance.table.clone())
    }
}
