//! Adding one extension to an existing router.

use axum::Router;

use crate::{App, BuildError, Extension};

/// Adds one extension to an existing [`Router`], in one statement.
///
/// ```
/// use axum::{Router, routing::get};
/// use axum_mount::prelude::*;
///
/// fn status(app: &mut App) {
///     app.get("/", async || "up");
/// }
///
/// let router: Router = Router::new().route("/", get(async || "home")).mount("/status", status)?;
/// # Ok::<(), axum_mount::BuildError>(())
/// ```
///
/// Each call builds an application of its own. Extensions that share settings, or link to each
/// other, belong in one [`App`].
///
/// # Panics
///
/// Where [`Router::merge`] would, as the router's own routes are hidden from `build`: see
/// [`App::build`].
pub trait RouterExt<S>: sealed::Sealed + Sized {
    /// Mounts `extension` under `prefix`, as [`App::mount`] does. With `"/"` its routes stand
    /// beside the router's, which its filters do not cover.
    fn mount(self, prefix: &str, extension: impl Extension<S>) -> Result<Self, BuildError>;
}

impl<S: Clone + Send + Sync + 'static> RouterExt<S> for Router<S> {
    #[track_caller]
    fn mount(self, prefix: &str, extension: impl Extension<S>) -> Result<Self, BuildError> {
        let mut app = App::new();
        app.mount(prefix, extension);
        // `merge` keeps the default fallback of its argument, and the host's may have layers.
        Ok(app.build()?.merge(self))
    }
}

mod sealed {
    pub trait Sealed {}
    impl<S> Sealed for axum::Router<S> {}
}
