//! Declaring child scopes: mounts, groups, optional prefixes and versions.

use std::sync::Arc;

use axum::{BoxError, extract::Request, response::IntoResponse};
use tower::Service;

use super::{
    App, Declare, Extension, Opaque,
    item::{Block, Item, ScopeItem, ScopeKind},
};
use crate::base::Versioning;

impl<S: Clone + Send + Sync + 'static> App<S> {
    /// Mounts a module in a child scope under `prefix`, and returns *the child scope*. A `mount`
    /// that is chained after this call is therefore nested inside it.
    ///
    /// The host's declarations on the returned scope override the module's. The host's layers and
    /// filters wrap everything that the module declares.
    ///
    /// `/blog`, `/blog/` and `blog` are the same prefix. A prefix may contain captures. An unknown
    /// path below the prefix gets the mount's filters and not-found handler.
    ///
    /// Route names start with the mount's [name](Self::name). The default name joins the literal
    /// segments of the prefix, and of any unnamed groups around it, with `_`: `teams_blog`.
    ///
    /// ```
    /// use axum_mount::prelude::*;
    ///
    /// fn blog(app: &mut App) {
    ///     app.get("/", async || "posts").name("index");
    /// }
    ///
    /// let mut app = App::new();
    /// app.mount("/blog", blog);
    /// app.mount("/company/news", blog).name("news");
    ///
    /// let urls = app.resolve()?.urls();
    /// assert_eq!(urls.url("blog.index")?, "/blog");
    /// assert_eq!(urls.url("news.index")?, "/company/news");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    pub fn mount(&mut self, prefix: &str, extension: impl Extension<S>) -> &mut Self {
        let scope = self.empty_mount(prefix);
        scope.apply(extension, true);
        scope
    }

    /// Mounts a Tower service, which gets every request below `prefix` with the prefix stripped.
    ///
    /// The prefix is restored in a redirect that only adds a trailing slash, as `ServeDir` sends.
    ///
    /// ```
    /// use axum::extract::Request;
    /// use axum_mount::{prelude::*, testing::Client};
    ///
    /// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// let echo = tower::service_fn(async |request: Request| {
    ///     Ok::<_, std::convert::Infallible>(request.uri().to_string())
    /// });
    ///
    /// let mut app: App = App::new();
    /// app.mount_service("/echo", echo);
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/echo/a/b").await.text(), "/a/b");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    pub fn mount_service<T>(&mut self, prefix: &str, service: T) -> &mut Self
    where
        T: Service<Request, Response: IntoResponse, Error: Into<BoxError>, Future: Send>,
        T: Clone + Send + Sync + 'static,
    {
        self.empty_mount(prefix).declare(Item::Opaque(Opaque::service(service)))
    }

    /// Declares a child scope with a closure, and returns the child scope. With `""` as the prefix,
    /// the group only limits which routes its filters and settings apply to.
    ///
    /// Unlike a mount, a group adds nothing to its routes' names unless it is [named](Self::name).
    /// Several groups may share a prefix. The first group then handles unknown paths below it.
    ///
    /// ```
    /// use axum::http::StatusCode;
    /// use axum_mount::{prelude::*, testing::Client};
    ///
    /// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// let mut app: App = App::new();
    /// app.get("/", async || "home");
    /// app.group("/admin", |admin| {
    ///     admin.before(async || Err::<(), _>(StatusCode::FORBIDDEN));
    ///     admin.get("/users", async || "users");
    /// });
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/").await.status(), 200);
    /// assert_eq!(client.get("/admin/users").await.status(), 403);
    /// # Ok(()) }
    /// ```
    #[track_caller]
    pub fn group(&mut self, prefix: &str, declare: impl FnOnce(&mut Self)) -> &mut Self {
        self.filled(ScopeKind::Group(prefix.into()), declare)
    }

    /// Serves a child scope both here and below each of `values`: at `/x` and at `/acme/x`.
    ///
    /// The segment is available as the capture named `capture`. Links keep the prefix of the
    /// current request. Use [`param`](crate::Target::param) to link to another prefix, and
    /// [`without`](crate::Target::without) to link to the path with no prefix.
    ///
    /// ```
    /// use axum_mount::{prelude::*, testing::Client};
    ///
    /// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// let mut app: App = App::new();
    /// app.optional_prefix("lang", ["de", "fr"], |site| {
    ///     site.get("/", async |urls: Urls| urls.url("about"));
    ///     site.get("/about", async |urls: Urls| urls.url("about".without("lang"))).name("about");
    /// });
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/").await.text(), "/about");
    /// assert_eq!(client.get("/de").await.text(), "/de/about");
    /// assert_eq!(client.get("/de/about").await.text(), "/about");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    pub fn optional_prefix(
        &mut self,
        capture: &str,
        values: impl IntoIterator<Item: AsRef<str>>,
        declare: impl FnOnce(&mut Self),
    ) -> &mut Self {
        self.filled(
            ScopeKind::Optional { capture: capture.into(), values: shared(values) },
            declare,
        )
    }

    /// Declares a child scope for each of `versions`. Each scope is named after its version.
    ///
    /// ```
    /// use axum_mount::{Version, prelude::*, testing::Client};
    ///
    /// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// let mut app: App = App::new();
    /// app.version(["v1", "v2"], |both| {
    ///     both.get("/ping", async |version: Version| version.to_string());
    /// });
    /// app.version(["v1"], |v1| _ = v1.get("/legacy", async || "still here"));
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/v2/ping").await.text(), "v2");
    /// assert_eq!(client.get("/v1/legacy").await.text(), "still here");
    /// assert_eq!(client.get("/v2/legacy").await.status(), 404);
    /// # Ok(()) }
    /// ```
    #[track_caller]
    pub fn version(
        &mut self,
        versions: impl IntoIterator<Item: AsRef<str>>,
        declare: impl FnOnce(&mut Self),
    ) -> &mut Self {
        self.filled(ScopeKind::Versions(shared(versions)), declare)
    }

    /// Sets how requests choose among the [versions](Self::version) declared in this scope.
    ///
    /// See [`Versioning`] for an example.
    #[track_caller]
    pub fn versioning(&mut self, versioning: Versioning) -> &mut Self {
        self.declare(Item::Versioning(versioning))
    }

    /// Names this scope. From outside, its route `index` is then `<name>.index`.
    ///
    /// See [`mount`](Self::mount) for an example.
    #[track_caller]
    pub fn name(&mut self, name: &str) -> &mut Self {
        self.declare(Item::Name(name.into()))
    }

    /// Limits this scope to requests for one host name, in any letter case and on any port.
    ///
    /// The path is matched first and the host name second. If a path has a route for this host name
    /// and a route for any host name, the route for this host name wins.
    ///
    /// ```
    /// use axum_mount::{prelude::*, testing::Client};
    ///
    /// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// let mut app: App = App::new();
    /// app.get("/", async || "main site");
    /// app.group("", |api| _ = api.get("/", async || "API")).host("api.example.org");
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/").header("host", "api.example.org").await.text(), "API");
    /// assert_eq!(client.get("/").header("host", "example.org").await.text(), "main site");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    pub fn host(&mut self, host: &str) -> &mut Self {
        self.declare(Item::Host(host.into()))
    }

    #[track_caller]
    pub(super) fn empty_mount(&mut self, prefix: &str) -> &mut Self {
        self.child(ScopeKind::Mount(prefix.into()))
    }

    #[track_caller]
    fn filled(&mut self, kind: ScopeKind, declare: impl FnOnce(&mut Self)) -> &mut Self {
        let scope = self.child(kind);
        declare(scope);
        scope
    }

    #[track_caller]
    fn child(&mut self, kind: ScopeKind) -> &mut Self {
        &mut self.open(Item::Scope(ScopeItem { kind, block: Block::default() })).1
    }
}

fn shared(values: impl IntoIterator<Item: AsRef<str>>) -> Vec<Arc<str>> {
    values.into_iter().map(|value| value.as_ref().into()).collect()
}
