//! Routes and layers that are written once, and then wired by Axum alone or by us.

use std::{convert::Infallible, fmt};

use axum::{
    BoxError, Router,
    extract::Request,
    handler::Handler,
    http::{HeaderMap, Method},
    response::{IntoResponse, Response},
    routing::{MethodRouter, Route, get, on},
};
use axum_mount::{NextService, prelude::*};
use tower::{Layer, Service};

/// Where a module is mounted, unless it says otherwise.
pub(crate) const PREFIX: &str = "/teams/{team}/app";

/// The address of a module's path below [`PREFIX`].
pub(crate) fn at(path: &str) -> String {
    format!("/teams/acme/app{path}")
}

/// A module's prefix, and that of the host's `nest` around it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Address {
    nest: &'static str,
    prefix: &'static str,
}

/// How a module's routes reach the `App`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum RoutesAs {
    Handlers,
    MethodRouters,
    Router,
}

/// Where a module's layers stand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LayersOn {
    Host,
    Scope,
    Router,
}

/// What a scope declares besides the module, by name. None of it may change an answer.
pub(super) type Declarations = (&'static str, fn(&mut App));

type Declare = Box<dyn FnOnce(&mut App)>;

struct Endpoint {
    path: &'static str,
    for_axum: MethodRouter,
    for_us: Declare,
}

struct Middleware {
    for_axum: Box<dyn FnOnce(Router) -> Router>,
    for_us: Declare,
}

pub(crate) struct Module {
    pub(super) addresses: &'static [Address],
    endpoints: Vec<Endpoint>,
    layers: Vec<Middleware>,
    places: &'static [LayersOn],
    pub(super) scopes: Vec<Declarations>,
}

impl Module {
    pub(crate) fn new() -> Self {
        Self {
            // Each of them serves the paths that `at` gives.
            addresses: &[
                Address { nest: "/", prefix: PREFIX },
                Address { nest: "/", prefix: "/teams/acme/app" },
                Address { nest: "/teams/{team}", prefix: "/app" },
            ],
            endpoints: Vec::new(),
            layers: Vec::new(),
            places: &[LayersOn::Scope, LayersOn::Host, LayersOn::Router],
            scopes: vec![("nothing else", |_| {}), ("filters and pages", filters_and_pages)],
        }
    }

    pub(crate) fn get<T: 'static>(self, path: &'static str, handler: impl Handler<T, ()>) -> Self {
        self.on(Method::GET, path, handler)
    }

    pub(crate) fn post<T: 'static>(self, path: &'static str, handler: impl Handler<T, ()>) -> Self {
        self.on(Method::POST, path, handler)
    }

    fn on<T: 'static>(
        mut self,
        method: Method,
        path: &'static str,
        handler: impl Handler<T, ()>,
    ) -> Self {
        self.endpoints.push(Endpoint {
            path,
            for_axum: on(method.clone().try_into().unwrap(), handler.clone()),
            for_us: Box::new(move |app| _ = app.on([method], path, handler)),
        });
        self
    }

    /// Adds a layer inside those before it.
    pub(crate) fn layer<L, ForAxum, ForUs>(mut self, layer: L) -> Self
    where
        L: Layer<Route, Service = ForAxum> + Layer<NextService, Service = ForUs>,
        L: Clone + Send + Sync + 'static,
        ForAxum: Service<Request, Response: IntoResponse, Error = Infallible, Future: Send>,
        ForAxum: Clone + Send + Sync + 'static,
        ForUs: Service<Request, Response: IntoResponse, Error: Into<BoxError>, Future: Send>,
        ForUs: Clone + Send + Sync + 'static,
    {
        let twin = layer.clone();
        self.layers.push(Middleware {
            for_axum: Box::new(|router| router.layer(twin)),
            for_us: Box::new(|app| _ = app.layer(layer)),
        });
        self
    }

    pub(crate) fn at_the_root(self) -> Self {
        Self { addresses: &[Address { nest: "/", prefix: "/" }], ..self }
    }

    pub(crate) fn with_layers_on(self, places: &'static [LayersOn]) -> Self {
        Self { places, ..self }
    }

    /// Has the scope declare this, in place of the usual choices.
    pub(crate) fn in_scope_with(self, name: &'static str, declare: fn(&mut App)) -> Self {
        Self { scopes: vec![(name, declare)], ..self }
    }

    pub(super) fn places(&self) -> &'static [LayersOn] {
        if self.layers.is_empty() { &[LayersOn::Scope] } else { self.places }
    }

    pub(super) fn on_axum(mut self, address: Address, place: LayersOn) -> Router {
        let outer = self.layers_if(place == LayersOn::Host);
        let router = below(address.prefix, wrap(router(self.endpoints), self.layers));
        wrap(host().merge(below(address.nest, router)), outer)
    }

    pub(super) fn on_us(
        mut self,
        Address { nest, prefix }: Address,
        place: LayersOn,
        routes: RoutesAs,
        rest: fn(&mut App),
    ) -> Router {
        let outer = self.layers_if(place == LayersOn::Host);
        let inner = self.layers_if(place == LayersOn::Router);
        let endpoints = self.endpoints;
        let mut app = App::new();
        let scope = match routes {
            RoutesAs::Router => app.mount(prefix, wrap(router(endpoints), inner)),
            RoutesAs::Handlers => app.mount(prefix, |app: &mut App| {
                endpoints.into_iter().for_each(|endpoint| (endpoint.for_us)(app));
            }),
            RoutesAs::MethodRouters => app.mount(prefix, |app: &mut App| {
                endpoints.into_iter().for_each(|each| _ = app.route(each.path, each.for_axum));
            }),
        };
        self.layers.into_iter().for_each(|layer| (layer.for_us)(scope));
        rest(scope);
        wrap(host().merge(below(nest, app.build().unwrap())), outer)
    }

    fn layers_if(&mut self, here: bool) -> Vec<Middleware> {
        if here { std::mem::take(&mut self.layers) } else { Vec::new() }
    }
}

fn host() -> Router {
    Router::new().route("/health", get(async || "up"))
}

fn below(prefix: &str, router: Router) -> Router {
    if prefix == "/" { router } else { Router::new().nest(prefix, router) }
}

fn router(endpoints: Vec<Endpoint>) -> Router {
    endpoints.into_iter().fold(Router::new(), |router, each| router.route(each.path, each.for_axum))
}

/// Axum's last layer is its outermost.
fn wrap(router: Router, layers: Vec<Middleware>) -> Router {
    layers.into_iter().rfold(router, |router, layer| (layer.for_axum)(router))
}

#[derive(Layout)]
#[layout(source = "<main>{{ view.content() }}</main>")]
pub(crate) struct Frame;

/// One of each thing that reads the request's head, before the handler or after it.
fn filters_and_pages(app: &mut App) {
    app.before(async |_: HeaderMap| {});
    app.after(async |_: HeaderMap, response: Response| response);
    app.layout(async |_: HeaderMap| Frame);
    app.rescue(async |_: Caught<fmt::Error>, _: HeaderMap| "never needed");
    app.not_found(async |_: HeaderMap| "no such page");
}
