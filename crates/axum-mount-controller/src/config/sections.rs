//! Selects the entries that apply to a scope, and reports sections that can never apply.
//!
//! The section of the scope `api.v1` is `[mount."api.v1"]` or `[mount.api.v1]`. An environment's name
//! can come first or last. If the type has a field `v1`, then `[mount.api.v1]` is that field and not a
//! scope.

use std::{collections::HashSet, hash::Hash, sync::Arc};

use axum_mount_core::Environment;
use axum_mount_core::{Problem, RouteTable, Scope, internal::Environments};

use super::{entry::Entry, names, node::Slot};

pub(super) const MOUNTS: &str = "mount";

/// Of two values for one key, the one with the greater rank counts.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Rank {
    source: usize,
    scope_depth: usize,
    is_for_environment: bool,
    /// Whether the scope's name is written as one key, and no environment follows it.
    is_plain: bool,
}

/// The names that a section can have anywhere in an application.
pub(super) struct Known {
    pub(super) scopes: Vec<String>,
    pub(super) environments: Vec<Environment>,
}

impl Known {
    pub(super) fn in_application(table: &RouteTable) -> Self {
        let all = || table.root_scope().descendants();
        let further =
            all().filter_map(Scope::value::<Environments>).flat_map(|known| known.0.clone());
        Self {
            scopes: distinct(all().filter_map(Scope::name)),
            environments: distinct(Environments::USUAL.into_iter().chain(further)),
        }
    }
}

fn distinct<T: Clone + Eq + Hash>(all: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = HashSet::new();
    all.filter(|item| seen.insert(item.clone())).collect()
}

/// A scope for which a type is loaded.
pub(super) struct Target<'a> {
    pub(super) namespace: &'a [Arc<str>],
    pub(super) environment: Environment,
    pub(super) environments: &'a [Environment],
    pub(super) fields: &'a [&'static str],
}

impl Entry {
    /// The environment whose section the key at `depth` opens.
    pub(super) fn environment(&self, depth: usize, known: &[Environment]) -> Option<Environment> {
        let key = self.keys.get(depth).filter(|_| self.has_table_at(depth))?;
        let is_meant = |name: &str| name == key || (self.is_loose(depth) && names::same(name, key));
        known.iter().copied().find(|known| is_meant(known.as_str()))
    }

    fn has_mounts_at(&self, depth: usize) -> bool {
        self.has_table_at(depth) && self.keys[depth] == MOUNTS
    }

    /// If the keys from `start` spell the scope's `name`, the index after the last of those keys.
    fn end_of(&self, name: &str, start: usize) -> Option<usize> {
        (start + 1..=self.keys.len()).find(|&end| {
            self.has_table_at(end - 1) && names::same(&self.keys[start..end].join("."), name)
        })
    }

    /// The name of the scope whose section ends at `end`.
    pub(super) fn scope(&self, end: usize) -> Option<String> {
        let mounts = self.keys[..end].iter().position(|key| key == MOUNTS)?;
        Some(self.keys[mounts + 1..end].join("."))
    }
}

impl Target<'_> {
    /// The entries that apply, lowest rank first.
    pub(super) fn slots<'e>(&self, sources: &[&'e [Entry]]) -> Vec<Slot<'e>> {
        let numbered = sources.iter().enumerate();
        let entries = numbered.flat_map(|(source, all)| all.iter().map(move |it| (source, it)));
        let mut slots = Vec::from_iter(entries.filter_map(|(source, it)| self.slot(source, it)));
        slots.sort_by_key(|slot| slot.rank);
        slots
    }

    fn slot<'e>(&self, source: usize, entry: &'e Entry) -> Option<Slot<'e>> {
        let mut environment = entry.environment(0, self.environments);
        let mut start = usize::from(environment.is_some());
        let (mut scope_depth, mut is_plain) = (0, true);
        if entry.has_mounts_at(start) {
            let first = start + 1;
            for depth in 1..=self.namespace.len() {
                let Some(end) = entry.end_of(&self.namespace[..depth].join("."), first) else {
                    continue;
                };
                if scope_depth > 0 && names::field(&entry.keys[start], self.fields).is_some() {
                    break;
                }
                (start, scope_depth, is_plain) = (end, depth, end == first + 1);
            }
            if scope_depth == 0 {
                return None;
            }
            if let (None, Some(after)) = (environment, entry.environment(start, self.environments))
            {
                (environment, start, is_plain) = (Some(after), start + 1, false);
            }
        }
        let is_key = start < entry.keys.len()
            && !entry.has_mounts_at(start)
            && entry.environment(start, self.environments).is_none();
        let rank =
            Rank { source, scope_depth, is_for_environment: environment.is_some(), is_plain };
        (is_key && environment.is_none_or(|it| it == self.environment))
            .then(|| Slot::new(entry, rank, start))
    }
}

/// Reports an entry whose section names an unknown scope, or looks like a misspelt environment.
pub(super) fn mistake(entry: &Entry, scopes: &[String], known: &[Environment]) -> Option<Problem> {
    let origin = &entry.origin;
    let start = usize::from(entry.environment(0, known).is_some());
    if entry.has_mounts_at(start) {
        let name = entry.keys.get(start + 1)?;
        // `[mount.api.v1]` also creates the table `mount.api`, even if no scope is named `api`.
        let is_on_the_way = |scope: &String| {
            let so_far = entry.keys[start + 1..].join(".");
            entry.has_table_at(entry.keys.len() - 1)
                && scope.match_indices('.').any(|(end, _)| names::same(&scope[..end], &so_far))
        };
        let is_known =
            scopes.iter().any(|it| entry.end_of(it, start + 1).is_some() || is_on_the_way(it));
        return (!is_known).then(|| {
            Problem::error(format!("{origin}: `{MOUNTS}.{name}` is not the section of any scope"))
                .with_help(format!("the scopes' names are [{}]", scopes.join(", ")))
        });
    }
    let name = entry.keys.first().filter(|_| start == 0 && entry.has_table_at(0))?;
    let meant = meant(name)?;
    Some(
        Problem::error(format!("{origin}: `{name}` looks like a slip for the section `{meant}`"))
            .with_help(format!("write `{meant}`, or if it is a setting give it another name")),
    )
}

/// The section that `name` is probably a typo for. Any other table may be a setting, so only close
/// matches count. `test` may differ only in case, because many real words are one letter away from it.
fn meant(name: &str) -> Option<&'static str> {
    let lower = name.to_lowercase();
    let near = |section| strsim::damerau_levenshtein(&lower, section) <= 1;
    let meant = match &*lower {
        "test" => "test",
        "mount" | "mounts" => MOUNTS,
        _ if lower == "dev" || near("development") => "development",
        _ if lower == "prod" || near("production") => "production",
        _ => return None,
    };
    (meant != name).then_some(meant)
}
