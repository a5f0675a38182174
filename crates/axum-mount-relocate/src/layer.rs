//! The way of one request through a relocated mount.
//!
//! The application gets the request as it would at the root, and its response gets the prefix. At
//! the root itself there is nothing to do.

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
        // These come first, so that the URLs they read are not taken for the application's links.
        let urls = Context::of(&parts)?.urls();
        let hosts = Hosts::new(&parts, &urls);
        let at_bare_prefix = parts.uri.path() == "/"
            && urls.current().is_some_and(|url| !path_of(url.as_bytes()).ends_with(b"/"));

        let prefix = Prefix::announce(&mut parts, hosts, self.relocation.clone())?;
        if prefix.path().is_empty() {
            return Ok(self.ask(parts, body).await);
        }
        if at_bare_prefix && prefix.takes_slash() && is_read(&parts) {
            // Relative links on the index would otherwise resolve beside the prefix.
            let query = parts.uri.query().map(|query| format!("?{query}")).unwrap_or_default();
            return Ok(Redirect::temporary(&format!("{}/{query}", prefix.path())).into_response());
        }

        if self.relocation.has_script && parts.uri.path() == script::PATH && is_read(&parts) {
            return Ok(script::respond());
        }
        let (nonce, has_policy) =
            (parts.extensions.get().cloned(), Context::of(&parts)?.has_policy());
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
        // A 304 seldom says what type it stands for, but the tag that the client sent does.
        if is_not_modified
            && headers
                .get(header::ETAG)
                .is_some_and(|tag| restored_tags.iter().any(|t| t == tag.as_bytes()))
        {
            body::describe_as_rewritten(headers);
        }
        let policy = self.relocation.has_script.then(|| Policy::of(headers, nonce, has_policy));
        Ok(body::rewrite(response, (&method, asked), prefix, policy))
    }

    /// A range of a page counts the application's bytes and not ours, so it is asked for again, in
    /// full. A range of any other type stands.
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

/// Whether a request can be repeated. WebSocket clients follow no redirects.
fn is_read(parts: &Parts) -> bool {
    [Method::GET, Method::HEAD].contains(&parts.method)
        && parts.headers.get(header::UPGRADE).is_none_or(|protocol| protocol == "h2c")
}
