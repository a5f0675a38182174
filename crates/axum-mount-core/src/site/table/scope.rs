//! One scope, and the way from it to the rest of the application.

use std::{
    any::TypeId,
    fmt,
    sync::{Arc, OnceLock},
};

use axum::http::StatusCode;

use super::{Note, Step};
use crate::{
    base::{Id, Place, ScopeId, VersionedBy, Versions},
    declare::{RestylePlainErrors, item::Catch},
    site::{self, Site},
};

/// A scope of a resolved application: the application itself, a mount or a group.
///
/// A route with declarations of its own, such as a note or a guard, also has a scope of its own.
///
/// ```
/// use axum_mount::prelude::*;
///
/// struct Title(&'static str);
///
/// let mut app: App = App::new();
/// app.mount("/blog", |blog: &mut App| _ = blog.get("/", async || "posts").name("index"))
///     .set(Title("Notes"));
///
/// let table = app.resolve()?.routes();
/// let blog = table.find("blog.index").unwrap().scope().mount();
/// assert_eq!(blog.prefix(), "/blog");
/// assert_eq!(blog.value::<Setting<Title>>().unwrap().0.0, "Notes");
/// assert_eq!(blog.urls().url("index")?, "/blog");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub(crate) site: &'a Arc<Site>,
    pub(crate) id: ScopeId,
}

/// A version that a request must ask for in a header or in the query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RequiredVersion<'a> {
    /// Its name, such as `v2`.
    pub name: &'a str,
    /// How a request asks for it.
    pub by: &'a VersionedBy,
    /// Whether a request that names no version gets it.
    pub is_default: bool,
    /// Its index in the order in which the versions were declared.
    pub position: usize,
}

/// An error handler that was declared for one status, or for all errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ErrorHandler {
    /// The status that it handles, or `None` for all.
    pub status: Option<StatusCode>,
    /// What `std::any::type_name_of_val` gives for the handler.
    pub type_name: &'static str,
}

/// The tree of scopes.
impl<'a> Scope<'a> {
    pub(crate) fn new(site: &'a Arc<Site>, id: ScopeId) -> Self {
        Self { site, id }
    }

    #[inline]
    pub(crate) fn data(self) -> &'a site::Scope {
        &self.site.scopes[self.id]
    }

    /// A number that no other scope of the application has, to store in place of the scope.
    /// [`RouteTable::scope`](super::RouteTable::scope) gives the scope back.
    pub fn id(self) -> usize {
        self.id.index()
    }

    /// The scope around this one. The root has none.
    pub fn parent(self) -> Option<Self> {
        self.data().parent.map(|id| Self { id, ..self })
    }

    /// This scope and those around it, nearest first.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        self.site.ancestors(self.id).map(move |id| Self { id, ..self })
    }

    /// This scope and all those inside it, each after its parent.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        let later = (self.id()..self.site.scopes.len())
            .map(move |index| Self { id: ScopeId::from_index(index), ..self });
        later.take_while(move |scope| scope.is_within(self))
    }

    /// Whether this is `other`, or lies inside it.
    pub fn is_within(self, other: Self) -> bool {
        self.ancestors().any(|above| above == other)
    }

    /// The nearest mount, starting with this scope. The root counts as a mount.
    pub fn mount(self) -> Self {
        Self { id: self.site.mount_id(self.id), ..self }
    }

    /// The original of this scope, if this scope is a form (a copy at another path). Otherwise this
    /// scope.
    ///
    /// Below an optional prefix, each scope has one form for each value, and the original has no
    /// prefix. The default version also has a form at the path with no version.
    ///
    /// ```
    /// use axum_mount::prelude::*;
    ///
    /// let mut app: App = App::new();
    /// app.optional_prefix("lang", ["de"], |site| _ = site.get("/about", async || "about"));
    ///
    /// let table = app.resolve()?.routes();
    /// let german = table.iter().find(|route| route.path == "/de/about").unwrap().scope();
    /// assert_eq!(Vec::from_iter(german.optional_prefixes()), [("lang", Some("de"))]);
    /// assert_eq!(german.original().prefix(), "/");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn original(self) -> Self {
        Self { id: self.data().original, ..self }
    }
}

/// What was declared.
impl<'a> Scope<'a> {
    /// Where the scope was declared.
    pub fn place(self) -> Place {
        self.site.place_of_scope(self.id)
    }

    /// The prefix in full, such as `/teams/{team}/blog`. The root's is `/`.
    pub fn prefix(self) -> String {
        self.data().prefix.to_string()
    }

    /// The scope's full name, or `None` if the scope has no name of its own.
    pub fn name(self) -> Option<String> {
        let inherited = self.parent().map_or(0, |parent| parent.data().namespace.len());
        (self.data().namespace.len() > inherited).then(|| self.data().namespace.join("."))
    }

    /// A setting or a helper that is in force here, by its extractor's type: `Setting<T>` or
    /// `Helper<T>`.
    #[inline]
    pub fn value<T: 'static>(self) -> Option<&'a T> {
        self.data().values.get()
    }

    /// Its own notes of type `T` and then those of its ancestors, nearest first.
    ///
    /// ```
    /// use axum_mount::{Contribute, prelude::*};
    ///
    /// struct Tag(&'static str);
    ///
    /// let mut app: App = App::new();
    /// app.note(Tag("site"));
    /// app.get("/", async || "home").name("home").note(Tag("page"));
    ///
    /// let table = app.resolve()?.routes();
    /// let scope = table.find("home").unwrap().scope();
    /// assert_eq!(Vec::from_iter(scope.notes::<Tag>().map(|tag| tag.value.0)), ["page", "site"]);
    /// assert_eq!(scope.own_notes::<Tag>().count(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn notes<T: 'static>(self) -> impl Iterator<Item = Note<'a, T>> {
        self.ancestors().flat_map(Self::own_notes)
    }

    /// The scope's own notes of type `T`. The host's notes come before the mounted module's, and
    /// later notes before earlier notes. This is the order of precedence that settings have.
    pub fn own_notes<T: 'static>(self) -> impl Iterator<Item = Note<'a, T>> {
        self.data().notes.iter().rev().filter_map(move |note| Note::new(self, note))
    }

    /// This scope's cached value of type `T`. `make` computes it at the first call.
    ///
    /// An add-on keeps here what it derives from notes and settings, so that requests need not repeat
    /// the work. Use a private type. It must not hold a table, a route or `Urls`, which would keep the
    /// application alive for ever.
    ///
    /// ```
    /// use axum_mount::prelude::*;
    ///
    /// struct Total(usize);
    ///
    /// let table = App::<()>::new().resolve()?.routes();
    /// assert_eq!(table.root_scope().cached(|| Total(1)).0, 1);
    /// assert_eq!(table.root_scope().cached(|| Total(2)).0, 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn cached<T: Send + Sync + 'static>(self, make: impl FnOnce() -> T) -> &'a T {
        let caches = self.site.caches.get_or_init(|| self.site.scopes.map(|_| Default::default()));
        let cell = caches[self.id].get_or_make(&TypeId::of::<T>(), OnceLock::new);
        cell.get_or_init(|| Box::new(make())).downcast_ref().expect("it is stored under its type")
    }

    /// The before filters and layers in force, outermost first, whichever routes they are limited to.
    pub fn steps(self) -> impl Iterator<Item = Step<'a>> {
        self.data().steps.iter().filter_map(move |step| Step::new(self.site, step))
    }

    /// The error handlers in force, in the order in which they are tried. Handlers for a specific
    /// error type are left out.
    pub fn error_handlers(self) -> impl Iterator<Item = ErrorHandler> {
        self.data().rescuers.iter().flat_map(|group| {
            let mut handlers = Vec::from_iter(group.iter().filter_map(|placed| {
                let status = match placed.rescuer.catch {
                    Catch::Status(status) => Some(status),
                    Catch::All => None,
                    Catch::Type(_) => return None,
                };
                Some(ErrorHandler { status, type_name: placed.rescuer.endpoint.handler })
            }));
            handlers.sort_by_key(|handler| handler.status.is_none());
            handlers
        })
    }

    /// Whether `restyle_plain_errors` is in force.
    pub fn restyles_plain_errors(self) -> bool {
        self.value::<RestylePlainErrors>().is_some()
    }
}

/// Which requests it serves.
impl<'a> Scope<'a> {
    /// The host name to which it is limited.
    pub fn host(self) -> Option<&'a str> {
        self.data().conditions.host.as_deref()
    }

    /// The name of each optional prefix around it, with its value in this form of the scope.
    pub fn optional_prefixes(self) -> impl Iterator<Item = (&'a str, Option<&'a str>)> {
        self.data().optional.iter().map(|(name, value)| (&**name, value.as_deref()))
    }

    /// The API version that it serves.
    pub fn version(self) -> Option<&'a str> {
        self.data().version.as_deref()
    }

    /// Whether this is the default version's form at the path with no version.
    pub fn is_unversioned_form(self) -> bool {
        self.data().alias
    }

    /// The versions that a request must ask for, beside the one in its path.
    pub fn required_versions(self) -> impl Iterator<Item = RequiredVersion<'a>> {
        self.data().conditions.versions.iter().map(move |(id, name)| {
            let Versions { versioning, known } = self.site.versions_of(*id);
            RequiredVersion {
                name,
                by: &versioning.by,
                is_default: versioning.default.as_ref() == Some(name),
                position: known.iter().take_while(|known| *known != name).count(),
            }
        })
    }
}

impl PartialEq for Scope<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && Arc::ptr_eq(self.site, other.site)
    }
}

impl Eq for Scope<'_> {}

impl fmt::Debug for Scope<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scope").field("prefix", &self.prefix()).finish_non_exhaustive()
    }
}
