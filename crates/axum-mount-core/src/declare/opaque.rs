//! Plain routers, method routers and services, whose handlers we cannot see.

use std::{convert::Infallible, sync::Arc};

use axum::{Router, routing::MethodRouter};
use tower::layer::layer_fn;

use super::{
    Files,
    functions::{AnyService, State, state_as},
};
use crate::axum_compat::{
    Listing, Routes,
    inner_router::{AroundRoute, AroundRouter},
};

#[derive(Clone)]
#[expect(missing_debug_implementations, reason = "only the sibling crates see it")]
pub struct Opaque {
    /// Applies the state. Axum builds a router's layers at that moment.
    pub(crate) with_state: Arc<dyn Fn(&State) -> Stateless + Send + Sync>,
    pub(crate) takes_state: bool,
    pub(crate) is_router: bool,
    /// A router's paths, if they could be read.
    pub(crate) listing: Option<Arc<Listing>>,
    /// The static files that it serves, if that is all it does.
    pub(crate) files: Option<Arc<dyn Files>>,
}

/// A router or service whose state has been applied, so that it can be called.
pub(crate) struct Stateless {
    pub(crate) service: Arc<dyn AnyService>,
    /// Empty unless it is a router.
    pub(crate) routes: Routes,
}

impl Opaque {
    pub(crate) fn router<S: Clone + Send + Sync + 'static>(router: Router<S>) -> Self {
        let listing = Listing::read(&router).map(Arc::new);
        let listed = listing.clone();
        let opaque = Self::new(move |state| {
            let router = router.clone().with_state(state_as::<S>(state).clone());
            let routes = listed.as_ref().map(|it| Routes::of(&router, it)).unwrap_or_default();
            Stateless {
                service: Arc::new(AroundRouter(router.layer(layer_fn(AroundRoute)))),
                routes,
            }
        });
        Self { is_router: true, listing, ..opaque }
    }

    pub(crate) fn methods<S: Clone + Send + Sync + 'static>(methods: MethodRouter<S>) -> Self {
        Self::new(move |state| {
            let methods = methods.clone().with_state::<()>(state_as::<S>(state).clone());
            let service = AroundRouter(methods.layer::<_, Infallible>(layer_fn(AroundRoute)));
            Stateless { service: Arc::new(service), routes: Routes::default() }
        })
    }

    pub(crate) fn service(service: impl AnyService + 'static) -> Self {
        let service: Arc<dyn AnyService> = Arc::new(service);
        let stateless =
            move |_: &State| Stateless { service: service.clone(), routes: Routes::default() };
        Self { takes_state: false, ..Self::new(stateless) }
    }

    fn new(with_state: impl Fn(&State) -> Stateless + Send + Sync + 'static) -> Self {
        let with_state = Arc::new(with_state);
        Self { with_state, takes_state: true, is_router: false, listing: None, files: None }
    }
}
