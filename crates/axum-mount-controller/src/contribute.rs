//! The methods by which a scope gives something to the whole application.

use axum_mount_core::{Problem, RouteTable, internal::Item};

use crate::{Configure, MenuEntry, menu};

/// Declares notes, checks, menu entries and tasks on an `App`, a controller or a single route.
///
/// Settings are inherited by the scopes below. These declarations go the other way: the whole
/// application can read them. The trait is not in the prelude, so import it where you need it.
pub trait Contribute: Configure {
    /// Attaches a value of any type to this route or scope, for an add-on or the host to read.
    ///
    /// [`Scope::notes`](axum_mount_core::Scope::notes) gives the notes that cover a scope.
    /// [`RouteTable::notes`] gives those of the whole application, which is how a module contributes
    /// something to its host.
    ///
    /// ```
    /// use axum_mount::{Contribute, prelude::*};
    ///
    /// struct Owner(&'static str);
    ///
    /// let mut app: App = App::new();
    /// app.get("/invoices", async || "invoices").name("invoices").note(Owner("billing team"));
    ///
    /// let table = app.resolve()?.routes();
    /// let owner = table.find("invoices").unwrap().scope().notes::<Owner>().next();
    /// assert_eq!(owner.unwrap().value.0, "billing team");
    /// # Ok::<(), axum_mount::BuildError>(())
    /// ```
    #[track_caller]
    fn note<T: Send + Sync + 'static>(self, note: T) -> Self {
        self.declare(Item::note(note))
    }

    /// Makes `build` call `check` with the route table of the whole application. The [`Problem`]s that
    /// `check` returns are added to the build's report.
    ///
    /// A problem with no location gets the location of this call. A function that captures no data runs
    /// only once, however often it is declared. So an add-on can declare its check in each of its
    /// methods.
    ///
    /// ```
    /// # use axum_mount::prelude::*;
    /// use axum_mount::{Contribute, Problem, RouteTable};
    ///
    /// fn routes_have_names(table: &RouteTable) -> Vec<Problem> {
    ///     let unnamed = table.iter().filter(|route| route.name.is_none());
    ///     unnamed.map(|route| Problem::error(format!("{} has no name", route.path))).collect()
    /// }
    ///
    /// let mut app: App = App::new();
    /// app.check(routes_have_names).get("/about", async || "about");
    ///
    /// assert_eq!(app.build().unwrap_err().problems()[0].message(), "/about has no name");
    /// ```
    #[track_caller]
    fn check(self, check: impl Fn(&RouteTable) -> Vec<Problem> + Send + Sync + 'static) -> Self {
        self.declare(Item::check(check))
    }

    /// Adds an entry to the [`Menu`](crate::Menu). `build` fails if no route has its target's name or
    /// type. [`MenuEntry`] has an example.
    #[track_caller]
    fn menu_entry(self, entry: MenuEntry<Self::State>) -> Self {
        self.declare(entry.into_item()).check(menu::check)
    }

    /// Changes each [menu entry](MenuEntry) of this scope and of the scopes below. Use it to hide,
    /// relabel or reorder entries, or to add a condition. The outermost edit is applied last.
    /// [`MenuEntry`] has an example.
    #[track_caller]
    fn edit_menu(
        self,
        edit: impl Fn(MenuEntry<Self::State>) -> MenuEntry<Self::State> + Send + Sync + 'static,
    ) -> Self {
        self.declare(MenuEntry::edit(edit))
    }

    /// Declares a background task, which runs once for each mount of its module when the host
    /// [starts the tasks](axum_mount_core::Tasks).
    ///
    /// The task is an async function. It can take this scope's `Setting`, `Helper`, `State` and `Urls`,
    /// and the [`Shutdown`](axum_mount_core::Shutdown) signal. It returns `()` or a `Result`.
    ///
    /// ```
    /// # use axum_mount::prelude::*;
    /// use axum_mount::{Contribute, Shutdown};
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), axum_mount::BuildError> {
    /// async fn flush(shutdown: Shutdown) -> Result<(), Error> {
    ///     shutdown.wait().await;
    ///     Err(Error::other("the disk is full"))
    /// }
    ///
    /// let mut app: App = App::new();
    /// app.task("flush", flush);
    ///
    /// let mut app = app.resolve()?;
    /// let tasks = app.start_tasks(());
    /// let failures = tasks.stop().await;
    /// assert_eq!(failures.len(), 1);
    /// # Ok(()) }
    /// ```
    #[cfg(feature = "tasks")]
    #[track_caller]
    fn task<T: crate::task::TaskArgument<Self::State>>(
        self,
        name: &str,
        task: impl crate::function::Function<T, Output: crate::task::TaskOutcome>,
    ) -> Self {
        self.declare(crate::task::item::<Self::State, T>(name, task))
            .declare(crate::configure::needs::<T>())
    }
}

impl<C: Configure> Contribute for C {}
