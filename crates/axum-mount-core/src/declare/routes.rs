//! Declaring routes.

use std::fmt;

use axum::{handler::Handler, http::Method, routing::MethodRouter};
use axum_extra::routing::{SecondElementIs, TypedPath};

use super::{
    App, Declare, Opaque,
    functions::Endpoint,
    item::{Block, Item, RouteHandler, RouteItem},
    values::Key,
};
use crate::base::Problem;

/// A route that was just declared.
///
/// It takes what a controller takes, for itself alone: a guard, a layer, a setting, a layout.
pub struct Route<'a, S = ()> {
    name: &'a mut Option<Box<str>>,
    scope: &'a mut App<S>,
}

impl<S> Route<'_, S> {
    /// Names the route, for links. Routes on one path may share a name.
    pub fn name(self, name: &str) -> Self {
        *self.name = Some(name.into());
        self
    }
}

impl<S: Clone + Send + Sync + 'static> Declare for Route<'_, S> {
    type State = S;

    fn app(&mut self) -> &mut App<S> {
        self.scope
    }
}

impl<S> fmt::Debug for Route<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Route").field("name", &self.name).finish_non_exhaustive()
    }
}

macro_rules! verbs {
    ($($method:ident: $plain:ident, $typed:ident;)*) => {$(
        #[doc = concat!("Routes `", stringify!($method), "` requests for `path` to `handler`.")]
        #[track_caller]
        pub fn $plain<T>(&mut self, path: &str, handler: impl Handler<T, S>) -> Route<'_, S> {
            self.on([Method::$method], path, handler)
        }

        #[doc = concat!("Like [`", stringify!($plain), "`](Self::", stringify!($plain), "), at the")]
        /// [`TypedPath`] that is the handler's first argument. Its values are then link targets.
        #[track_caller]
        pub fn $typed<T, P>(&mut self, handler: impl Handler<T, S>) -> Route<'_, S>
        where
            T: SecondElementIs<P>,
            P: TypedPath + 'static,
        {
            let typed = Some(Key::of::<P>());
            self.add_route(vec![Method::$method], P::PATH, typed, RouteHandler::Endpoint(Endpoint::new(handler)))
        }
    )*};
}

/// Paths use Axum's syntax. A path with a `GET` route also answers `HEAD`, every path answers
/// `OPTIONS`, and any other method gets a 405 with `Allow`.
impl<S: Clone + Send + Sync + 'static> App<S> {
    verbs! {
        GET: get, typed_get;
        POST: post, typed_post;
        PUT: put, typed_put;
        PATCH: patch, typed_patch;
        DELETE: delete, typed_delete;
    }

    /// Routes each of `methods` for `path` to `handler`.
    #[track_caller]
    pub fn on<T>(
        &mut self,
        methods: impl IntoIterator<Item = Method>,
        path: &str,
        handler: impl Handler<T, S>,
    ) -> Route<'_, S> {
        let methods = Vec::from_iter(methods);
        if methods.is_empty() {
            self.push(Item::Failure(
                Problem::error(format!("the route {path} has no methods"))
                    .with_help("list one, or use `route` with `axum::routing::any`"),
            ));
        }
        self.add_route(methods, path, None, RouteHandler::Endpoint(Endpoint::new(handler)))
    }

    /// Gives a method router every request for `path` that no other route takes. Its methods are
    /// hidden from `build` and from the route table.
    #[track_caller]
    pub fn route(&mut self, path: &str, methods: MethodRouter<S>) -> Route<'_, S> {
        self.add_route(Vec::new(), path, None, RouteHandler::MethodRouter(Opaque::methods(methods)))
    }

    #[track_caller]
    fn add_route(
        &mut self,
        methods: Vec<Method>,
        path: &str,
        typed: Option<Key>,
        handler: RouteHandler<Opaque>,
    ) -> Route<'_, S> {
        let block = Block::default();
        let route = RouteItem { methods, path: path.into(), name: None, typed, handler, block };
        let (declaration, scope) = self.open(Item::Route(route));
        let Item::Route(route) = &mut declaration.item else {
            unreachable!("`open` returns the item that it was given")
        };
        Route { name: &mut route.name, scope }
    }
}
