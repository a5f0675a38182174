//! Declarations that several scopes share.

use axum_mount_core::{
    App, Extension,
    internal::{Declare, Item},
};

/// A reusable set of settings, helpers, filters, layers, error handlers, modules and a layout. Declare
/// them through [`Configure`](crate::Configure), and apply them to a scope through [`Inherit`].
///
/// ```
/// # use axum_mount::{prelude::*, testing::Client};
/// use axum::http::{StatusCode, request::Parts};
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// struct SiteName(&'static str);
///
/// fn require_admin(request: &Parts) -> Result<(), StatusCode> {
///     request.headers.contains_key("x-admin").then_some(()).ok_or(StatusCode::FORBIDDEN)
/// }
///
/// fn dashboard(app: &mut App) {
///     app.get("/", async |Setting(name): Setting<SiteName>| name.0);
/// }
///
/// let base = BaseController::new().set(SiteName("Acme")).not_found(async || "no such page");
/// let admin = base.inherit().before(require_admin);
///
/// let mut app = App::with(base);
/// app.mount("/admin", dashboard).controller(admin);
///
/// let client = Client::new(app.build()?);
/// assert_eq!(client.get("/admin").await.status(), 403);
/// assert_eq!(client.get("/admin").header("x-admin", "1").await.text(), "Acme");
/// # Ok(()) }
/// ```
///
/// If a scope above already has the controller, it is not applied again. Its filters run once, and
/// settings that were overridden in between stay overridden. Only its routes are repeated, under the new
/// prefix.
#[derive(Clone, Debug)]
#[must_use = "a controller does nothing until a scope is built on it"]
pub struct BaseController<S = ()>(App<S>);

impl<S: Clone + Send + Sync + 'static> BaseController<S> {
    /// A controller that declares nothing.
    pub fn new() -> Self {
        Self(App::new())
    }

    /// Creates a child controller that inherits all declarations of this controller. Changes to the
    /// child do not affect the parent.
    #[track_caller]
    pub fn inherit(&self) -> Self {
        Self(App::with(self))
    }

    /// Registers a module in every scope that is built on this controller. Such a scope can replace a
    /// route of the module by declaring the same method and path.
    ///
    /// ```
    /// # use axum_mount::{prelude::*, testing::Client};
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// fn health(app: &mut App) {
    ///     app.get("/health", async || "ok");
    /// }
    ///
    /// let app = App::with(BaseController::new().register(health));
    /// assert_eq!(Client::new(app.build()?).get("/health").await.text(), "ok");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    pub fn register(mut self, extension: impl Extension<S>) -> Self {
        self.0.register(extension);
        self
    }
}

impl<S: Clone + Send + Sync + 'static> Default for BaseController<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S> AsRef<Self> for BaseController<S> {
    fn as_ref(&self) -> &Self {
        self
    }
}

impl<S: Clone + Send + Sync + 'static> Declare for BaseController<S> {
    type State = S;

    fn app(&mut self) -> &mut App<S> {
        &mut self.0
    }
}

/// Builds a scope on a [`BaseController`], which has an example.
pub trait Inherit<S>: sealed::Sealed {
    /// An application built on `controller`.
    fn with(controller: impl AsRef<BaseController<S>>) -> Self;

    /// Builds this scope on `controller`. The scope's own declarations override the controller's. The
    /// controller's filters run first.
    fn controller(&mut self, controller: impl AsRef<BaseController<S>>) -> &mut Self;
}

impl<S: Clone + Send + Sync + 'static> Inherit<S> for App<S> {
    #[track_caller]
    fn with(controller: impl AsRef<BaseController<S>>) -> Self {
        let mut app = Self::new();
        app.controller(controller);
        app
    }

    #[track_caller]
    fn controller(&mut self, controller: impl AsRef<BaseController<S>>) -> &mut Self {
        self.declare(Item::controller(&controller.as_ref().0))
    }
}

mod sealed {
    pub trait Sealed {}
    impl<S> Sealed for axum_mount_core::App<S> {}
}
