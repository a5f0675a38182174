//! Static files: a service that can say which paths it has.
//!
//! Under a prefix of their own, files own it as any service does. At their scope's own prefix they
//! *share* it, and take only the requests that are for one of them.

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
    /// Each path that is known now.
    fn paths(&self) -> Vec<FilePath>;

    /// Whether a `GET` of `path`, as it was sent, would find a file whose name is not guarded.
    fn has(&self, path: &str, headers: &HeaderMap, is_guarded: &dyn Fn(&str) -> bool) -> bool;

    /// Whether there may be an answer for a path that is no file's.
    fn takes_unknown_paths(&self) -> bool;
    /// Whether the before filters around them are skipped.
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
