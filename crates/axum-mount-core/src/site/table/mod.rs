//! The read-only view of a resolved application, which checks, add-ons and handlers share.

mod listing;
mod note;
mod route;
mod scope;
mod step;
mod tree;

use std::{
    fmt,
    ops::Deref,
    panic::{RefUnwindSafe, UnwindSafe},
    sync::{Arc, OnceLock},
};

use serde::{Serialize, Serializer};

pub use self::{
    note::Note,
    route::{RouteInfo, RouteKind},
    scope::{ErrorHandler, RequiredVersion, Scope},
    step::Step,
    tree::ScopeInfo,
};
use super::Site;
use crate::base::{Id, Problem, ScopeId};

/// A read-only view of a resolved application: its routes, its scopes, and their notes and
/// settings.
///
/// It displays as an aligned listing of the routes, and serializes as an array of [`RouteInfo`].
///
/// Get it from [`Resolved::routes`](crate::Resolved::routes), as the argument of a check, or as an
/// extractor. A clone is cheap.
///
/// ```
/// use axum_mount::{RouteTable, prelude::*};
///
/// let mut app: App = App::new();
/// app.get("/routes", async |table: RouteTable| table.to_string()).name("routes");
///
/// let table = app.resolve()?.routes();
/// assert_eq!(table.find("routes").unwrap().path, "/routes");
/// # Ok::<(), axum_mount::BuildError>(())
/// ```
///
/// A table keeps its application alive. So a handler should extract it, and not store a copy.
#[derive(Clone)]
pub struct RouteTable {
    site: SharedSite,
    /// Made when they are first read.
    rows: Arc<(OnceLock<Vec<RouteInfo>>, OnceLock<ScopeInfo>)>,
}

#[derive(Clone)]
struct SharedSite(Arc<Site>);

// The site holds users' functions, which are not known to be unwind-safe. Reading it calls none of
// them.
impl UnwindSafe for SharedSite {}
impl RefUnwindSafe for SharedSite {}

impl Deref for SharedSite {
    type Target = Arc<Site>;

    fn deref(&self) -> &Arc<Site> {
        &self.0
    }
}

impl fmt::Debug for SharedSite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

impl RouteTable {
    pub(crate) fn new(site: &Arc<Site>) -> Self {
        Self { site: SharedSite(site.clone()), rows: Arc::default() }
    }

    #[inline]
    pub(crate) fn site(&self) -> &Arc<Site> {
        &self.site
    }

    /// The routes, sorted by path.
    pub fn iter(&self) -> std::slice::Iter<'_, RouteInfo> {
        self.rows.0.get_or_init(|| RouteInfo::all(&self.site)).iter()
    }

    /// The first route with this full name, such as `blog.index`.
    pub fn find(&self, name: &str) -> Option<&RouteInfo> {
        self.iter().find(|route| route.name.as_deref() == Some(name))
    }

    /// The tree of mounts and groups, as data to print or to serialize.
    pub fn root(&self) -> &ScopeInfo {
        self.rows.1.get_or_init(|| ScopeInfo::tree(&self.site))
    }

    /// The application's own scope. [`Scope::descendants`] gives all the others.
    pub fn root_scope(&self) -> Scope<'_> {
        Scope::new(&self.site, ScopeId::ROOT)
    }

    /// The scope that has this [`id`](Scope::id).
    pub fn scope(&self, id: usize) -> Option<Scope<'_>> {
        (id < self.site.scopes.len()).then(|| Scope::new(&self.site, ScopeId::from_index(id)))
    }

    /// Every note of type `T` in the application, in the order of declaration.
    ///
    /// A module that is mounted twice gives its notes twice, and so does a scope that serves two
    /// versions. The forms of an optional prefix give theirs once.
    ///
    /// ```
    /// use axum_mount::{Contribute, prelude::*};
    ///
    /// struct Feed(&'static str);
    ///
    /// fn blog(app: &mut App) {
    ///     app.note(Feed("/feed.xml"));
    /// }
    ///
    /// let mut app = App::new();
    /// app.mount("/blog", blog);
    /// app.mount("/news", blog);
    ///
    /// let table = app.resolve()?.routes();
    /// let feeds = table.notes::<Feed>().map(|feed| feed.scope.urls().url(feed.value.0));
    /// assert_eq!(feeds.collect::<Result<Vec<_>, _>>()?, ["/blog/feed.xml", "/news/feed.xml"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn notes<T: 'static>(&self) -> impl Iterator<Item = Note<'_, T>> {
        let scopes = self.root_scope().descendants().filter(|scope| scope.original() == *scope);
        let mut notes = Vec::from_iter(scopes.flat_map(Scope::own_notes));
        notes.sort_by_cached_key(Note::order);
        notes.into_iter()
    }

    /// The [base path](crate::App::base_path), with no slash at its end. It is empty if there is none.
    ///
    /// ```
    /// use axum_mount::prelude::*;
    ///
    /// let mut app: App = App::new();
    /// app.base_path("/shop/").origin("https://example.org");
    ///
    /// let table = app.resolve()?.routes();
    /// assert_eq!(table.base_path(), "/shop");
    /// assert_eq!(table.origin().as_deref(), Some("https://example.org"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn base_path(&self) -> &str {
        &self.site.base_path
    }

    /// The [origin](crate::App::origin), such as `https://example.org`.
    pub fn origin(&self) -> Option<String> {
        let mut origin = String::new();
        self.site.public_origin.as_ref()?.write(&mut origin, None);
        Some(origin)
    }

    /// The same as [`Resolved::warnings`](crate::Resolved::warnings). It is empty while checks run.
    pub fn warnings(&self) -> &[Problem] {
        self.site.warnings.get().map_or(&[], Vec::as_slice)
    }
}

impl<'a> IntoIterator for &'a RouteTable {
    type Item = &'a RouteInfo;
    type IntoIter = std::slice::Iter<'a, RouteInfo>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl Serialize for RouteTable {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

impl fmt::Debug for RouteTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RouteTable")
            .field("routes", &self.iter().as_slice())
            .finish_non_exhaustive()
    }
}
