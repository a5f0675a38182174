//! Plain routers, method routers and services, whose insides we cannot see.

use std::{any::Any, convert::Infallible, sync::Arc};

use axum::{Router, routing::MethodRouter};
use tower::layer::layer_fn;

use super::{
    Files,
    functions::{AnyService, State, state_as},
    inner_router::{AroundRoute, AroundRouter},
};

#[derive(Clone)]
#[expect(missing_debug_implementations, reason = "only the sibling crates see it")]
pub struct Opaque {
    /// Applies the state, which is when Axum builds the layers of a router.
    pub(crate) with_state: Arc<dyn Fn(&State) -> Stateless + Send + Sync>,
    pub(crate) takes_state: bool,
    /// The `Router<S>` as it was given, if it is one.
    pub(crate) router: Option<Arc<dyn Any + Send + Sync>>,
    /// The static files that it serves, if that is all it does.
    pub(crate) files: Option<Arc<dyn Files>>,
}

/// One that has its state, and can be called.
pub(crate) struct Stateless {
    pub(crate) service: Arc<dyn AnyService>,
    /// If it is a router, its routes, which share their layers with `service`.
    pub(crate) router: Option<Router>,
}

impl Opaque {
    pub(crate) fn router<S: Clone + Send + Sync + 'static>(router: Router<S>) -> Self {
        let given = Arc::new(router.clone());
        let with_state = Arc::new(move |state: &State| {
            let router = router.clone().with_state(state_as::<S>(state).clone());
            let service = Arc::new(AroundRouter(router.clone().layer(layer_fn(AroundRoute))));
            Stateless { service, router: Some(router) }
        });
        Self { with_state, takes_state: true, router: Some(given), files: None }
    }

    pub(crate) fn methods<S: Clone + Send + Sync + 'static>(methods: MethodRouter<S>) -> Self {
        let with_state = Arc::new(move |state: &State| {
            let methods = methods.clone().with_state::<()>(state_as::<S>(state).clone());
            Stateless {
                service: Arc::new(AroundRouter(
                    methods.layer::<_, Infallible>(layer_fn(AroundRoute)),
                )),
                router: None,
            }
        });
        Self { with_state, takes_state: true, router: None, files: None }
    }

    pub(crate) fn service(service: impl AnyService + 'static) -> Self {
        let service: Arc<dyn AnyService> = Arc::new(service);
        let with_state =
            Arc::new(move |_: &State| Stateless { service: service.clone(), router: None });
        Self { with_state, takes_state: false, router: None, files: None }
    }
}
