//! A scope, and the way from it to the rest of the application.

use std::sync::Arc;

use axum::http::StatusCode;

use super::{Noted, RouteView, StepView};
use crate::{
    Resolved,
    base::{ScopeId, VersionedBy, Versions, pattern::Pattern},
    declare::item::Catch,
    request::Context,
    serve::RestylePlainErrors,
    site::{Scope, Site, note::Note, qualify},
};

/// The application, a mount, a group, or what was declared on a single route.
#[derive(Clone, Copy)]
pub struct ScopeView<'a> {
    pub(super) site: &'a Site,
    pub(super) id: ScopeId,
}

/// A version that a request must ask for in some other way than by its path.
#[derive(Clone, Copy, PartialEq)]
pub struct VersionView<'a> {
    pub name: &'a str,
    pub by: &'a VersionedBy,
    pub is_default: bool,
    /// Its place in the order in which its scope declares versions.
    pub position: Option<usize>,
}

impl PartialEq for ScopeView<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl<'a> ScopeView<'a> {
    pub(super) fn root(site: &'a Site) -> Self {
        Self { site, id: ScopeId::ROOT }
    }

    pub fn root_of<S>(app: &'a Resolved<S>) -> Self {
        Self::root(&app.site)
    }

    /// That of the route which serves the request.
    pub fn serving(context: &'a Context) -> Self {
        Self { site: context.routing().site(), id: context.routing().plan().scope }
    }

    /// Every scope of the application, each after its parent.
    pub fn all_scopes(self) -> impl Iterator<Item = Self> {
        self.site.scopes.with_ids().map(move |(id, _)| Self { id, ..self })
    }

    /// Every route of the application. Static files are not among them.
    pub fn all_routes(self) -> Vec<RouteView<'a>> {
        RouteView::all(self.site)
    }

    pub fn parent(self) -> Option<Self> {
        self.scope().parent.map(|id| Self { id, ..self })
    }

    /// This scope and those above it, nearest first.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |scope| scope.parent())
    }

    pub fn is_within(self, ancestor: Self) -> bool {
        self.site.is_within(self.id, ancestor.id)
    }

    /// The nearest scope that is a mount; the root counts as one.
    pub fn mount(self) -> Self {
        Self { id: self.site.mount_id(self.id), ..self }
    }

    /// Its own notes of one type, the strongest first.
    pub fn notes<T: 'static>(self) -> impl Iterator<Item = Noted<'a, T>> {
        // A controller that is in force above is not applied again.
        let is_new = move |note: &&Note| {
            let mut above = self.ancestors().skip(1).flat_map(Self::declared_notes);
            above.all(|above| !Arc::ptr_eq(&above.value, &note.value))
        };
        let notes = self.declared_notes().iter().rev().filter(|note| note.value.is::<T>());
        notes.filter(is_new).filter_map(move |note| Noted::new(self, note))
    }

    /// Its own notes and then those that it inherits, the nearest first.
    pub fn notes_in_force<T: 'static>(self) -> impl Iterator<Item = Noted<'a, T>> {
        self.ancestors().flat_map(Self::notes)
    }

    /// The prefix in full, which is empty at the root.
    pub fn prefix(self) -> String {
        self.scope().prefix.to_string().trim_end_matches('/').into()
    }

    /// A path with the percent-encoding that a route declared with it would have.
    pub fn encoded(path: &str) -> String {
        Pattern::route(path).map_or_else(|_| path.into(), |pattern| pattern.to_string())
    }

    /// Its name in full, if it has one of its own.
    pub fn name(self) -> Option<String> {
        let inherited = self.parent().map_or(0, |parent| parent.scope().namespace.len());
        let namespace = &self.scope().namespace;
        (namespace.len() > inherited).then(|| namespace.join("."))
    }

    /// The name in full of a route that is called `name` here.
    pub fn qualify(self, name: &str) -> String {
        qualify(&self.scope().namespace, name)
    }

    /// Each optional prefix above, with its value in this copy of the scope.
    pub fn optional_prefixes(self) -> &'a [(Arc<str>, Option<Arc<str>>)] {
        &self.scope().optional
    }

    /// Whether this is the default version's copy at the unversioned path.
    pub fn is_alias(self) -> bool {
        self.scope().alias
    }

    pub fn version(self) -> Option<&'a str> {
        self.scope().version.as_deref()
    }

    pub fn required_versions(self) -> impl Iterator<Item = VersionView<'a>> {
        self.scope().conditions.versions.iter().map(move |(id, name)| {
            let Versions { versioning, known } = self.site.versions_of(*id);
            VersionView {
                name,
                by: &versioning.by,
                is_default: versioning.default.as_ref() == Some(name),
                position: known.iter().position(|known| known == name),
            }
        })
    }

    pub fn host(self) -> Option<&'a str> {
        self.scope().conditions.host.as_deref()
    }

    /// Encoded, with no trailing slash.
    pub fn base_path(self) -> &'a str {
        &self.site.base_path
    }

    /// The configured origin, with `host` in place of its own. With none configured, it is `//host`
    /// or nothing.
    pub fn origin(self, host: Option<&str>) -> String {
        let mut url = String::new();
        match &self.site.public_origin {
            Some(origin) => origin.write(&mut url, host),
            None => url.extend(host.into_iter().flat_map(|host| ["//", host])),
        }
        url
    }

    /// The before filters and layers in force, whatever their limits.
    pub fn steps(self) -> impl Iterator<Item = StepView<'a>> {
        self.scope().steps.iter().filter_map(|step| StepView::new(self.site, step))
    }

    /// The names of the types of the error handlers that go by status, in the order in which they
    /// are tried. One with no status takes every error.
    pub fn error_handlers(self) -> Vec<(Option<StatusCode>, &'static str)> {
        let mut handlers = Vec::new();
        for group in &self.scope().rescuers {
            let start = handlers.len();
            handlers.extend(group.iter().filter_map(|placed| match placed.rescuer.catch {
                Catch::Status(status) => Some((Some(status), placed.rescuer.endpoint.handler)),
                Catch::All => Some((None, placed.rescuer.endpoint.handler)),
                Catch::Type(_) => None,
            }));
            handlers[start..].sort_by_key(|(status, _)| status.is_none());
        }
        handlers
    }

    pub fn restyles_plain_errors(self) -> bool {
        self.scope().values.get::<RestylePlainErrors>().is_some()
    }

    fn declared_notes(self) -> &'a [Note] {
        self.site.notes.get(&self.id).map_or(&[], Vec::as_slice)
    }

    fn scope(self) -> &'a Scope {
        &self.site.scopes[self.id]
    }
}
