//! The Tower layer that handles the requests and responses of a relocated mount.
//!
//! The mounted application sees the request as if it were at the root. The prefix is added to the URLs
//! in its response. If the prefix is empty, nothing is rewritten.

use std::{
    sync::Arc,
    task::{self, Poll},
};

use axum::{
    body::Body,
    extract::{NestedPath, OriginalUri, Request},
    http::{Method, StatusCode, header, request::Parts},
    response::{IntoResponse, Redirect, Response},
};
use axum_mount_core::{Error, NextService, internal::Context};
use futures_util::future::BoxFuture;
use tower::{Layer, Service};

use crate::{
    Relocation,
    body::{self, Asked},
    headers::{Visit, cookies, etag, relocate_urls},
    hosts::Hosts,
    prefix::{Prefix, path_of},
    script::{self, Policy},
};

pub(crate) struct RelocateLayer(Arc<Relocation>);

impl RelocateLayer {
    pub(crate) fn new(relocation: Relocation) -> Self {
        Self(Arc::new(relocation))
    }
}

impl Layer<NextService> for RelocateLayer {
    type Service = Relocated;

    fn layer(&self, next: NextService) -> Relocated {
        Relocated { next, relocation: self.0.clone() }
    }
}

#[derive(Clone)]
pub(crate) struct Relocated {
    next: NextService,
    relocation: Arc<Relocation>,
}

impl Service<Request> for Relocated {
    type Response = Response;
    type Error = std::convert::Infallible;
    type Future = BoxFuture<'static, Result<Response, Self::Error>>;

    fn poll_ready(&mut self, context: &mut task::Context<'_>) -> Poll<Result<(), Self::Error>> {
        Service::<Request>::poll_ready(&mut self.next, context)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        let this = self.clone();
        Box::pin(async move { Ok(this.serve(request).await.into_response()) })
    }
}

impl Relocated {
    async fn serve(mut self, request: Request) -> Result<Response, Error> {
        let (mut parts, body) = request.into_parts();
        // Do this before `Prefix::announce` starts to record the URLs that `Urls` makes, so that these
        // URLs are not recorded.
        let urls = Context::of(&parts)?.urls();
        let hosts = Hosts::new(&parts, &urls, self.relocation.is_full);
        let at_bare_prefix = parts.uri.path() == "/"
            && urls.current().is_some_and(|url| !path_of(url.as_bytes()).ends_with(b"/"));

        let prefix = Prefix::announce(&mut parts, hosts, self.relocation.clone())?;
        if prefix.path().is_empty() {
            return Ok(self.ask(parts, body).await);
        }
        if at_bare_prefix && prefix.takes_slash() && is_read(&parts) {
            // Redirect `/wiki` to `/wiki/`. Otherwise relative links on the index would resolve outside
            // the prefix.
            let query = parts.uri.query().map(|query| format!("?{query}")).unwrap_or_default();
            return Ok(Redirect::temporary(&format!("{}/{query}", prefix.path())).into_response());
        }

        if self.relocation.has_script && parts.uri.path() == script::PATH && is_read(&parts) {
            return Ok(script::respond());
        }
        let nonce = parts.extensions.get().cloned();
        let host_policy = Context::of(&parts)?.policy(nonce.as_ref());
        let asked = Asked::new(parts.uri.path(), &self.relocation);

        let mut visit = Visit::default();
        visit.hide_prefix(&mut parts.headers, &prefix);
        cookies::drop_shadowed(&mut parts.headers);
        body::accept_gzip_at_most(&mut parts.headers);
        let restored_tags = etag::restore(&mut parts.headers);
        parts.extensions.insert(OriginalUri(parts.uri.clone()));
        parts.extensions.remove::<NestedPath>();

        let method = parts.method.clone();
        let mut response = self.ask_for_whole_text(parts, body, asked).await;

        let is_not_modified = response.status() == StatusCode::NOT_MODIFIED;
        let headers = response.headers_mut();
        relocate_urls(headers, &prefix, &visit);
        cookies::confine(headers, &prefix, at_bare_prefix);
        // A 304 rarely has a `Content-Type`. A restored `ETag` shows that the client has a rewritten
        // body.
        if is_not_modified
            && headers
                .get(header::ETAG)
                .is_some_and(|tag| restored_tags.iter().any(|t| t == tag.as_bytes()))
        {
            body::describe_as_rewritten(headers);
        }
        let policy = self.relocation.has_script.then(|| Policy::of(headers, nonce, host_policy));
        Ok(body::rewrite(response, (&method, asked), prefix, policy))
    }

    /// Calls the application. A byte range of a page refers to the original bytes and not to the
    /// rewritten bytes, so the request is repeated without `Range`. A range of any other content type is
    /// returned unchanged.
    async fn ask_for_whole_text(&mut self, parts: Parts, body: Body, asked: Asked) -> Response {
        let again =
            (parts.headers.contains_key(header::RANGE) && is_read(&parts)).then(|| parts.clone());
        let response = self.ask(parts, body).await;
        let Some(mut parts) = again.filter(|_| body::may_be_part_of_rewritten(&response, asked))
        else {
            return response;
        };
        parts.headers.remove(header::RANGE);
        parts.headers.remove(header::IF_RANGE);
        let whole = self.ask(parts, Body::empty()).await;
        if body::has_urls(whole.headers(), asked) { whole } else { response }
    }

    async fn ask(&mut self, parts: Parts, body: Body) -> Response {
        let Ok(response) = self.next.call(Request::from_parts(parts, body)).await;
        response
    }
}

/// Whether a request can be repeated or redirected. A WebSocket upgrade cannot: its client follows no
/// redirects.
fn is_read(parts: &Parts) -> bool {
    [Method::GET, Method::HEAD].contains(&parts.method)
        && parts.headers.get(header::UPGRADE).is_none_or(|protocol| protocol == "h2c")
}
