//! The [`Extension`] trait, and its implementations for functions and routers.

use std::sync::Arc;

use axum::{Router, routing::MethodRouter};

use super::{App, Opaque, item::Item};
use crate::base::names::short_type_name;

/// A module: a piece of an application, written without knowing where it will be mounted.
///
/// `S` is the host's state. Ask only for the part that you use, through `FromRef`:
///
/// ```
/// use axum::extract::{FromRef, State};
/// use axum_mount::prelude::*;
///
/// #[derive(Clone)]
/// struct Db;
///
/// struct Health;
///
/// impl<S: Clone + Send + Sync + 'static> Extension<S> for Health
/// where
///     Db: FromRef<S>,
/// {
///     fn register(self, app: &mut App<S>) {
///         app.get("/health", async |State(_): State<Db>| "ok").name("health");
///     }
/// }
/// ```
///
/// A function of `&mut App<S>` is a module too, as are a [`Router`] and a [`MethodRouter`]. For a
/// Tower service, use [`App::mount_service`].
///
/// `register` is not async. Connect, migrate or fetch in an async constructor, and move the result
/// into the module: `app.register(Search::connect(url).await?)`.
///
/// # Beside `axum::Extension`
///
/// The prelude is a glob import, so an explicit `use axum::Extension` wins over it. Name the trait
/// by its path in such a file:
///
/// ```
/// use axum::Extension;
/// use axum_mount::prelude::*;
///
/// struct Greeter;
///
/// impl axum_mount::Extension for Greeter {
///     fn register(self, app: &mut App) {
///         app.layer(Extension("hello"));
///         app.get("/", async |Extension(greeting): Extension<&'static str>| greeting);
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an extension for an application whose state is `{S}`",
    note = "implement `axum_mount::Extension`, or pass a `fn(&mut App<{S}>)` or a `Router<{S}>`",
    note = "for a Tower service use `mount_service`; for another state use `with_state`"
)]
pub trait Extension<S = ()>: Sized + 'static {
    /// Declares the module's routes, filters, helpers and defaults on `app`.
    fn register(self, app: &mut App<S>);

    /// The module's name in the route table and in problems. The default is the name of the type.
    /// Values of one type with different names are different modules.
    fn name(&self) -> &str {
        short_type_name::<Self>()
    }

    /// Text that is equal for two instances exactly when they are configured alike. It is never
    /// printed.
    ///
    /// If a module is registered twice in one scope, it applies once when the fingerprints are
    /// equal. Otherwise `build` fails. By default only a zero-sized type has a fingerprint.
    ///
    /// ```
    /// use axum_mount::prelude::*;
    ///
    /// struct Greeting(&'static str);
    ///
    /// impl Extension for Greeting {
    ///     fn register(self, app: &mut App) {
    ///         app.get("/", async move || self.0);
    ///     }
    ///
    ///     fn fingerprint(&self) -> Option<String> {
    ///         Some(self.0.into())
    ///     }
    /// }
    ///
    /// let mut app = App::new();
    /// app.register(Greeting("hello")).register(Greeting("hello"));
    /// assert!(app.clone().build().is_ok());
    /// app.register(Greeting("hi"));
    /// assert!(app.build().is_err());
    /// ```
    fn fingerprint(&self) -> Option<String> {
        (size_of::<Self>() == 0).then(String::new)
    }
}

#[diagnostic::do_not_recommend]
impl<S, F: FnOnce(&mut App<S>) + 'static> Extension<S> for F {
    fn register(self, app: &mut App<S>) {
        self(app);
    }
}

/// The router handles every path of the scope that has no route in the scope. With no prefix at
/// all, it becomes the fallback. Its handlers see only the router's captures, and can read the
/// prefix's captures through [`Captures`](crate::Captures).
impl<S: Clone + Send + Sync + 'static> Extension<S> for Router<S> {
    #[track_caller]
    fn register(self, app: &mut App<S>) {
        app.push(Item::Opaque(Opaque::router(self)));
    }
}

/// The method router answers at the scope's own path.
impl<S: Clone + Send + Sync + 'static> Extension<S> for MethodRouter<S> {
    #[track_caller]
    fn register(self, app: &mut App<S>) {
        app.route("/", self);
    }
}

/// Gives a module its own state, so that it can be mounted in a host with any state.
///
/// The host's filters still get the host's state.
///
/// ```
/// use axum::extract::State;
/// use axum_mount::{prelude::*, testing::Client, with_state};
///
/// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// fn motto(app: &mut App<String>) {
///     app.get("/", async |State(motto): State<String>| motto);
/// }
///
/// let mut app = App::<u32>::new();
/// app.mount("/motto", with_state(motto, "less is more".to_owned()));
/// let client = Client::new(app.build()?.with_state(7));
/// assert_eq!(client.get("/motto").await.text(), "less is more");
/// # Ok(()) }
/// ```
#[track_caller]
pub fn with_state<S, Own, E>(extension: E, state: Own) -> impl Extension<S>
where
    Own: Clone + Send + Sync + 'static,
    E: Extension<Own>,
{
    WithState { extension, state }
}

struct WithState<E, Own> {
    extension: E,
    state: Own,
}

impl<S, Own: Clone + Send + Sync + 'static, E: Extension<Own>> Extension<S> for WithState<E, Own> {
    #[track_caller]
    fn register(self, app: &mut App<S>) {
        let mut inner = app.descendant();
        inner.apply(self.extension, false);
        let block = app.absorb(inner);
        app.push(Item::WithState(Arc::new(self.state), block));
    }

    fn name(&self) -> &str {
        self.extension.name()
    }
}
