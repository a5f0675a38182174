//! The `App` builder, and how modules are registered on it.

use std::{
    any::Any,
    fmt::{self, Display},
    marker::PhantomData,
    sync::Arc,
};

use rustc_hash::FxHashSet;

use super::{
    Extension, Files, Identity, Opaque,
    item::{Block, Declaration, Deferred, Item, Registration},
    values::Key,
};
use crate::base::Problem;

/// Differently configured modules of one type may nest, so only a depth limit detects their cycles.
const MAX_DEPTH: usize = 64;

/// A scope under construction: the application itself, a mount or a group.
///
/// `S` is the state that its handlers extract, as in `Router<S>`. Declarations cover the whole
/// scope whatever their order. Problems are collected, and [`build`](Self::build) reports them.
///
/// ```
/// use axum_mount::{prelude::*, testing::Client};
///
/// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// fn blog(app: &mut App) {
///     app.get("/", async |urls: Urls| urls.url("about"));
///     app.get("/about", async || "about").name("about");
/// }
///
/// let mut app = App::new();
/// app.mount("/blog", blog);
/// app.mount("/teams/{team}/blog", blog).name("team");
/// let client = Client::new(app.build()?);
/// assert_eq!(client.get("/blog").await.text(), "/blog/about");
/// assert_eq!(client.get("/teams/acme/blog").await.text(), "/teams/acme/blog/about");
/// # Ok(()) }
/// ```
pub struct App<S = ()> {
    pub(super) block: Block,
    /// The modules whose `register` is running, outermost first.
    ancestry: Vec<(Identity, Option<String>)>,
    registered: FxHashSet<Identity>,
    runaway: bool,
    /// The child scope or route that was returned last. The next declaration moves it into `block`.
    pub(super) open: Option<Box<(Declaration, App<S>)>>,
    state: PhantomData<fn() -> S>,
}

/// Something on which declarations can be made.
pub trait Declare: Sized {
    /// The state that its functions take.
    type State: Clone + Send + Sync + 'static;

    /// The builder that records the declarations.
    #[doc(hidden)]
    fn app(&mut self) -> &mut App<Self::State>;

    /// Records one declaration.
    #[doc(hidden)]
    #[track_caller]
    fn declare(mut self, item: Item) -> Self {
        self.app().push(item);
        self
    }

    /// Serves `files` in a child scope, and returns that scope.
    #[doc(hidden)]
    #[track_caller]
    fn mount_files(&mut self, prefix: &str, files: Arc<dyn Files>) -> &mut App<Self::State> {
        self.app().empty_mount(prefix).declare(Item::Opaque(Opaque::files(files)))
    }

    /// Runs `declare` during `build`, once the scope's value of type `T` is final.
    #[doc(hidden)]
    #[track_caller]
    fn defer<T: 'static>(
        mut self,
        early: bool,
        declare: impl Fn(&mut App<Self::State>, &T) + Send + Sync + 'static,
    ) -> Self {
        let ancestry = self.app().ancestry.clone();
        let declare = Arc::new(move |value: &dyn Any| {
            let mut app = App { ancestry: ancestry.clone(), ..App::default() };
            if let Some(value) = value.downcast_ref() {
                declare(&mut app, value);
            }
            app.into_block()
        });
        self.declare(Item::Deferred(Deferred { key: Key::of::<T>(), early, declare }))
    }
}

impl<S: Clone + Send + Sync + 'static> Declare for &mut App<S> {
    type State = S;

    fn app(&mut self) -> &mut App<S> {
        self
    }
}

impl<S: Clone + Send + Sync + 'static> App<S> {
    /// An empty application.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a module to this scope: its routes, filters, helpers and defaults become the scope's.
    /// To apply its filters to its own routes only, register it in a [`group`](Self::group) with no
    /// prefix.
    ///
    /// A module that is registered twice in one scope applies once; see [`Extension::fingerprint`].
    ///
    /// ```
    /// use axum_mount::prelude::*;
    ///
    /// fn health(app: &mut App) {
    ///     app.get("/health", async || "ok").name("health");
    /// }
    ///
    /// let mut app = App::new();
    /// app.register(health).register(health);
    ///
    /// let table = app.resolve()?.routes();
    /// assert_eq!(table.iter().count(), 1);
    /// assert_eq!(table.find("health").unwrap().path, "/health");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    pub fn register(&mut self, extension: impl Extension<S>) -> &mut Self {
        self.apply(extension, false);
        self
    }

    /// Sets the path prefix that a reverse proxy strips from requests. The prefix is added to every
    /// link and redirect, and changes no route. For the root scope only.
    ///
    /// ```
    /// use axum_mount::{prelude::*, testing::Client};
    ///
    /// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// let mut app: App = App::new();
    /// app.base_path("/shop");
    /// app.get("/cart", async |urls: Urls| urls.url("cart")).name("cart");
    ///
    /// // The proxy forwards `/shop/cart` as `/cart`.
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/cart").await.text(), "/shop/cart");
    /// # Ok(()) }
    /// ```
    #[track_caller]
    pub fn base_path(&mut self, path: &str) -> &mut Self {
        self.declare(Item::BasePath(path.into()))
    }

    /// The scheme and host for [absolute URLs](crate::Urls::absolute), such as
    /// `https://example.org`. For the root scope only.
    ///
    /// See [`Urls::absolute`](crate::Urls::absolute) for an example.
    #[track_caller]
    pub fn origin(&mut self, origin: &str) -> &mut Self {
        self.declare(Item::Origin(origin.into()))
    }

    /// Makes `build` fail with a custom error. `what` says what is wrong, and `help` how to fix it.
    ///
    /// ```
    /// use axum_mount::prelude::*;
    ///
    /// let mut app: App = App::new();
    /// app.fail("the API key is empty", "set `API_KEY`");
    ///
    /// let report = app.build().unwrap_err();
    /// assert_eq!(report.problems()[0].message(), "the API key is empty");
    /// assert_eq!(report.problems()[0].help(), Some("set `API_KEY`"));
    /// ```
    #[track_caller]
    pub fn fail(&mut self, what: impl Display, help: impl Display) -> &mut Self {
        self.declare(Item::Failure(Problem::error(what.to_string()).with_help(help.to_string())))
    }

    #[track_caller]
    pub(super) fn apply<E: Extension<S>>(&mut self, extension: E, mounted: bool) {
        let identity = Identity::of::<E, Self>(&extension, extension.name());
        let fingerprint = extension.fingerprint().or(identity.has_no_data().then(String::new));
        let entry = (identity.clone(), fingerprint.clone());
        self.close();
        if self.runaway {
            return;
        }
        self.runaway = self.ancestry.len() >= MAX_DEPTH;
        // Recursion is endless if an equal instance is being registered in any outer scope, or if
        // an instance of the same module is being registered in this scope.
        let endless = self.runaway || fingerprint.is_some() || self.registered.contains(&identity);
        let start = self.ancestry.iter().rposition(|above| *above == entry).filter(|_| endless);
        if let Some(start) = start.or(self.runaway.then_some(0)) {
            let chain = self.ancestry[start..].iter().map(|(above, _)| &*above.name);
            let chain = chain.chain([&*identity.name]).collect::<Vec<_>>().join(" -> ");
            return self.push(Item::Failure(Problem::error(format!("extensions register each other without end: {chain}")).with_help("register each once from the host, and let the others call `needs_extension`")));
        }
        // Not in a closure, which would hide the user's line from `register`.
        let block = if self.registered.insert(identity.clone()) {
            let outer = std::mem::take(&mut self.block);
            self.ancestry.push(entry);
            extension.register(self);
            self.close();
            self.ancestry.pop();
            Some(std::mem::replace(&mut self.block, outer))
        } else {
            None
        };
        self.push(Item::Registration(Registration { identity, fingerprint, mounted, block }));
    }
}

impl<S> App<S> {
    #[track_caller]
    pub(super) fn push(&mut self, item: Item) {
        self.close();
        self.block.0.push(Declaration::new(item));
    }

    /// Declares a scope or a route, and returns the builder for what it contains.
    #[track_caller]
    pub(super) fn open(&mut self, item: Item) -> &mut (Declaration, Self) {
        self.close();
        let inner = self.descendant();
        self.open.insert(Box::new((Declaration::new(item), inner)))
    }

    pub(super) fn descendant<T>(&self) -> App<T> {
        App { ancestry: self.ancestry.clone(), runaway: self.runaway, ..App::default() }
    }

    /// Returns the declarations of `inner`, a builder that `descendant` made.
    pub(super) fn absorb<T>(&mut self, mut inner: App<T>) -> Block {
        inner.close();
        self.runaway |= inner.runaway;
        inner.block
    }

    fn close(&mut self) {
        let Some(open) = self.open.take() else { return };
        let (mut declaration, inner) = *open;
        match &mut declaration.item {
            Item::Scope(scope) => scope.block = self.absorb(inner),
            Item::Route(route) => route.block = self.absorb(inner),
            _ => {}
        }
        self.block.0.push(declaration);
    }

    pub(crate) fn into_block(mut self) -> Block {
        self.close();
        self.block
    }
}

impl<S> Default for App<S> {
    fn default() -> Self {
        let (block, ancestry, registered, open) = Default::default();
        Self { block, ancestry, registered, runaway: false, open, state: PhantomData }
    }
}

impl<S> Clone for App<S> {
    fn clone(&self) -> Self {
        let (block, registered) = (self.block.clone(), self.registered.clone());
        Self { block, registered, open: self.open.clone(), ..self.descendant() }
    }
}

impl<S> fmt::Debug for App<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("App").finish_non_exhaustive()
    }
}
