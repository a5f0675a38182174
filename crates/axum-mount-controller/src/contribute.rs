//! The methods by which a scope gives something to the whole application.

use axum_mount_core::{Problem, RouteTable, internal::Item};

use crate::{Configure, MenuEntry, menu};

/// Declares notes, checks, menu entries and tasks on an `App`, a controller or a single route.
///
/// Settings flow down to the scopes below. These flow up, to whoever reads them. The trait is not in
/// the prelude, so import it where you need it.
pub trait Contribute: Configure {
    /// Attaches a value of any type to this route or scope, for an add-on or the host to read.
    ///
    /// [`Scope::notes`](axum_mount_core::Scope::notes) gives the notes that cover a scope. [`RouteTable::notes`]
    /// gives those of the whole application, which is how a module contributes something to its host.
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

    /// Has `build` call `check` with the whole application, and add the [`Problem`]s that it returns
    /// to its report. [`Problem`] has an example.
    ///
    /// A problem with no place of its own is placed at this call. A function that holds no data runs
    /// once however often it is declared, so each of an add-on's declarations can bring it along.
    #[track_caller]
    fn check(self, check: impl Fn(&RouteTable) -> Vec<Problem> + Send + Sync + 'static) -> Self {
        self.declare(Item::check(check))
    }

    /// Adds an entry to the [`Menu`](crate::Menu). `build` fails if no route has its target's name or type.
    #[track_caller]
    fn menu_entry(self, entry: MenuEntry<Self::State>) -> Self {
        self.declare(entry.into_item()).check(menu::check)
    }

    /// Changes each [menu entry](MenuEntry) of this scope and of those below it: to hide, relabel or
    /// reorder it, or to give it a condition. The outermost edit is applied last.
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
    /// It is an async function of this scope's `Setting`s, `Helper`s, `State` and `Urls`, and of
    /// the [`Shutdown`](axum_mount_core::Shutdown) signal. It returns `()` or a `Result`.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use axum_mount::{Contribute, Shutdown, prelude::*};
    ///
    /// struct Interval(Duration);
    ///
    /// async fn clean_up(Setting(interval): Setting<Interval>, shutdown: Shutdown) {
    ///     while tokio::time::timeout(interval.0, shutdown.wait()).await.is_err() {
    ///         println!("deleting old drafts");
    ///     }
    /// }
    ///
    /// fn blog(app: &mut App) {
    ///     app.set_default(Interval(Duration::from_secs(60))).task("clean up", clean_up);
    /// }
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
