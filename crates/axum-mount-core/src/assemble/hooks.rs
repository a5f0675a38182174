//! What a module runs once the application is complete: its checks, and then its hooks.

use std::{any::TypeId, sync::Arc};

use crate::{
    base::Problem,
    declare::{App, Declare, item::Item},
    site::RouteTable,
    urls::Urls,
};

pub(super) struct Check {
    pub(super) run: Box<CheckFn>,
    /// Set for a function that holds no data. It runs once, however often it is declared.
    pub(super) function: Option<TypeId>,
}

type CheckFn = dyn Fn(&RouteTable) -> Vec<Problem> + Send + Sync;

/// What [`check_every_app!`](crate::check_every_app) links: a name to sort by, and the check.
pub(super) type LinkedCheck = (&'static str, fn(&RouteTable) -> Vec<Problem>);

pub(super) struct OnComplete(pub(super) Box<OnCompleteFn>);

type OnCompleteFn = dyn Fn(&RouteTable, &Urls) + Send + Sync;

/// Runs a check on every application that the program builds, with no call on any `App`.
///
/// Prefer `Contribute::check`, which an add-on's method can call. Use this macro if users call no
/// method of the add-on, as with a derive. The check runs if its crate is linked into the program.
///
/// ```
/// use axum_mount::{Problem, RouteTable, check_every_app, prelude::*};
///
/// fn has_routes(table: &RouteTable) -> Vec<Problem> {
///     let is_empty = table.iter().next().is_none();
///     Vec::from_iter(is_empty.then(|| Problem::advice("the application has no routes")))
/// }
/// check_every_app!(has_routes);
///
/// assert_eq!(App::<()>::new().resolve()?.warnings().len(), 1);
/// # Ok::<(), axum_mount::BuildError>(())
/// ```
#[macro_export]
macro_rules! check_every_app {
    ($check:path) => {
        $crate::internal::linked::link!((
            ::core::concat!(::core::module_path!(), "::", ::core::stringify!($check)),
            $check as fn(&$crate::RouteTable) -> ::std::vec::Vec<$crate::Problem>,
        ));
    };
}

impl Item {
    #[doc(hidden)]
    pub fn check<F: Fn(&RouteTable) -> Vec<Problem> + Send + Sync + 'static>(check: F) -> Self {
        let function = (size_of::<F>() == 0).then(TypeId::of::<F>);
        Self::Hook(Arc::new(Check { run: Box::new(check), function }))
    }
}

impl<S: Clone + Send + Sync + 'static> App<S> {
    /// Calls `hook` once the whole application has passed its checks, with the route table and
    /// with URLs as this scope sees them.
    ///
    /// ```
    /// use std::sync::mpsc;
    /// use axum_mount::prelude::*;
    ///
    /// let (sender, receiver) = mpsc::channel();
    /// let mut app: App = App::new();
    /// app.group("/hooks", |hooks| {
    ///     hooks.post("/paid", async || "thanks").name("paid");
    ///     hooks.on_complete(move |_, urls| _ = sender.send(urls.url("paid")));
    /// });
    ///
    /// let _router = app.build()?;
    /// assert_eq!(receiver.try_recv()??, "/hooks/paid");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    pub fn on_complete(
        &mut self,
        hook: impl Fn(&RouteTable, &Urls) + Send + Sync + 'static,
    ) -> &mut Self {
        self.declare(Item::Hook(Arc::new(OnComplete(Box::new(hook)))))
    }
}
