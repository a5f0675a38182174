//! Building URLs from where the code that asks for them was mounted.

mod access;
mod bound;
mod by_path;
mod files;
mod fill;
mod made;
mod navigation;
mod prefix;
mod redirect;
mod target;
mod this_page;
mod typed;
mod write;

use std::{fmt, sync::Arc};

use axum::{extract::FromRequestParts, http::request::Parts};

pub use self::{
    access::ScopeAccess,
    bound::SavedMount,
    made::MadeLinks,
    navigation::Navigation,
    target::{Link, Target},
};
use crate::{
    base::{Error, PublicOrigin, ScopeId, UrlError},
    request::{Context, Routing},
    site::{Lookup, NamedValue, Site, table::Scope},
};

/// Builds links and redirects that are right wherever the code is mounted.
///
/// It is an extractor. Outside a request, get it from [`Resolved::urls`](crate::Resolved::urls) or
/// [`App::on_complete`](crate::App::on_complete).
///
/// ```
/// use axum_extra::routing::TypedPath;
/// use axum_mount::prelude::*;
///
/// #[derive(TypedPath, serde::Deserialize)]
/// #[typed_path("/posts/{slug}")]
/// struct PostPath {
///     slug: String,
/// }
///
/// fn blog(app: &mut App) {
///     app.get("/", async || "index").name("index");
///     app.typed_get(async |post: PostPath| post.slug);
/// }
///
/// let mut app = App::new();
/// app.mount("/blog", blog);
/// app.mount("/teams/{team}/blog", blog).name("team");
/// let urls = app.resolve()?.urls();
///
/// assert_eq!(urls.url("team.index".param("team", "acme"))?, "/teams/acme/blog");
/// let post = PostPath { slug: "a/b".into() };
/// assert_eq!(urls.within("blog")?.url(post.fragment("top"))?, "/blog/posts/a%2Fb#top");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// A target is looked up in the scope that declared the running handler, filter or layout, and then
/// in the scopes around it. The captures in the current request's prefix carry over by name. A
/// request's `Urls` stays valid after the response, so a task that the handler spawns can keep it.
#[derive(Clone)]
pub struct Urls {
    source: RequestOrSite,
    /// The scope in which the lookup of a target starts.
    from: ScopeId,
    /// Whether `within` chose that scope, so that a typed path must not be found outside it.
    confined: bool,
    absolute: bool,
    /// Values for captures and optional prefixes. They override the request's values.
    bound: Option<Arc<Vec<NamedValue>>>,
}

#[derive(Clone)]
enum RequestOrSite {
    Request(Context),
    Site(Arc<Site>),
}

impl Context {
    /// A `Urls` that resolves targets from the scope of the running function.
    pub fn urls(&self) -> Urls {
        let (from, source) = (self.viewpoint().scope, RequestOrSite::Request(self.clone()));
        Urls { source, from, confined: false, absolute: false, bound: None }
    }
}

impl Scope<'_> {
    /// A `Urls` that resolves targets from this scope, outside any request.
    pub fn urls(self) -> Urls {
        Urls::outside_request(self.site.clone(), self.id)
    }
}

impl Urls {
    pub(crate) fn outside_request(site: Arc<Site>, from: ScopeId) -> Self {
        Self {
            source: RequestOrSite::Site(site),
            from,
            confined: false,
            absolute: false,
            bound: None,
        }
    }

    /// The URL of a [`Target`]: a typed path, a route's name, or a path within the mount.
    ///
    /// Values are percent-encoded. A value that would lead to another route is an error: an empty
    /// string, `.`, `..`, or `new` for `/{id}` when there is also a route `/new`.
    ///
    /// ```
    /// use axum_mount::prelude::*;
    ///
    /// let mut app: App = App::new();
    /// app.get("/tags/{tag}", async || "posts").name("tag");
    /// let urls = app.resolve()?.urls();
    ///
    /// assert_eq!(urls.url("tag".param("tag", "a b"))?, "/tags/a%20b");
    /// assert!(urls.url("tag".param("tag", "..")).is_err());
    ///
    /// let mut text = String::from("See ");
    /// urls.write_url(&mut text, "tag".param("tag", "rust"))?;
    /// assert_eq!(text, "See /tags/rust");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn url<M>(&self, target: impl Target<M>) -> Result<String, UrlError> {
        let mut url = String::with_capacity(64);
        self.write_url(&mut url, target)?;
        Ok(url)
    }

    /// Appends the result of [`url`](Self::url) to `buffer`. On an error, `buffer` is unchanged.
    #[inline]
    pub fn write_url<M>(
        &self,
        buffer: &mut String,
        target: impl Target<M>,
    ) -> Result<(), UrlError> {
        let start = buffer.len();
        target.write(self, buffer).inspect_err(|_| buffer.truncate(start))?;
        self.note_made(&buffer[start..]);
        Ok(())
    }

    /// Returns a `Urls` that resolves targets from the scope called `name`. Use it to choose one
    /// mount of a module.
    ///
    /// See [`Urls`] for an example.
    pub fn within(&self, name: &str) -> Result<Self, UrlError> {
        Ok(Self { from: self.lookup().scope(name)?, confined: true, ..self.clone() })
    }

    /// Returns a `Urls` that resolves targets from `scope`, such as the scope of a note. The
    /// request's captures and optional prefix still carry over.
    ///
    /// See [`Note`](crate::Note) for an example.
    #[must_use]
    pub fn within_scope(&self, scope: Scope<'_>) -> Self {
        if !Arc::ptr_eq(scope.site, self.site()) {
            return scope.urls();
        }
        Self {
            from: self.site().form_for(scope.id, self.optional()),
            confined: false,
            ..self.clone()
        }
    }

    /// The scope in which the lookup of a target starts. For a handler, that is its route's scope.
    #[inline]
    pub fn scope(&self) -> Scope<'_> {
        Scope::new(self.site(), self.from)
    }

    /// Returns a `Urls` whose links start with the configured [origin](crate::App::origin). The
    /// request's `Host` and `X-Forwarded-*` headers are never used.
    ///
    /// ```
    /// use axum_mount::prelude::*;
    ///
    /// let mut app: App = App::new();
    /// app.origin("https://example.org").get("/about", async || "about").name("about");
    ///
    /// let urls = app.resolve()?.urls();
    /// assert_eq!(urls.url("about")?, "/about");
    /// assert_eq!(urls.absolute().url("about")?, "https://example.org/about");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn absolute(&self) -> Self {
        Self { absolute: true, ..self.clone() }
    }

    /// The public URL of the request being served, with its query. It is `None` outside a request,
    /// or if it is to be [`absolute`](Self::absolute) and there is no origin.
    ///
    /// ```
    /// use axum_mount::{prelude::*, testing::Client};
    ///
    /// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// let mut app: App = App::new();
    /// app.base_path("/shop").get("/items", async |urls: Urls| urls.current().unwrap_or_default());
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/items?page=2").await.text(), "/shop/items?page=2");
    /// # Ok(()) }
    /// ```
    pub fn current(&self) -> Option<String> {
        let routing = self.request()?;
        let (uri, mut url) = (routing.original_uri(), String::new());
        if self.absolute {
            let host = routing.scope().conditions.host.as_deref();
            self.public_origin()?.write(&mut url, host);
        }
        url.push_str(&routing.public_path());
        url.extend(uri.query().into_iter().flat_map(|query| ["?", query]));
        self.note_made(&url);
        Some(url)
    }

    #[inline]
    fn site(&self) -> &Arc<Site> {
        match &self.source {
            RequestOrSite::Request(context) => &context.routing().instance.site,
            RequestOrSite::Site(site) => site,
        }
    }

    #[inline]
    fn request(&self) -> Option<&Routing> {
        match &self.source {
            RequestOrSite::Request(context) => Some(context.routing()),
            RequestOrSite::Site(_) => None,
        }
    }

    fn base_path(&self) -> &str {
        self.request().map_or(&self.site().base_path, Routing::base_path)
    }

    fn public_origin(&self) -> Option<&PublicOrigin> {
        self.request().map_or(self.site().public_origin.as_ref(), Routing::public_origin)
    }

    /// The scope whose captures and optional prefixes carry over.
    #[inline]
    fn serving(&self) -> ScopeId {
        let serving = self.request().map_or(self.from, |routing| routing.plan().scope);
        self.bound.as_ref().map_or(serving, |bound| self.site().form_for(serving, bound))
    }

    /// The optional prefixes that carry over. If values are bound, this is all the bound values.
    fn optional(&self) -> &[NamedValue] {
        self.bound.as_ref().map_or(&self.site().scopes[self.serving()].optional, |bound| bound)
    }

    #[inline]
    fn lookup(&self) -> Lookup<'_> {
        Lookup {
            site: self.site(),
            from: self.from,
            serving: self.serving(),
            bound: self.bound.as_deref().map(Vec::as_slice),
            confined: self.confined,
        }
    }
}

impl<S: Sync> FromRequestParts<S> for Urls {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Error> {
        Context::of(parts).map(Context::urls)
    }
}

impl fmt::Debug for Urls {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefix = &self.site().scopes[self.from].prefix;
        f.debug_struct("Urls").field("from", &prefix.to_string()).finish_non_exhaustive()
    }
}
