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
/// It accepts the same declarations as a controller: filters, layers, settings and layouts. They
/// apply to this route only.
///
/// ```
/// use axum::http::{Method, StatusCode};
/// use axum_mount::{prelude::*, testing::Client};
///
/// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let mut app: App = App::new();
/// app.get("/post", async || "shown").name("post");
/// app.post("/post", async || "created");
/// app.put("/post", async || "replaced");
/// app.patch("/post", async || "changed");
/// app.delete("/post", async || "deleted").before(async || Err::<(), _>(StatusCode::FORBIDDEN));
///
/// let client = Client::new(app.build()?);
/// assert_eq!(client.get("/post").await.text(), "shown");
/// assert_eq!(client.request(Method::PUT, "/post").await.text(), "replaced");
/// assert_eq!(client.request(Method::DELETE, "/post").await.status(), 403);
/// # Ok(()) }
/// ```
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
        ///
        /// See [`Route`] for an example.
        #[track_caller]
        pub fn $plain<T>(&mut self, path: &str, handler: impl Handler<T, S>) -> Route<'_, S> {
            self.on([Method::$method], path, handler)
        }

        #[doc = concat!("Like [`", stringify!($plain), "`](Self::", stringify!($plain), "), at the")]
        /// [`TypedPath`] that is the handler's first argument. Values of that type become link
        /// targets.
        ///
        /// See [`Urls`](crate::Urls) for an example.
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
    ///
    /// ```
    /// use axum::http::Method;
    /// use axum_mount::{prelude::*, testing::Client};
    ///
    /// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// let mut app: App = App::new();
    /// app.on([Method::GET, Method::POST], "/search", async |method: Method| method.to_string());
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.post("/search").await.text(), "POST");
    /// assert_eq!(client.request(Method::PUT, "/search").await.status(), 405);
    /// # Ok(()) }
    /// ```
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

    /// Sends every request for `path` that no other route handles to an Axum method router. `build`
    /// and the route table cannot see its methods.
    ///
    /// ```
    /// use axum::routing::any;
    /// use axum_mount::{prelude::*, testing::Client};
    ///
    /// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// let mut app: App = App::new();
    /// app.get("/hook", async || "GET");
    /// app.route("/hook", any(async || "another method"));
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/hook").await.text(), "GET");
    /// assert_eq!(client.post("/hook").await.text(), "another method");
    /// # Ok(()) }
    /// ```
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
