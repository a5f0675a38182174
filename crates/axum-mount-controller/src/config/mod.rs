//! Settings from TOML files and environment variables.
//!
//! A source is `read` into entries, and `sections` picks those for one scope. `node` merges them as
//! `de` hands them to serde, and `fit` steps in where a type does not say what it wants. What is
//! left over is for `explain`, if it is refused, or for `unread`.

mod de;
mod entry;
mod explain;
mod fit;
mod names;
mod node;
mod read;
mod refusal;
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

/// The sources for [`load_settings`](crate::Configure::load_settings). Each is read once, when it is
/// added, and `build` reports what is wrong with it, naming the file and the key but never a value.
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
/// use axum_mount::{Config, prelude::*};
///
/// #[derive(Default, serde::Deserialize)]
/// #[serde(default)]
/// struct Listing {
///     per_page: u32,
///     title: String,
/// }
///
/// let config = Config::new().optional_file("app.toml").env("APP");
/// let mut app: App = App::new();
/// app.load_settings::<Listing>(&config);
/// ```
///
/// Within a source, a mount's section beats the environment's, which beats the shared keys. A later
/// source beats an earlier one, and tables merge key by key. A section for no known scope fails the
/// build, as does one that is nearly an environment's, such as `[prod]`. A key or a variable that no
/// loaded type reads is a [warning](axum_mount_core::Resolved::warnings).
#[derive(Clone, Default)]
#[must_use]
pub struct Config {
    sources: Vec<Result<Arc<[Entry]>, Problem>>,
    /// Most scopes get the same entries, and so can share one value.
    loaded: Arc<Mutex<HashMap<Input, Weak<Shared>>>>,
}

/// A type, and each entry that it is given: its address, its rank and the length of its section's name.
type Input = (TypeId, Vec<(usize, Rank, usize)>);

impl Config {
    /// No sources yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a TOML file, in UTF-8, or in UTF-16 with a byte-order mark.
    pub fn file(self, path: impl AsRef<Path>) -> Self {
        self.with(read::file(path.as_ref()))
    }

    /// Adds a TOML file if it exists.
    pub fn optional_file(self, path: impl AsRef<Path>) -> Self {
        if path.as_ref().try_exists().is_ok_and(|exists| !exists) { self } else { self.file(path) }
    }

    /// Adds the environment variables that start with `prefix` and an underscore. Two underscores
    /// go down a level: `APP_PER_PAGE`, `APP_DB__POOL`, `APP_MOUNT__NEWS__TITLE`.
    ///
    /// A name finds its field whatever `rename_all` has made of that. A list is `a,b` or
    /// `["a","b"]`, and an empty variable makes an `Option` `None`.
    pub fn env(self, prefix: &str) -> Self {
        self.variables(prefix, std::env::vars_os())
    }

    /// Like [`env`](Self::env), with these variables in place of the process's.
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
                let value = fit::fit(reader, &mut slots).result.map_err(|refusal| {
                    Unresolved::Invalid(explain::explain(
                        (short_type_name::<T>(), reader),
                        &slots,
                        &refusal,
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
