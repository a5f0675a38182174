//! From a builder to an application that has passed its checks.

use std::{fmt, marker::PhantomData, sync::Arc};

use axum::Router;

use super::{doors, hooks::OnComplete, paths, report};
#[cfg(feature = "tasks")]
use crate::tasks::{self, Tasks};
use crate::{
    base::{BuildError, Problem},
    build::{Built, Hook, build},
    declare::{App, item::Block},
    site::RouteTable,
    urls::Urls,
};

/// An application that has passed its checks.
///
/// ```
/// use axum_mount::{prelude::*, testing::Client};
///
/// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let mut app: App = App::new();
/// app.get("/about", async || "about us").name("about");
///
/// let app = app.resolve()?;
/// assert!(app.warnings().is_empty());
/// assert_eq!(app.routes().iter().count(), 1);
/// assert_eq!(app.urls().url("about")?, "/about");
/// assert_eq!(Client::new(app.into_router()).get("/about").await.text(), "about us");
/// # Ok(()) }
/// ```
pub struct Resolved<S = ()> {
    table: RouteTable,
    #[cfg(feature = "tasks")]
    has_started_tasks: bool,
    state: PhantomData<fn() -> S>,
}

impl<S: Clone + Send + Sync + 'static> App<S> {
    /// Checks the whole application and returns it as an ordinary router.
    ///
    /// The router has a fallback only if the root scope, or a mount at `/`, has a not-found handler
    /// or is a plain router or service.
    ///
    /// `build` cannot see the routes of an outer router into which the result is merged. On the
    /// same path, the outer router's handlers win. [`Router::merge`] panics if both routers have a
    /// fallback. It also panics if the outer router has a path that consists of one of the
    /// application's prefixes and then only captures (`/blog/{id}` with a mount at `/blog`).
    /// Declare such a route on the `App` instead.
    ///
    /// ```
    /// use axum::{Router, routing::get};
    /// use axum_mount::{prelude::*, testing::Client};
    ///
    /// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// let mut app: App = App::new();
    /// app.get("/about", async || "about");
    ///
    /// let router = Router::new().route("/", get(async || "home")).merge(app.build()?);
    /// assert_eq!(Client::new(router).get("/about").await.text(), "about");
    /// # Ok(()) }
    /// ```
    pub fn build(self) -> Result<Router<S>, BuildError> {
        let table = resolve(&self.into_block(), Wanted::Router)?;
        Ok(doors::router(table.site(), paths::alone(table.site())))
    }

    /// Like [`build`](Self::build), but also gives the route table, URLs for use outside any
    /// request, and a way to start the background tasks.
    ///
    /// See [`Resolved`] for an example.
    pub fn resolve(self) -> Result<Resolved<S>, BuildError> {
        Ok(Resolved {
            table: resolve(&self.into_block(), Wanted::Everything)?,
            #[cfg(feature = "tasks")]
            has_started_tasks: false,
            state: PhantomData,
        })
    }
}

impl<S: Clone + Send + Sync + 'static> Resolved<S> {
    /// The route table.
    pub fn routes(&self) -> RouteTable {
        self.table.clone()
    }

    /// The warnings and advice, such as problems in templates and unused configuration. Each has
    /// been logged as a warning. [`App::deny_warnings`] and [`App::deny_advice`] make them errors.
    pub fn warnings(&self) -> &[Problem] {
        self.table.warnings()
    }

    /// A `Urls` that resolves targets from the root scope, for code that runs outside any request.
    pub fn urls(&self) -> Urls {
        self.table.root_scope().urls()
    }

    /// Spawns every background task on the current Tokio runtime. See [`Tasks`] for an example.
    ///
    /// Pass the same `state` that you give to the router. A second call starts nothing.
    ///
    /// # Panics
    ///
    /// If there is a task to start, and no runtime.
    #[cfg(feature = "tasks")]
    pub fn start_tasks(&mut self, state: S) -> Tasks {
        let is_first = !std::mem::replace(&mut self.has_started_tasks, true);
        Tasks::start(&self.table, is_first.then_some(&state))
    }

    /// The router, as [`App::build`] returns it.
    pub fn into_router(self) -> Router<S> {
        #[cfg(feature = "tasks")]
        if !self.has_started_tasks {
            tasks::never_started(&self.table).for_each(|problem| tracing::warn!("{problem}"));
        }
        doors::router(self.table.site(), paths::alone(self.table.site()))
    }
}

/// What the caller takes from the application.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Router,
    Everything,
}

#[cfg_attr(not(feature = "tasks"), expect(unused_mut, unused_variables, reason = "for tasks only"))]
pub(super) fn resolve(root: &Block, wanted: Wanted) -> Result<RouteTable, BuildError> {
    let Built { site, mut problems, hooks } = build(root);
    let table = RouteTable::new(&Arc::new(site));
    #[cfg(feature = "tasks")]
    if wanted == Wanted::Router {
        problems.extend(tasks::never_started(&table));
    }
    report::check(&table, problems, &hooks)?;
    for Hook { value, place } in &hooks {
        if let Some(OnComplete(hook)) = value.downcast_ref() {
            hook(&table, &Urls::outside_request(table.site().clone(), place.scope));
        }
    }
    Ok(table)
}

impl<S> AsRef<RouteTable> for Resolved<S> {
    fn as_ref(&self) -> &RouteTable {
        &self.table
    }
}

impl<S> fmt::Debug for Resolved<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Resolved").finish_non_exhaustive()
    }
}
