//! Plain routers and services, whose routes we cannot see.

use std::sync::{Arc, OnceLock};

use axum::{
    BoxError, Extension, Router,
    body::Body,
    extract::{MatchedPath, Request},
    http::{Extensions, Method, StatusCode, header, request::Parts},
    response::{IntoResponse, Response},
    routing::MethodRouter,
};
use futures_util::future::BoxFuture;
use tower::{Layer, Service};

use super::{
    context::{Context, State, state_as},
    layer::erase_service,
    rebind::without_captures,
};
use crate::{
    declare::item,
    pattern::Pattern,
    site::{Entry, OriginId, ScopeId, Site},
};

/// Makes the service, given the state.
#[derive(Clone)]
#[expect(missing_debug_implementations, reason = "a hidden closure")]
pub struct Opaque(Arc<dyn Fn(&State) -> item::Service + Send + Sync>);

impl Opaque {
    pub(crate) fn router<S: Clone + Send + Sync + 'static>(router: Router<S>) -> Self {
        Self(Arc::new(move |state| {
            erase_service(router.clone().with_state::<()>(state_as::<S>(state).clone()))
        }))
    }

    pub(crate) fn service<T>(service: T) -> Self
    where
        T: Service<Request, Response: IntoResponse, Error: Into<BoxError>, Future: Send>,
        T: Clone + Send + Sync + 'static,
    {
        let service = erase_service(service);
        Self(Arc::new(move |_| service.clone()))
    }
}

pub(crate) struct MountedOpaque {
    make: Opaque,
    pub(crate) origin: OriginId,
    blank: Extensions,
    /// Used where the state cannot differ between requests.
    service: OnceLock<item::Service>,
}

impl MountedOpaque {
    pub(crate) fn new(make: &Opaque, prefix: &Pattern, origin: OriginId) -> Self {
        Self {
            make: make.clone(),
            origin,
            blank: without_captures(prefix),
            service: OnceLock::new(),
        }
    }

    pub(super) fn call(
        &self,
        context: &Context,
        mut parts: Parts,
        body: Body,
    ) -> BoxFuture<'static, Response> {
        let caches = parts.extensions.remove::<StatefulRouters>();
        let mut caches = caches.iter().flat_map(|caches| &*caches.0);
        let cache = caches
            .find(|(scope, _)| *scope == context.plan().scope)
            .map_or(&self.service, |(_, cache)| cache);
        let service = cache.get_or_init(|| (self.make.0)(context.state())).clone();

        parts.extensions.remove::<MatchedPath>();
        parts.extensions.extend(self.blank.clone());
        let (context, method, uri) = (context.clone(), parts.method.clone(), parts.uri.clone());
        Box::pin(async move {
            let mut response =
                answer_options(&method, service(Request::from_parts(parts, body)).await);
            if let Some(location) = response.headers_mut().get_mut(header::LOCATION)
                && let Some(rest) = location.as_bytes().strip_prefix(uri.path().as_bytes())
                && (rest == b"/" || rest.starts_with(b"/?"))
                && let Some(mended) = context.urls().current_with_slash()
            {
                *location = mended;
            }
            response
        })
    }
}

/// The plain routers of one entry, each with the host's state applied.
///
/// `Router::with_state` is too slow for every request, and one built router can be cloned and given
/// different states. Axum applies layers anew for each state, so a layer is where the cache lives.
#[derive(Clone)]
pub(crate) struct StatefulRouters(Arc<[(ScopeId, OnceLock<item::Service>)]>);

impl StatefulRouters {
    pub(crate) fn layer<S>(site: &Site, entry: &Entry) -> Option<CacheLayer> {
        let takes_host_state = |&scope: &ScopeId| {
            let opaque = site.scopes[scope].opaque.as_ref();
            opaque.is_some_and(|opaque| site.origins[opaque.origin.0].state.is_none())
        };
        let scopes = Vec::from_iter(entry.owners.iter().copied().filter(takes_host_state));
        (size_of::<S>() > 0 && !scopes.is_empty()).then_some(CacheLayer(scopes))
    }
}

#[derive(Clone)]
pub(crate) struct CacheLayer(Vec<ScopeId>);

impl<T> Layer<T> for CacheLayer {
    type Service = <Extension<StatefulRouters> as Layer<T>>::Service;

    fn layer(&self, inner: T) -> Self::Service {
        let caches = self.0.iter().map(|&scope| (scope, OnceLock::new()));
        Extension(StatefulRouters(caches.collect())).layer(inner)
    }
}

pub(crate) async fn call_method_router<S: Clone + Send + Sync + 'static>(
    methods: MethodRouter<S>,
    state: S,
    request: Request,
) -> Response {
    let method = request.method().clone();
    answer_options(&method, axum::handler::Handler::call(methods, request, state).await)
}

/// Axum refuses `OPTIONS` with the very list that was asked for.
fn answer_options(method: &Method, mut response: Response) -> Response {
    if method == Method::OPTIONS
        && response.status() == StatusCode::METHOD_NOT_ALLOWED
        && let Some(allow) = response.headers_mut().remove(header::ALLOW)
    {
        return (StatusCode::NO_CONTENT, [(header::ALLOW, allow)]).into_response();
    }
    response
}
