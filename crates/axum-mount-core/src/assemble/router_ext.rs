//! Adding one module to an existing router.

use axum::Router;

use super::{
    doors, paths,
    resolved::{Wanted, resolve},
};
use crate::{
    axum_compat::Listing,
    base::{BuildError, Problem},
    declare::{App, Extension},
};

/// Adds one module to an existing [`Router`], in one statement.
///
/// ```
/// use axum::{Router, routing::get};
/// use axum_mount::{prelude::*, testing::Client};
///
/// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// fn status(app: &mut App) {
///     app.get("/", async || "up");
/// }
///
/// let router = Router::new().route("/", get(async || "home")).mount("/status", status)?;
/// assert_eq!(Client::new(router).get("/status").await.text(), "up");
/// # Ok(()) }
/// ```
///
/// Each call builds a separate application. Modules that share settings, or link to each other,
/// belong in one [`App`]. A clash with the router's own routes, as [`App::build`] describes it, is
/// an error here too.
pub trait RouterExt<S>: sealed::Sealed + Sized {
    /// Mounts `extension` under `prefix`, as [`App::mount`] does. With `"/"`, the module's routes
    /// are added beside the router's routes. The module's filters do not cover the router's routes.
    fn mount(self, prefix: &str, extension: impl Extension<S>) -> Result<Self, BuildError>;
}

impl<S: Clone + Send + Sync + 'static> RouterExt<S> for Router<S> {
    #[track_caller]
    fn mount(self, prefix: &str, extension: impl Extension<S>) -> Result<Self, BuildError> {
        let mut app = App::new();
        app.mount(prefix, extension);
        let table = resolve(&app.into_block(), Wanted::Router)?;
        let site = table.site();
        let paths = match Listing::read(&self) {
            Some(host) => paths::beside(site, &host),
            None => Ok(paths::alone(site)),
        };
        let paths = paths.map_err(|clash| {
            let what = format!("the mount at {prefix} clashes with the router: {clash}");
            let problem = Problem::error(what).at(table.root_scope().place());
            BuildError::new(vec![problem.with_help(
                "move the router's route or fallback into the extension, or use another prefix",
            )])
        })?;
        // `merge` keeps its argument's default fallback. Pass `self` there, as its fallback may
        // have layers.
        Ok(doors::router(site, paths).merge(self))
    }
}

mod sealed {
    pub trait Sealed {}
    impl<S> Sealed for axum::Router<S> {}
}
