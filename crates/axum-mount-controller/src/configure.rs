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
/// All of them cover the whole scope whatever the order, flow down only, and yield to a nearer one.
pub trait Configure: Declare {
    /// Sets the scope's `T`, which the [`Setting`] extractor reads.
    #[track_caller]
    fn set<T: Send + Sync + 'static>(self, value: T) -> Self {
        declare_setting(self, Rule::constant(Precedence::Set, Setting(Arc::new(value))))
    }

    /// Sets the scope's `T` unless it is [`set`](Self::set) here or above: for extensions.
    #[track_caller]
    fn set_default<T: Send + Sync + 'static>(self, value: T) -> Self {
        declare_setting(self, Rule::constant(Precedence::Default, Setting(Arc::new(value))))
    }

    /// Sets a setting from others. It is computed again for each scope below, at build time, so it
    /// sees their overrides.
    ///
    /// ```
    /// # use axum_mount::prelude::*;
    /// struct Title(&'static str);
    /// struct Banner(String);
    ///
    /// let base: BaseController = BaseController::new()
    ///     .set(Title("Acme"))
    ///     .set_computed(|title: &Title| Banner(format!("Welcome to {}", title.0)));
    /// ```
    #[track_caller]
    fn set_computed<T>(self, compute: impl Computation<T>) -> Self {
        let rule = Rule::new(Precedence::Set, move |resolver, _| {
            Ok(Setting(Arc::new(compute.compute(resolver)?)))
        });
        declare_setting(self, rule.volatile())
    }

    /// Changes this scope's copy of the setting that it would otherwise have.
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

    /// Sets `T` from a [`Config`](crate::Config), for each scope below with its own section.
    /// Like [`set`](Self::set), it replaces the whole of any default.
    #[cfg(feature = "config")]
    #[track_caller]
    fn load_settings<T: serde::de::DeserializeOwned + Send + Sync + 'static>(
        self,
        config: &crate::Config,
    ) -> Self {
        self.declare(environment::fallback()).declare(config.rule::<T>()).declare(config.check())
    }

    /// Declares more once the scope's `T` is final, whoever sets it and whenever: a route at a
    /// configurable path, say.
    ///
    /// ```
    /// # use axum_mount::prelude::*;
    /// struct PanelPath(&'static str);
    ///
    /// fn panel(app: &mut App) {
    ///     app.set_default(PanelPath("/panel")).with_setting(|app, path: &PanelPath| {
    ///         app.get(path.0, async || "panel");
    ///     });
    /// }
    /// ```
    #[track_caller]
    fn with_setting<T: Send + Sync + 'static>(
        self,
        declare: impl Fn(&mut App<Self::State>, &T) + Send + Sync + 'static,
    ) -> Self {
        self.defer(false, move |app, setting: &Setting<T>| declare(app, setting))
    }

    /// Declares more in one [`Environment`] only: a usual one, or one that is
    /// [declared](App::environments).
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

    /// Declares more in [`Environment::Development`] only.
    ///
    /// Unlike [`in_environment`](Self::in_environment), it never fails the build for an unknown name
    /// in `APP_ENV`. So a module can call it without knowing its host's environments.
    ///
    /// ```
    /// use axum_mount::prelude::*;
    ///
    /// let mut app: App = App::new();
    /// app.only_in_development(|app| _ = app.get("/mail-preview", async || "a sample mail"));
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
    /// A handler, filter or layout that takes `Setting<T>` needs it without saying so. This is for
    /// what `build` cannot see: a mounted plain router, or an extractor of your own.
    #[track_caller]
    fn needs_setting<T: 'static>(self) -> Self {
        self.declare(Item::needs_value::<Setting<T>>())
    }

    /// Like [`needs_setting`](Self::needs_setting), for a helper.
    #[track_caller]
    fn needs_helper<T: ?Sized + 'static>(self) -> Self {
        self.declare(Item::needs_value::<Helper<T>>())
    }

    /// Fails the build unless an `E` is registered in this scope or in one above it.
    #[track_caller]
    fn needs_extension<E: 'static>(self) -> Self {
        self.declare(Item::needs_extension::<E>())
    }

    /// Fails the build unless this scope can link to a route by `name`.
    #[track_caller]
    fn needs_link(self, name: &str) -> Self {
        self.declare(Item::needs_link(name))
    }

    /// Fails the build unless this scope can link to a route by the typed path `P`.
    #[track_caller]
    fn needs_typed_link<P: TypedPath + 'static>(self) -> Self {
        self.declare(Item::needs_typed_link::<P>())
    }

    /// Offers a value to handlers and filters, which extract it as [`Helper`]. Templates do not see
    /// it. For a trait object, name the trait: `helper::<dyn Mailer>(Arc::new(Smtp))`.
    #[track_caller]
    fn helper<T: ?Sized + Send + Sync + 'static>(self, helper: Arc<T>) -> Self {
        self.declare(Item::Rule(Rule::constant(Precedence::Set, Helper(helper))))
    }

    /// Offers what an async function of extractors returns, as [`Current`](crate::Current).
    ///
    /// It runs when first asked for, and at most once in a request. An `Err` answers the request in
    /// place of whoever asked. Helpers may ask for each other; a cycle is a 500.
    ///
    /// ```
    /// use axum::http::HeaderMap;
    /// use axum_mount::prelude::*;
    ///
    /// struct User(String);
    ///
    /// async fn current_user(headers: HeaderMap) -> Result<Option<User>, Error> {
    ///     let Some(name) = headers.get("x-user") else { return Ok(None) };
    ///     Ok(Some(User(name.to_str()?.to_owned())))
    /// }
    ///
    /// let mut app: App = App::new();
    /// app.request_helper(current_user);
    /// app.get("/", async |user: Current<Option<User>>| user.is_some().to_string());
    /// ```
    #[track_caller]
    fn request_helper<T>(self, helper: impl Function<T, Output: HelperOutcome>) -> Self
    where
        T: FromRequestParts<Self::State> + Send + 'static,
    {
        self.declare(Item::Rule(request_helper::rule(helper))).declare(needs::<T>())
    }

    /// Runs a function before the handler, and before the scope's 404s, 405s and `OPTIONS` replies.
    /// It returns a [`FilterOutcome`], and so may halt.
    ///
    /// It is an async function of extractors, or a plain function of `&Parts`. The latter looks at
    /// the request where it is, whereas the `HeaderMap` extractor copies every header.
    ///
    /// ```
    /// use axum::http::{StatusCode, request::Parts};
    /// use axum_mount::prelude::*;
    ///
    /// fn require_key(request: &Parts) -> Result<(), StatusCode> {
    ///     request.headers.contains_key("x-key").then_some(()).ok_or(StatusCode::UNAUTHORIZED)
    /// }
    ///
    /// let mut app: App = App::new();
    /// app.before(require_key).before(async |urls: Urls| println!("{:?}", urls.current()));
    /// ```
    ///
    /// Before filters run outside in, and in declared order. Wrap the function in a
    /// [`Filter`](crate::Filter) to name or limit it.
    #[track_caller]
    fn before<T, F, const WRAPPED: bool>(self, filter: F) -> Self
    where
        F: BeforeFilter<T, WRAPPED, Output: FilterOutcome>,
        T: Arguments<Self::State, F::Function, F::Output>,
    {
        let step = T::into_item(filter.into_filter());
        self.declare(step).declare(Item::needs_arguments(T::names()))
    }

    /// Runs an async function of extractors and then the `Response`, which returns the response to
    /// send.
    ///
    /// After filters run inside out: a mounted extension's, then its host's, then a controller's,
    /// each in declared order. They also run on errors, and on a halt in their scope or further in.
    #[track_caller]
    fn after<T, const WRAPPED: bool>(self, filter: impl AfterFilter<T, WRAPPED>) -> Self
    where
        T: FromRequestParts<Self::State> + Send + 'static,
    {
        self.declare(filter::after(filter.into_filter())).declare(needs::<T>())
    }

    /// Wraps the scope, its filters included, in a Tower layer, which is named after its type.
    ///
    /// The first layer declared is the outermost, as with `ServiceBuilder`. Each is built once, so
    /// its routes share a limit or a cache, and readiness passes between those that are adjacent.
    /// An `Err` from one is rescued like a handler's.
    #[track_caller]
    fn layer<L>(self, layer: L) -> Self
    where
        L: Layer<NextService> + Send + Sync + 'static,
        L::Service: Service<Request, Response: IntoResponse, Error: Into<BoxError>, Future: Send>,
        L::Service: Clone + Send + Sync + 'static,
    {
        self.declare(Item::layer(StepOptions::of::<L>(), layer))
    }

    /// Like [`layer`](Self::layer), with a name for [`skip`](Self::skip) and the route table. Without
    /// one, every `from_fn` is a `FromFnLayer`.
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
    /// The build fails if the name matches nothing, or several that may differ and have it only by
    /// default, such as `role("editor")` and `role("admin")`.
    #[track_caller]
    fn skip(self, name: &str) -> Self {
        self.declare(Item::Skip(name.into()))
    }

    /// Handles errors of one type, which the handler's first argument, a
    /// [`Caught`](crate::Caught), names. It is found among an error's sources too.
    ///
    /// An error handler is an ordinary handler that gets the request without its body, and can
    /// extract the [`Error`](axum_mount_core::Error). If it answers 200, the error's status is
    /// used. The nearest scope that can handle an error does, counting from where it arose: a
    /// guard's refusal never reaches a handler inside what it guards. Within a scope a type beats a
    /// status, which beats a catch-all.
    #[track_caller]
    fn rescue<T: Catches>(self, handler: impl Handler<T, Self::State>) -> Self {
        rescue(self, Catch::Type(|error| error.is::<T::Error>()), handler)
    }

    /// Handles errors with this status, and responses that have it and no body.
    #[track_caller]
    fn rescue_status<T>(self, status: StatusCode, handler: impl Handler<T, Self::State>) -> Self {
        rescue(self, Catch::Status(status), handler)
    }

    /// Handles every error, panic and bare error status.
    #[track_caller]
    fn rescue_all<T>(self, handler: impl Handler<T, Self::State>) -> Self {
        rescue(self, Catch::All, handler)
    }

    /// Handles unknown paths and other 404s. On the root scope it makes the application take the
    /// router's fallback, which a host that merges it must then not have.
    #[track_caller]
    fn not_found<T>(self, handler: impl Handler<T, Self::State>) -> Self {
        self.rescue_status(StatusCode::NOT_FOUND, handler)
    }

    /// Sends short plain-text errors, such as Axum's rejections, to the error handlers too. The text
    /// of a 4xx becomes the error's detail; that of a 5xx is only logged.
    #[track_caller]
    fn restyle_plain_errors(self) -> Self {
        self.declare(Item::restyle_plain_errors())
    }

    /// Shows Axum's own `Path` only the route's own captures, and none of the prefix's.
    ///
    /// Prefer [`axum_mount::Path`](axum_mount_core::Path), which needs no such call. This is for a
    /// handler that keeps Axum's `Path` in a newtype, a wrapper or a method router.
    ///
    /// ```
    /// use axum::{extract::Path, routing::get};
    /// use axum_mount::prelude::*;
    ///
    /// let mut app: App = App::new();
    /// app.group("/teams/{team}", |team| {
    ///     let show = get(async |Path(id): Path<u32>| format!("item {id}"));
    ///     team.route("/items/{id}", show).hide_prefix_captures();
    /// });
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

    /// Lets a `POST` ask to be a `PUT`, `PATCH` or `DELETE`, by a form field `_method` or else the
    /// header `X-HTTP-Method-Override`.
    ///
    /// The field must lie in the first 64 KiB of a URL-encoded or multipart body. The handler still
    /// gets all of the body.
    #[cfg(feature = "method-override")]
    #[track_caller]
    fn method_override(self) -> Self {
        self.declare(Item::method_override(|request| {
            Box::pin(crate::method_override::find(request))
        }))
    }

    /// Sends `policy` as the `Content-Security-Policy` of every response that has none of its own.
    ///
    /// If it contains `'nonce-{nonce}'`, each request gets a new [`Nonce`](axum_mount_core::Nonce).
    /// The scripts and styles that this library prints carry it, and `view.nonce()` prints it.
    ///
    /// ```
    /// use axum_mount::prelude::*;
    ///
    /// let mut app: App = App::new();
    /// app.content_security_policy("script-src 'nonce-{nonce}' 'strict-dynamic'; base-uri 'none'");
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
    /// A view cannot wait. So the helper runs before each handler, error handler and layout of the
    /// scope, after the filters, and still at most once for a request.
    ///
    /// ```
    /// use axum_mount::prelude::*;
    ///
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
    /// ```
    #[track_caller]
    fn view_current<T: Send + Sync + 'static>(self) -> Self {
        let [offered, marker, loader] = crate::view_values::offer::<T>();
        let scope = self.declare(offered).declare(marker).declare(loader);
        scope.declare(needs::<(crate::Current<T>,)>())
    }

    /// Refuses cross-site writes with a 403, which the scope's error handlers show. A scope or a
    /// route is exempted by `skip("csrf")`.
    #[cfg(feature = "csrf")]
    #[track_caller]
    fn csrf(self, layer: tower_http::csrf::CsrfLayer) -> Self {
        self.named_layer("csrf", crate::csrf::layer(layer))
    }

    /// Enables [`Flash`](crate::Flash) messages, signed with `secret`: at least 32 random bytes, the
    /// same on every replica.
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
