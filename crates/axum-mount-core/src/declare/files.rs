//! Static files: a service that can say which paths it has.
//!
//! Files with a prefix of their own handle every request below it, like any service. Files at their
//! scope's prefix *share* that prefix, and handle only the requests for an existing file.

#![allow(missing_docs, reason = "only the sibling crates see these items")]

use std::{convert::Infallible, sync::Arc};

use axum::{extract::Request, http::HeaderMap, response::Response};
use futures_util::future::BoxFuture;

use super::Opaque;

/// A path at which a file is served. An `index.html` has its directory's paths too.
#[derive(Debug)]
pub struct FilePath {
    /// Decoded, and with no slash in front.
    pub path: String,
    pub name: String,
    pub content_hash: u64,
}

pub trait Files: Send + Sync + 'static {
    /// The paths of all the files that are known now.
    fn paths(&self) -> Vec<FilePath>;

    /// Whether a `GET` of `path`, as it was sent, would find a file whose name is not guarded.
    fn has(&self, path: &str, headers: &HeaderMap, is_guarded: &dyn Fn(&str) -> bool) -> bool;

    /// Whether a path that names no file can get a response, as in a single-page app.
    fn takes_unknown_paths(&self) -> bool;
    /// Whether the inherited before filters are skipped for these files.
    fn is_public(&self) -> bool;
    fn serve(self: Arc<Self>, request: Request) -> BoxFuture<'static, Response>;
}

impl Opaque {
    pub(super) fn files(files: Arc<dyn Files>) -> Self {
        let served = files.clone();
        let service = tower::service_fn(move |request| {
            let response = served.clone().serve(request);
            async { Ok::<_, Infallible>(response.await) }
        });
        Self { files: Some(files), ..Self::service(service) }
    }
}
