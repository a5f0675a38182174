//! The methods that a scope, a controller and a route have in common.

use std::{any::type_name, borrow::Cow, sync::Arc};

use axum::{
    BoxError,
    extract::{FromRequestParts, Request},
    handler::Handler,
    http::StatusCode,
    response::IntoResponse,
};
use axum_extra::routing::TypedPath;
use axum_mount_core::{
    App, NextService,
    internal::{Catch, Declare, Item, Key, Precedence, Rule, StepOptions, Unresolved},
};
use tower::{Layer, Service};

use crate::{
    Environment, FilterOutcome, Helper, Setting,
    environment::{self, declare_setting},
    filter::{self, AfterFilter, Arguments, BeforeFilter},
    function::{Computation, Function},
    request_helper::{self, HelperOutcome},
    rescue::Catches,
};

/// Declares settings, helpers, filters, layers and error handlers on an [`App`], a
/// [`BaseController`](crate::BaseController) or a single [`Route`](axum_mount_core::Route).
///
/// A declaration covers its whole scope, wherever in the scope it is written. The scopes below inherit
/// it, and the scopes above do not see it. If two declarations conflict, the nearest wins.
pub trait Configure: Declare {
    /// Sets the scope's `T`, which the [`Setting`] extractor reads.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// struct Title(&'static str);
    ///
    /// let mut app: App = App::new();
    /// app.set(Title("Acme"));
    /// app.get("/", async |Setting(title): Setting<Title>| title.0);
    ///
    /// assert_eq!(Client::new(app.build()?).get("/").await.text(), "Acme");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn set<T: Send + Sync + 'static>(self, value: T) -> Self {
        declare_setting(self, Rule::constant(Precedence::Set, Setting(Arc::new(value))))
    }

    /// Gives the setting `T` a default value. A [`set`](Self::set) in this scope or above overrides it.
    /// Use this in a module, so that the host can change the value.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// struct Title(&'static str);
    ///
    /// fn blog(app: &mut App) {
    ///     app.set_default(Title("Blog"));
    ///     app.get("/", async |Setting(title): Setting<Title>| title.0);
    /// }
    ///
    /// let mut app = App::new();
    /// app.mount("/blog", blog);
    /// app.mount("/news", blog).set(Title("News"));
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/blog").await.text(), "Blog");
    /// assert_eq!(client.get("/news").await.text(), "News");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn set_default<T: Send + Sync + 'static>(self, value: T) -> Self {
        declare_setting(self, Rule::constant(Precedence::Default, Setting(Arc::new(value))))
    }

    /// Computes a setting from other settings. `build` calls `compute` again for each scope below, so
    /// the result follows that scope's overrides.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// struct Title(&'static str);
    /// struct Banner(String);
    ///
    /// let mut app: App = App::new();
    /// app.set(Title("Acme")).set_computed(|title: &Title| Banner(format!("Welcome to {}", title.0)));
    /// app.group("/shop", |shop| {
    ///     shop.set(Title("the shop"));
    ///     shop.get("/", async |Setting(banner): Setting<Banner>| banner.0.clone());
    /// });
    ///
    /// assert_eq!(Client::new(app.build()?).get("/shop").await.text(), "Welcome to the shop");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn set_computed<T>(self, compute: impl Computation<T>) -> Self {
        let rule = Rule::new(Precedence::Set, move |resolver, _| {
            Ok(Setting(Arc::new(compute.compute(resolver)?)))
        });
        declare_setting(self, rule.volatile())
    }

    /// Clones the value of `T` that this scope would otherwise have, and changes the clone. The scopes
    /// above keep their value.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// #[derive(Clone)]
    /// struct Trail(Vec<&'static str>);
    ///
    /// let mut app: App = App::new();
    /// app.set(Trail(vec!["Home"])).group("/shop", |shop| {
    ///     shop.update(|trail: &mut Trail| trail.0.push("Shop"));
    ///     shop.get("/", async |Setting(trail): Setting<Trail>| trail.0.join(" > "));
    /// });
    ///
    /// assert_eq!(Client::new(app.build()?).get("/shop").await.text(), "Home > Shop");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn update<T: Clone + Send + Sync + 'static>(
        self,
        change: impl Fn(&mut T) + Send + Sync + 'static,
    ) -> Self {
        let rule = Rule::new(Precedence::Update, move |_, inherited: Option<&Setting<T>>| {
            let mut value =
                T::clone(inherited.ok_or(Unresolved::Missing(Key::of::<Setting<T>>()))?);
            change(&mut value);
            Ok(Setting(Arc::new(value)))
        });
        declare_setting(self, rule)
    }

    /// Loads the setting `T` from a [`Config`](crate::Config), which has an example. Each scope below
    /// also reads its own section. Like [`set`](Self::set), this replaces a default value completely.
    #[cfg(feature = "config")]
    #[track_caller]
    fn load_settings<T: serde::de::DeserializeOwned + Send + Sync + 'static>(
        self,
        config: &crate::Config,
    ) -> Self {
        self.declare(environment::fallback()).declare(config.rule::<T>()).declare(config.check())
    }

    /// Calls `declare` with the final value of the setting `T`, after all overrides are known. Use this
    /// for a route with a configurable path, for example.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// struct PanelPath(&'static str);
    ///
    /// fn panel(app: &mut App) {
    ///     app.set_default(PanelPath("/panel")).with_setting(|app, path: &PanelPath| {
    ///         app.get(path.0, async || "panel");
    ///     });
    /// }
    ///
    /// let mut app = App::new();
    /// app.mount("/tools", panel).set(PanelPath("/board"));
    /// assert_eq!(Client::new(app.build()?).get("/tools/board").await.text(), "panel");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn with_setting<T: Send + Sync + 'static>(
        self,
        declare: impl Fn(&mut App<Self::State>, &T) + Send + Sync + 'static,
    ) -> Self {
        self.defer(false, move |app, setting: &Setting<T>| declare(app, setting))
    }

    /// Calls `declare` only in the given [`Environment`]: development, test, production, or an
    /// environment that is [declared](App::environments).
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use axum_mount::Environment;
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let mut app: App = App::new();
    /// app.set(Environment::Test); // instead of `APP_ENV=test`
    /// app.in_environment(Environment::Test, |app| _ = app.get("/reset", async || "done"));
    ///
    /// assert_eq!(Client::new(app.build()?).get("/reset").await.text(), "done");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn in_environment(
        self,
        environment: Environment,
        declare: impl Fn(&mut App<Self::State>) + Send + Sync + 'static,
    ) -> Self {
        environment::require(self, environment).declare(environment::fallback()).defer(
            true,
            move |app, actual: &Setting<Environment>| {
                if **actual == environment {
                    declare(app);
                }
            },
        )
    }

    /// Calls `declare` only in [`Environment::Development`].
    ///
    /// Unlike [`in_environment`](Self::in_environment), it never fails the build for an unknown name
    /// in `APP_ENV`. So a module can call it without knowing its host's environments.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use axum_mount::Environment;
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let mut app: App = App::new();
    /// app.set(Environment::Production); // instead of `APP_ENV=production`
    /// app.only_in_development(|app| _ = app.get("/mail-preview", async || "a sample mail"));
    ///
    /// assert_eq!(Client::new(app.build()?).get("/mail-preview").await.status(), 404);
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn only_in_development(
        self,
        declare: impl Fn(&mut App<Self::State>) + Send + Sync + 'static,
    ) -> Self {
        let from_env =
            Rule::constant(Precedence::Fallback, Environment::from_env().unwrap_or_default());
        self.declare(Item::Rule(from_env)).defer(true, move |app, environment: &Environment| {
            if *environment == Environment::Development {
                declare(app);
            }
        })
    }

    /// Fails the build unless the scope has the setting `T`.
    ///
    /// `build` already checks each `Setting<T>` argument of a handler, filter or layout. Use this method
    /// for code that `build` cannot inspect: a mounted plain router, or a custom extractor.
    ///
    /// ```
    /// # use axum_mount::prelude::*;
    /// struct ApiKey;
    /// trait Mailer {}
    ///
    /// let mut app: App = App::new();
    /// app.needs_setting::<ApiKey>().needs_helper::<dyn Mailer>().needs_link("login");
    ///
    /// let report = app.build().unwrap_err().to_string();
    /// assert!(report.contains("ApiKey") && report.contains("Mailer"));
    /// assert!(report.contains("needs a link to `login`"));
    /// ```
    #[track_caller]
    fn needs_setting<T: 'static>(self) -> Self {
        self.declare(Item::needs_value::<Setting<T>>())
    }

    /// Fails the build unless the scope has the helper `T`. See the example on
    /// [`needs_setting`](Self::needs_setting).
    #[track_caller]
    fn needs_helper<T: ?Sized + 'static>(self) -> Self {
        self.declare(Item::needs_value::<Helper<T>>())
    }

    /// Fails the build unless a module of type `E` is registered in this scope or in a scope above it.
    ///
    /// ```
    /// # use axum_mount::prelude::*;
    /// struct Accounts;
    ///
    /// impl Extension for Accounts {
    ///     fn register(self, _: &mut App) {}
    /// }
    ///
    /// let mut app: App = App::new();
    /// app.needs_extension::<Accounts>();
    /// assert!(app.clone().build().is_err());
    ///
    /// app.register(Accounts);
    /// assert!(app.build().is_ok());
    /// ```
    #[track_caller]
    fn needs_extension<E: 'static>(self) -> Self {
        self.declare(Item::needs_extension::<E>())
    }

    /// Fails the build unless this scope can link to a route by `name`. See the example on
    /// [`needs_setting`](Self::needs_setting).
    #[track_caller]
    fn needs_link(self, name: &str) -> Self {
        self.declare(Item::needs_link(name))
    }

    /// Fails the build unless this scope can link to a route by the typed path `P`.
    #[track_caller]
    fn needs_typed_link<P: TypedPath + 'static>(self) -> Self {
        self.declare(Item::needs_typed_link::<P>())
    }

    /// Registers a value that handlers and filters extract as [`Helper`], which has an example.
    /// Templates do not see the value. For a trait object, name the trait:
    /// `helper::<dyn Mailer>(Arc::new(Smtp))`.
    #[track_caller]
    fn helper<T: ?Sized + Send + Sync + 'static>(self, helper: Arc<T>) -> Self {
        self.declare(Item::Rule(Rule::constant(Precedence::Set, Helper(helper))))
    }

    /// Registers an async function of extractors, whose result is extracted as
    /// [`Current`](crate::Current).
    ///
    /// The function runs when its value is first extracted, and at most once for each request. If it
    /// returns `Err`, the extractor rejects the request with that response. A request helper can extract
    /// the value of another request helper. A cycle is a 500 error.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use axum::http::HeaderMap;
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// struct User(String);
    ///
    /// async fn current_user(headers: HeaderMap) -> Result<User, Error> {
    ///     let Some(name) = headers.get("x-user") else { return Ok(User("guest".into())) };
    ///     Ok(User(name.to_str()?.to_owned()))
    /// }
    ///
    /// let mut app: App = App::new();
    /// app.request_helper(current_user);
    /// app.get("/", async |Current(user): Current<User>| user.0.clone());
    ///
    /// assert_eq!(Client::new(app.build()?).get("/").header("x-user", "ann").await.text(), "ann");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn request_helper<T>(self, helper: impl Function<T, Output: HelperOutcome>) -> Self
    where
        T: FromRequestParts<Self::State> + Send + 'static,
    {
        self.declare(Item::Rule(request_helper::rule(helper))).declare(needs::<T>())
    }

    /// Runs a filter before the handler, and before the scope's 404, 405 and `OPTIONS` responses. The
    /// filter returns a [`FilterOutcome`], so it can reject the request.
    ///
    /// The filter is an async function of extractors, or a plain function of `&Parts`. Prefer `&Parts`
    /// for reading headers: it borrows the request, while the `HeaderMap` extractor copies every header.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use axum::http::{StatusCode, request::Parts};
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// fn require_key(request: &Parts) -> Result<(), StatusCode> {
    ///     request.headers.contains_key("x-key").then_some(()).ok_or(StatusCode::UNAUTHORIZED)
    /// }
    ///
    /// let mut app: App = App::new();
    /// app.before(require_key).before(async |urls: Urls| println!("{:?}", urls.current()));
    /// app.get("/", async || "welcome");
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/").await.status(), 401);
    /// assert_eq!(client.get("/").header("x-key", "1").await.text(), "welcome");
    /// # Ok(()) }
    /// ```
    ///
    /// The before filters of an outer scope run first. Within a scope they run in the order of
    /// declaration. Wrap the function in a [`Filter`](crate::Filter) to name it, or to limit it to some
    /// routes or methods.
    #[track_caller]
    fn before<T, F, const WRAPPED: bool>(self, filter: F) -> Self
    where
        F: BeforeFilter<T, WRAPPED, Output: FilterOutcome>,
        T: Arguments<Self::State, F::Function, F::Output>,
    {
        let step = T::into_item(filter.into_filter());
        self.declare(step).declare(Item::needs_arguments(T::names()))
    }

    /// Runs a filter after the handler. The filter is an async function that takes extractors and then
    /// the `Response`. It returns the response to send.
    ///
    /// After filters run from the inside out: first a mounted module's, then the host's, then a
    /// controller's. Each group runs in the order of declaration. They also run on error responses, and
    /// when a before filter in their scope or below rejects the request.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use axum::response::Response;
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let mut app: App = App::new();
    /// app.after(async |response: Response| ([("x-frame-options", "DENY")], response));
    /// app.get("/", async || "home");
    ///
    /// let reply = Client::new(app.build()?).get("/").await;
    /// assert_eq!(reply.header("x-frame-options"), Some("DENY"));
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn after<T, const WRAPPED: bool>(self, filter: impl AfterFilter<T, WRAPPED>) -> Self
    where
        T: FromRequestParts<Self::State> + Send + 'static,
    {
        self.declare(filter::after(filter.into_filter())).declare(needs::<T>())
    }

    /// Wraps the scope, its filters included, in a Tower layer, which is named after its type.
    ///
    /// The first layer declared is the outermost, as with `ServiceBuilder`. Each layer is built once, so
    /// all its routes share one rate limit or cache. Adjacent layers see each other's `poll_ready`. An
    /// `Err` from a layer goes to the error handlers, like an error from a handler.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use axum::extract::DefaultBodyLimit;
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let mut app: App = App::new();
    /// app.layer(DefaultBodyLimit::max(4));
    /// app.post("/echo", async |body: String| body);
    ///
    /// assert_eq!(Client::new(app.build()?).post("/echo").body("too long").await.status(), 413);
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn layer<L>(self, layer: L) -> Self
    where
        L: Layer<NextService> + Send + Sync + 'static,
        L::Service: Service<Request, Response: IntoResponse, Error: Into<BoxError>, Future: Send>,
        L::Service: Clone + Send + Sync + 'static,
    {
        self.declare(Item::layer(StepOptions::of::<L>(), layer))
    }

    /// Like [`layer`](Self::layer), with a name for the route table and for [`skip`](Self::skip), which
    /// has an example. Without a name, all `from_fn` middleware is called `FromFnLayer`.
    #[track_caller]
    fn named_layer<L>(self, name: impl Into<Cow<'static, str>>, layer: L) -> Self
    where
        L: Layer<NextService> + Send + Sync + 'static,
        L::Service: Service<Request, Response: IntoResponse, Error: Into<BoxError>, Future: Send>,
        L::Service: Clone + Send + Sync + 'static,
    {
        self.declare(Item::layer(StepOptions::of::<L>().named(name), layer))
    }

    /// Leaves out the inherited filters and layers called `name`. The route table shows the skip.
    ///
    /// The build fails if nothing has that name. It also fails if several filters or layers that may
    /// differ share the name by default, such as `role("editor")` and `role("admin")`.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use axum::extract::DefaultBodyLimit;
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let mut app: App = App::new();
    /// app.named_layer("limit", DefaultBodyLimit::max(4));
    /// app.post("/comment", async |body: String| body);
    /// app.post("/upload", async |body: String| body).skip("limit");
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.post("/comment").body("a long text").await.status(), 413);
    /// assert_eq!(client.post("/upload").body("a long text").await.status(), 200);
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn skip(self, name: &str) -> Self {
        self.declare(Item::Skip(name.into()))
    }

    /// Handles errors of one type. The handler's first argument, a [`Caught`](crate::Caught), names the
    /// type. An error also matches if one of its sources has that type.
    ///
    /// An error handler is an ordinary handler. It gets the request without its body, and can extract
    /// the [`Error`](axum_mount_core::Error). If it responds with 200, the error's status code is sent
    /// instead.
    ///
    /// The search for an error handler starts in the scope where the error occurred, and goes up. So a
    /// guard's error never reaches an error handler inside the scope that it guards. Within a scope, a
    /// handler for the type comes first, then a handler for the status code, then a catch-all.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use std::num::ParseIntError;
    /// use axum::http::StatusCode;
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let mut app: App = App::new();
    /// app.rescue(async |error: Caught<ParseIntError>| (StatusCode::BAD_REQUEST, error.to_string()));
    /// app.post("/", async |body: String| Ok::<_, Error>(body.parse::<u32>()?.to_string()));
    ///
    /// let reply = Client::new(app.build()?).post("/").body("ten").await;
    /// assert_eq!(reply.status(), 400);
    /// assert_eq!(reply.text(), "invalid digit found in string");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn rescue<T: Catches>(self, handler: impl Handler<T, Self::State>) -> Self {
        rescue(self, Catch::Type(|error| error.is::<T::Error>()), handler)
    }

    /// Handles errors with this status code, and responses with this status code and an empty body.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use axum::http::StatusCode;
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let mut app: App = App::new();
    /// app.rescue_status(StatusCode::FORBIDDEN, async || "Members only");
    /// app.get("/club", async || StatusCode::FORBIDDEN);
    ///
    /// let reply = Client::new(app.build()?).get("/club").await;
    /// assert_eq!(reply.status(), 403);
    /// assert_eq!(reply.text(), "Members only");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn rescue_status<T>(self, status: StatusCode, handler: impl Handler<T, Self::State>) -> Self {
        rescue(self, Catch::Status(status), handler)
    }

    /// Handles every error, every panic, and every response with an error status code and an empty body.
    ///
    /// On the root scope, this does not set the router's fallback. To handle unknown paths there, also
    /// call [`not_found`](Self::not_found).
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use axum::http::StatusCode;
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let mut app: App = App::new();
    /// app.rescue_all(async |error: Error| format!("Sorry: {}", error.title()));
    /// app.get("/old", async || StatusCode::GONE);
    ///
    /// assert_eq!(Client::new(app.build()?).get("/old").await.text(), "Sorry: Gone");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn rescue_all<T>(self, handler: impl Handler<T, Self::State>) -> Self {
        rescue(self, Catch::All, handler)
    }

    /// Handles unknown paths and other 404 errors.
    ///
    /// On the root scope, this sets the fallback of the built router. An outer router that merges the
    /// built router must then have no fallback.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let mut app: App = App::new();
    /// app.not_found(async || "No such page");
    ///
    /// let reply = Client::new(app.build()?).get("/missing").await;
    /// assert_eq!(reply.status(), 404);
    /// assert_eq!(reply.text(), "No such page");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn not_found<T>(self, handler: impl Handler<T, Self::State>) -> Self {
        self.rescue_status(StatusCode::NOT_FOUND, handler)
    }

    /// Sends short plain-text error responses, such as Axum's rejections, to the error handlers too. The
    /// text of a 4xx response becomes the error's detail. The text of a 5xx response is only logged.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use axum::http::StatusCode;
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let mut app: App = App::new();
    /// app.rescue_all(async |error: Error| format!("Sorry: {}", error.detail().unwrap_or_default()));
    /// app.restyle_plain_errors();
    /// app.get("/", async || (StatusCode::BAD_REQUEST, "no query"));
    ///
    /// assert_eq!(Client::new(app.build()?).get("/").await.text(), "Sorry: no query");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn restyle_plain_errors(self) -> Self {
        self.declare(Item::restyle_plain_errors())
    }

    /// Hides the captures of the prefix from Axum's `Path` extractor, which then sees only the route's
    /// captures.
    ///
    /// Prefer [`axum_mount::Path`](axum_mount_core::Path), which needs no such call. This is for a
    /// handler that keeps Axum's `Path` in a newtype, a wrapper or a method router.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use axum::{extract::Path, routing::get};
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let mut app: App = App::new();
    /// app.group("/teams/{team}", |team| {
    ///     let show = get(async |Path(id): Path<u32>| format!("item {id}"));
    ///     team.route("/items/{id}", show).hide_prefix_captures();
    /// });
    ///
    /// assert_eq!(Client::new(app.build()?).get("/teams/acme/items/7").await.text(), "item 7");
    /// # Ok(()) }
    /// ```
    ///
    /// On a scope, it hides the captures in that scope's prefix, and in the prefix of any mount
    /// below it. A group below it keeps its captures, since they were written with its routes.
    ///
    /// It applies to handlers, and to the layers of a method router. Filters and the scope's layers
    /// still see every capture.
    #[track_caller]
    fn hide_prefix_captures(self) -> Self {
        self.declare(Item::hide_prefix_captures())
    }

    /// Lets a `POST` request be routed as `PUT`, `PATCH` or `DELETE`. The method comes from the form
    /// field `_method`, or else from the header `X-HTTP-Method-Override`.
    ///
    /// The field must lie in the first 64 KiB of a URL-encoded or multipart body. The handler still
    /// gets all of the body.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let mut app: App = App::new();
    /// app.method_override();
    /// app.delete("/posts/{id}", async || "deleted");
    ///
    /// let reply = Client::new(app.build()?).post("/posts/7").form(&[("_method", "DELETE")]).await;
    /// assert_eq!(reply.text(), "deleted");
    /// # Ok(()) }
    /// ```
    #[cfg(feature = "method-override")]
    #[track_caller]
    fn method_override(self) -> Self {
        self.declare(Item::method_override(|request| {
            Box::pin(crate::method_override::find(request))
        }))
    }

    /// Sends `policy` as the `Content-Security-Policy` of every response that has none of its own.
    ///
    /// If the policy contains `'nonce-{nonce}'`, each request gets a new
    /// [`Nonce`](axum_mount_core::Nonce). The scripts and styles that this library prints have the
    /// nonce, and `view.nonce()` prints it.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let mut app: App = App::new();
    /// app.content_security_policy("script-src 'nonce-{nonce}' 'strict-dynamic'; base-uri 'none'");
    /// app.get("/", async || "home");
    ///
    /// let reply = Client::new(app.build()?).get("/").await;
    /// let policy = reply.header("content-security-policy").unwrap();
    /// assert!(policy.starts_with("script-src 'nonce-") && !policy.contains("{nonce}"));
    /// # Ok(()) }
    /// ```
    #[cfg(feature = "csp")]
    #[track_caller]
    fn content_security_policy(mut self, policy: &str) -> Self {
        crate::csp::declare(self.app(), policy);
        self
    }

    /// Lets views read what the [request helper](Self::request_helper) for `T` gives, through
    /// `view.current::<T>()`.
    ///
    /// Rendering is not async. So the request helper runs before each handler, error handler and layout
    /// of the scope, after the filters. It still runs at most once for each request.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// struct User {
    ///     name: &'static str,
    /// }
    ///
    /// #[derive(Page)]
    /// #[page(source = "Hello, {{ view.current::<User>()?.name }}")]
    /// struct Home;
    ///
    /// let mut app: App = App::new();
    /// app.request_helper(async || Ok::<_, Error>(User { name: "guest" })).view_current::<User>();
    /// app.get("/", async || Home);
    ///
    /// assert_eq!(Client::new(app.build()?).get("/").await.text(), "Hello, guest");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    fn view_current<T: Send + Sync + 'static>(self) -> Self {
        let [offered, marker, loader] = crate::view_values::offer::<T>();
        let scope = self.declare(offered).declare(marker).declare(loader);
        scope.declare(needs::<(crate::Current<T>,)>())
    }

    /// Protects against cross-site request forgery (CSRF). A cross-site write gets a 403 error, which
    /// goes to the scope's error handlers. Call `skip("csrf")` to exempt a scope or a route.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// use axum_mount::CsrfLayer;
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// let mut app: App = App::new();
    /// app.csrf(CsrfLayer::new());
    /// app.post("/posts", async || "saved");
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.post("/posts").header("sec-fetch-site", "same-origin").await.status(), 200);
    /// assert_eq!(client.post("/posts").header("sec-fetch-site", "cross-site").await.status(), 403);
    /// # Ok(()) }
    /// ```
    #[cfg(feature = "csrf")]
    #[track_caller]
    fn csrf(self, layer: tower_http::csrf::CsrfLayer) -> Self {
        self.named_layer("csrf", crate::csrf::layer(layer))
    }

    /// Enables [`Flash`](crate::Flash) messages; that type has an example. `secret` signs the cookie. It
    /// must be at least 32 random bytes, and the same on every replica.
    #[cfg(feature = "flash")]
    #[track_caller]
    fn flash(self, secret: impl AsRef<[u8]>) -> Self {
        self.declare(crate::flash::rule(secret.as_ref()))
    }
}

impl<D: Declare> Configure for D {}

pub(crate) fn needs<Arguments>() -> Item {
    Item::needs_arguments(type_name::<Arguments>())
}

#[track_caller]
fn rescue<D: Declare, T>(scope: D, catch: Catch, handler: impl Handler<T, D::State>) -> D {
    scope.declare(Item::error_handler(catch, handler)).declare(needs::<T>())
}
