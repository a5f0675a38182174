//! Adding one extension to an existing router.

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
/// other, belong in one [`App`]. A clash with the router's own routes, as [`App::build`]
/// describes it, is an error here too.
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
        // `merge` keeps the default fallback of its argument, and the host's may have layers.
        Ok(doors::router(site, paths).merge(self))
    }
}

mod sealed {
    pub trait Sealed {}
    impl<S> Sealed for axum::Router<S> {}
}
