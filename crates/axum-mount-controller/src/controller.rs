//! Declarations that several scopes share.

use axum_mount_core::{
    App, Extension,
    internal::{Declare, Item},
};

/// Settings, helpers, filters, layers, error handlers, a layout and extensions for scopes to be
/// built on. Declare them through [`Configure`](crate::Configure).
///
/// ```
/// use axum::http::{StatusCode, request::Parts};
/// use axum_mount::prelude::*;
///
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
/// # let _ = app.build()?;
/// # Ok::<(), axum_mount::BuildError>(())
/// ```
///
/// A controller that is in force above a scope is not applied to it again: its filters run once,
/// and what was overridden in between stays so. Only its routes are repeated, under the new prefix.
#[derive(Clone, Debug)]
#[must_use = "a controller does nothing until a scope is built on it"]
pub struct BaseController<S = ()>(App<S>);

impl<S: Clone + Send + Sync + 'static> BaseController<S> {
    /// A controller that declares nothing.
    pub fn new() -> Self {
        Self(App::new())
    }

    /// A child controller. It has all that this one has, and changes nothing in it.
    #[track_caller]
    pub fn inherit(&self) -> Self {
        Self(App::with(self))
    }

    /// Gives an extension to every scope that is built on this controller. Such a scope replaces
    /// one of its routes by declaring the same method and path.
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

/// Builds a scope on a [`BaseController`].
pub trait Inherit<S>: sealed::Sealed {
    /// An application built on `controller`.
    fn with(controller: impl AsRef<BaseController<S>>) -> Self;

    /// Builds this scope on `controller`. The scope's own declarations beat the controller's, and
    /// the controller's filters run first.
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
