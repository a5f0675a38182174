//! Settings from TOML files and environment variables.
//!
//! `read` turns a source into entries, and `sections` picks the entries for one scope. `node` merges
//! them while `de` passes them to serde. `fit` handles types that do not tell serde their fields.
//! `explain` reports a value that the type rejects, and `unread` warns about a value that no type reads.

mod de;
mod de_error;
mod entry;
mod explain;
mod fit;
mod names;
mod node;
mod read;
mod scalar;
mod sections;
mod trial;
mod unread;

use std::{
    any::TypeId,
    collections::HashMap,
    fmt,
    path::Path,
    sync::{Arc, Mutex, PoisonError, Weak},
};

use axum_mount_core::Problem;
use axum_mount_core::internal::{Item, Precedence, Resolver, Rule, Unresolved, short_type_name};
use serde::de::DeserializeOwned;

use self::{
    entry::Entry,
    sections::{Rank, Target},
    trial::Reader,
    unread::{Load, Shared},
};
use crate::{Environment, Setting, environment};

/// The files and environment variables for [`load_settings`](crate::Configure::load_settings).
///
/// Each source is read once, when it is added. `build` reports its problems. A problem names the file
/// and the key, but never a value.
///
/// ```toml
/// per_page = 10              # every scope, in every environment
///
/// [development]
/// per_page = 2
///
/// [mount.news]               # the scope named `news`, and those inside it
/// title = "News"
///
/// [production.mount.news]
/// per_page = 3
/// ```
///
/// ```
/// # use axum_mount::{prelude::*, testing::Client};
/// use axum_mount::Config;
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// #[derive(serde::Deserialize)]
/// struct Listing {
///     per_page: u32,
/// }
///
/// // In production, call `.env("APP")` instead of `.variables(..)`.
/// let config = Config::new().optional_file("app.toml").variables("APP", [("APP_PER_PAGE", "5")]);
/// let mut app: App = App::new();
/// app.load_settings::<Listing>(&config);
/// app.get("/", async |listing: Setting<Listing>| listing.per_page.to_string());
///
/// assert_eq!(Client::new(app.build()?).get("/").await.text(), "5");
/// # Ok(()) }
/// ```
///
/// Within a source, a mount's section overrides the environment's section, which overrides the shared
/// keys. A later source overrides an earlier source, and tables merge key by key.
///
/// The build fails if a section names an unknown scope, or looks like a misspelt environment, such as
/// `[prod]`. A key or a variable that no loaded type reads is a
/// [warning](axum_mount_core::Resolved::warnings).
#[derive(Clone, Default)]
#[must_use]
pub struct Config {
    sources: Vec<Result<Arc<[Entry]>, Problem>>,
    /// Most scopes get the same entries, and so can share one value.
    loaded: Arc<Mutex<HashMap<Input, Weak<Shared>>>>,
}

/// The cache key: the settings type, and for each entry its address, its rank and the number of keys in
/// its section's name.
type Input = (TypeId, Vec<(usize, Rank, usize)>);

impl Config {
    /// Creates a `Config` with no sources.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a TOML file, in UTF-8, or in UTF-16 with a byte-order mark. The build fails if the file
    /// cannot be read.
    ///
    /// ```
    /// # use axum_mount::prelude::*;
    /// use axum_mount::Config;
    ///
    /// #[derive(serde::Deserialize)]
    /// struct Listing {}
    ///
    /// let mut app: App = App::new();
    /// app.load_settings::<Listing>(&Config::new().file("missing.toml"));
    ///
    /// assert!(app.build().unwrap_err().to_string().contains("cannot read missing.toml"));
    /// ```
    pub fn file(self, path: impl AsRef<Path>) -> Self {
        self.with(read::file(path.as_ref()))
    }

    /// Adds a TOML file if it exists.
    pub fn optional_file(self, path: impl AsRef<Path>) -> Self {
        if path.as_ref().try_exists().is_ok_and(|exists| !exists) { self } else { self.file(path) }
    }

    /// Adds the environment variables that start with `prefix` and an underscore. Two underscores
    /// separate nested keys: `APP_PER_PAGE`, `APP_DB__POOL`, `APP_MOUNT__NEWS__TITLE`.
    ///
    /// A variable matches its field under any `#[serde(rename_all)]` style. Write a list as `a,b` or
    /// `["a","b"]`. An empty variable sets an `Option` to `None`.
    pub fn env(self, prefix: &str) -> Self {
        self.variables(prefix, std::env::vars_os())
    }

    /// Like [`env`](Self::env), but reads `variables` instead of the process's environment. [`Config`]
    /// has an example.
    pub fn variables<T: AsRef<std::ffi::OsStr>>(
        self,
        prefix: &str,
        variables: impl IntoIterator<Item = (T, T)>,
    ) -> Self {
        self.with(read::variables(prefix, variables))
    }

    fn with(mut self, source: Result<Vec<Entry>, Problem>) -> Self {
        self.sources.push(source.map(Arc::from));
        Self { loaded: Arc::default(), ..self }
    }

    pub(crate) fn rule<T: DeserializeOwned + Send + Sync + 'static>(&self) -> Item {
        let config = self.clone();
        let rule = Rule::new(Precedence::Set, move |resolver, _| {
            config.load::<T>(resolver).map(Setting).inspect_err(|_| resolver.note(Load::Failed))
        });
        Item::Rule(rule.volatile())
    }

    pub(crate) fn check(&self) -> Item {
        let config = self.clone();
        Item::check(move |table| {
            let sections = sections::Known::in_application(table);
            let (mut problems, mut entries) = (Vec::new(), Vec::new());
            for entry in config.sources.iter().flatten().flat_map(|source| &**source) {
                match sections::mistake(entry, &sections.scopes, &sections.environments) {
                    Some(problem) => problems.push(problem),
                    None => entries.push(entry),
                }
            }
            problems.extend(unread::warnings(&entries, table, &sections));
            problems
        })
    }

    fn load<T: DeserializeOwned + Send + Sync + 'static>(
        &self,
        resolver: &mut Resolver<'_>,
    ) -> Result<Arc<T>, Unresolved> {
        let environment = **resolver.get::<Setting<Environment>>()?;
        let environments = &environment::known_with(resolver, environment)?;
        let sources = self.sources.iter().map(|source| source.as_deref().map_err(Problem::clone));
        let sources = sources.collect::<Result<Vec<_>, _>>().map_err(Unresolved::Invalid)?;

        let reader = Reader::of::<T>();
        let (namespace, fields) = (resolver.namespace(), &reader.fields(&[]));
        let mut slots = Target { namespace, environment, environments, fields }.slots(&sources);
        let input =
            slots.iter().map(|slot| (std::ptr::from_ref(slot.entry).addr(), slot.rank, slot.start));
        let input = (TypeId::of::<T>(), input.collect());
        let loaded = || self.loaded.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = loaded().get(&input).and_then(Weak::upgrade);
        let shared = match earlier {
            Some(shared) => shared,
            None => {
                let value = fit::fit(reader, &mut slots).result.map_err(|error| {
                    Unresolved::Invalid(explain::explain(
                        (short_type_name::<T>(), reader),
                        &slots,
                        &error,
                    ))
                })?;
                let used = fit::used(&slots);
                let keys = used.iter().map(|slot| slot.keys.clone()).collect();
                let used = used.iter().map(|slot| slot.entry.id()).collect();
                let shared = Arc::new(Shared { value, reader, used, keys });
                loaded().insert(input, Arc::downgrade(&shared));
                shared
            }
        };
        resolver.note(Load::Done(shared.clone(), environment));
        Ok(shared.value.clone().downcast().expect("the reader makes a `T`"))
    }
}

/// Shows no values, as some may be secrets.
impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Config").finish_non_exhaustive()
    }
}
