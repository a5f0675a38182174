//! Settings from TOML files and environment variables.

mod explain;
mod read;
mod sections;
mod strict;

use std::{fmt, path::Path, sync::Arc};

use ::config::{Map, Value, ValueKind};
use axum_mount_core::internal::{
    Hook, Item, Mistake, Precedence, Rule, Unresolved, environment, short_type_name,
};
use serde::de::DeserializeOwned;

use crate::{Environment, Setting};

type Table = Map<String, Value>;

const MOUNTS: &str = "mount";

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
/// build, as does one that is nearly an environment's, such as `[prod]`.
#[derive(Clone, Default)]
#[must_use]
pub struct Config {
    sources: Vec<Result<Table, Mistake>>,
}

impl Config {
    /// No sources yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a TOML file, in UTF-8, or in UTF-16 with a byte-order mark.
    pub fn file(mut self, path: impl AsRef<Path>) -> Self {
        self.sources.push(read::file(path.as_ref()));
        self
    }

    /// Adds a TOML file if it exists.
    pub fn optional_file(self, path: impl AsRef<Path>) -> Self {
        if path.as_ref().try_exists().is_ok_and(|exists| !exists) { self } else { self.file(path) }
    }

    /// Adds the environment variables that start with `prefix` and an underscore. Two underscores
    /// go down a level: `APP_PER_PAGE`, `APP_DB__POOL`, `APP_MOUNT__NEWS__TITLE`.
    pub fn env(self, prefix: &str) -> Self {
        self.variables(prefix, std::env::vars_os())
    }

    /// Like [`env`](Self::env), with these variables in place of the process's.
    pub fn variables<T: AsRef<std::ffi::OsStr>>(
        mut self,
        prefix: &str,
        variables: impl IntoIterator<Item = (T, T)>,
    ) -> Self {
        self.sources.push(read::variables(prefix, variables));
        self
    }

    pub(crate) fn rule<T: DeserializeOwned + Send + Sync + 'static>(&self) -> Item {
        let config = self.clone();
        let rule = Rule::new(Precedence::Set, move |resolver, _| {
            let environment = **resolver.get::<Setting<Environment>>()?;
            let merged = Value::new(None, config.merged(environment, resolver.namespace())?);
            match strict::deserialize::<T>(&merged) {
                Ok(value) => Ok(Setting(Arc::new(value))),
                Err(error) => Err(Unresolved::Invalid(explain::explain(
                    short_type_name::<T>(),
                    &error,
                    &merged,
                ))),
            }
        });
        Item::Rule(rule.volatile())
    }

    pub(crate) fn check(&self) -> Item {
        let sources = Vec::from_iter(self.sources.iter().flatten().cloned());
        Hook::Check(Box::new(move |routes, _| sections::unread(&sources, routes.root()))).into()
    }

    fn merged(
        &self,
        environment: Environment,
        namespace: &[Arc<str>],
    ) -> Result<Table, Unresolved> {
        let mut merged = Table::new();
        for source in &self.sources {
            let source = source.as_ref().map_err(|error| Unresolved::Invalid(error.clone()))?;
            let general = [Some(source), table(source, environment.as_str())].into_iter().flatten();
            general.clone().for_each(|section| merge(&mut merged, section));
            for name in (1..=namespace.len()).map(|depth| namespace[..depth].join(".")) {
                for mounts in general.clone().filter_map(|section| table(section, MOUNTS)) {
                    let keys = mounts.keys().filter(|key| same_name(key, &name));
                    keys.filter_map(|key| table(mounts, key))
                        .for_each(|section| merge(&mut merged, section));
                }
            }
        }
        let is_section =
            |key: &str| key == MOUNTS || environment::ALL.iter().any(|name| name.as_str() == key);
        merged.retain(|key, value| !(is_section(key) && matches!(value.kind, ValueKind::Table(_))));
        Ok(merged)
    }
}

fn table<'a>(parent: &'a Table, key: &str) -> Option<&'a Table> {
    match &parent.get(key)?.kind {
        ValueKind::Table(table) => Some(table),
        _ => None,
    }
}

fn merge(into: &mut Table, from: &Table) {
    for (key, value) in from {
        match (into.get_mut(key).map(|old| &mut old.kind), &value.kind) {
            (Some(ValueKind::Table(old)), ValueKind::Table(new)) => merge(old, new),
            _ => drop(into.insert(key.clone(), value.clone())),
        }
    }
}

/// A variable's name has no dots, dashes or letter case, so `API_V1` means `api.v1`.
fn same_name(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|name| name.to_lowercase().replace(['.', '-'], "_"));
    a == b
}

/// Shows no values, as some may be secrets.
impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Config").finish_non_exhaustive()
    }
}
