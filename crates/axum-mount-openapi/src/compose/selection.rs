//! Which operations a document has.

use axum_mount_core::{RequiredVersion, Scope};

use crate::catalog::{Catalog, Contribution, Entry, hidden_by};
use crate::view::ScopeExt;

#[derive(Clone)]
pub(crate) struct Selection<'a> {
    /// Never empty. Several scopes have one name where a version is declared in parts, or lies
    /// below an optional prefix.
    scopes: Vec<Scope<'a>>,
    version: Option<&'a str>,
    /// Scopes that are left out, unless one of `scopes` lies within them.
    apart: Vec<Scope<'a>>,
}

/// The scopes called `name`. The name is looked up relative to `from`, and then to each scope above.
pub(crate) fn scopes_named<'a>(from: Scope<'a>, name: &str) -> Option<Selection<'a>> {
    from.ancestors().find_map(|above| {
        let name = Some(above.qualify(name));
        let mut scopes = Vec::from_iter(
            from.all_scopes().filter(|it| it.name() == name && !it.is_unversioned_form()),
        );
        // If a version has both hidden and visible parts, select only the visible parts.
        if scopes.iter().any(|&scope| hidden_by(scope).is_none()) {
            scopes.retain(|&scope| hidden_by(scope).is_none());
        }
        (!scopes.is_empty()).then_some(Selection { scopes, version: None, apart: Vec::new() })
    })
}

impl<'a> Selection<'a> {
    pub(crate) fn of(scope: Scope<'a>) -> Self {
        Self { scopes: vec![scope], version: None, apart: Vec::new() }
    }

    pub(crate) fn in_version(&self, version: Option<&'a str>) -> Self {
        Self { version, ..self.clone() }
    }

    pub(crate) fn without(self, apart: &[Scope<'a>]) -> Self {
        Self { apart: apart.into(), ..self }
    }

    pub(crate) fn version(&self) -> Option<&'a str> {
        self.version
    }

    pub(crate) fn scopes(&self) -> &[Scope<'a>] {
        &self.scopes
    }

    /// Whether `scope` is within a selected scope, with no hidden scope in between.
    pub(crate) fn shows(&self, scope: Scope<'a>) -> bool {
        self.scopes.iter().any(|&subject| {
            scope.is_within(subject)
                && hidden_by(scope).is_none_or(|hidden| subject.is_within(hidden))
                && (subject.is_unversioned_form() || !scope.is_unversioned_form())
        })
    }

    /// The versions that need a document each, in their declared order.
    pub(crate) fn versions(&self, catalog: &Catalog<'a>) -> Vec<&'a str> {
        let mut names = Vec::new();
        for version in self.offered(catalog) {
            if !names.contains(&version.name) {
                names.push(version.name);
            }
        }
        names
    }

    /// One version for each way of versioning (`VersionedBy`): the selected version, or else the
    /// default, or else the last.
    pub(crate) fn chosen(&self, catalog: &Catalog<'a>) -> Vec<RequiredVersion<'a>> {
        let rank =
            |version: RequiredVersion<'_>| (Some(version.name) == self.version, version.is_default);
        let mut chosen: Vec<RequiredVersion<'a>> = Vec::new();
        for version in self.offered(catalog) {
            match chosen.iter_mut().find(|best| best.by == version.by) {
                Some(best) if rank(version) >= rank(*best) => *best = version,
                Some(_) => {}
                None => chosen.push(version),
            }
        }
        chosen
    }

    pub(super) fn entries<'c>(&self, catalog: &'c Catalog<'a>) -> Vec<&'c Entry<'a>> {
        let has = self.has(catalog);
        catalog.entries.iter().filter(|entry| has(entry.scope)).collect()
    }

    /// The merged documents of the selected scopes.
    pub(super) fn documents<'c>(&self, catalog: &'c Catalog<'a>) -> Vec<&'c Contribution<'a>> {
        let has = self.has(catalog);
        catalog.documents.iter().map(|source| &**source).filter(|it| has(it.scope)).collect()
    }

    /// Tells whether a scope is shown, and belongs to no version but the chosen ones.
    fn has(&self, catalog: &Catalog<'a>) -> impl Fn(Scope<'a>) -> bool {
        let chosen = self.chosen(catalog);
        move |scope| {
            let is_chosen = |version: RequiredVersion<'_>| {
                chosen.iter().any(|it| (it.by, it.name) == (version.by, version.name))
            };
            let is_apart = |&apart: &Scope<'a>| {
                scope.is_within(apart) && !self.scopes.iter().any(|it| it.is_within(apart))
            };
            self.shows(scope)
                && !self.apart.iter().any(is_apart)
                && scope.required_versions().all(is_chosen)
        }
    }

    fn offered(&self, catalog: &Catalog<'a>) -> Vec<RequiredVersion<'a>> {
        let entries = catalog.entries.iter().filter(|entry| self.shows(entry.scope));
        let mut offered = Vec::new();
        for version in entries.flat_map(|entry| entry.scope.required_versions()) {
            if !offered.contains(&version) {
                offered.push(version);
            }
        }
        offered.sort_by_key(|version| version.position);
        offered
    }
}
