//! Redirects: to a target, back, and to where a visitor was going.

use axum::{
    http::{HeaderMap, Method, Uri},
    response::Redirect,
};

use percent_encoding::{AsciiSet, utf8_percent_encode};

use super::{Target, Urls};
use crate::{
    base::{
        UrlError,
        pattern::{LITERAL, is_dots},
        request_host,
    },
    request::Routing,
    site::Entry,
};

/// Each redirect is a 303. For another status, return `(StatusCode::MOVED_PERMANENTLY, redirect)`.
impl Urls {
    /// Redirects to `target`.
    ///
    /// ```
    /// use axum_mount::{prelude::*, testing::Client};
    ///
    /// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// let mut app: App = App::new();
    /// app.get("/posts", async || "posts").name("index");
    /// app.post("/posts", async |urls: Urls| urls.redirect("index"));
    ///
    /// let reply = Client::new(app.build()?).post("/posts").await;
    /// assert_eq!(reply.status(), 303);
    /// assert_eq!(reply.header("location"), Some("/posts"));
    /// # Ok(()) }
    /// ```
    pub fn redirect<M>(&self, target: impl Target<M>) -> Result<Redirect, UrlError> {
        Ok(Redirect::to(&self.url(target)?))
    }

    /// Redirects to the request's `Referer` if that is a page of this site, or else to `fallback`.
    ///
    /// ```
    /// use axum::http::HeaderMap;
    /// use axum_mount::{prelude::*, testing::Client};
    ///
    /// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// let mut app: App = App::new();
    /// app.post("/like", async |urls: Urls, headers: HeaderMap| urls.back(&headers, "/"));
    ///
    /// let client = Client::new(app.build()?);
    /// let like = |referer| client.post("/like").header("host", "a.test").header("referer", referer);
    /// assert_eq!(like("https://a.test/posts/7").await.header("location"), Some("/posts/7"));
    /// assert_eq!(like("https://b.test/posts/7").await.header("location"), Some("/"));
    /// # Ok(()) }
    /// ```
    pub fn back<M>(
        &self,
        headers: &HeaderMap,
        fallback: impl Target<M>,
    ) -> Result<Redirect, UrlError> {
        let ours = self.own_referer(headers);
        self.return_to(
            ours.as_ref().and_then(Uri::path_and_query).map(|path| path.as_str()),
            fallback,
        )
    }

    /// Redirects to `location`, an untrusted value from the client, if it is a path on this site
    /// below the base path. Otherwise it redirects to `fallback`. It also uses `fallback` if the
    /// path has routes but none of them accepts `GET`.
    ///
    /// A guard passes [`Navigation::page`](crate::Navigation::page) to the login page. The login
    /// form submits that value, and its handler passes it as `location`.
    ///
    /// ```
    /// use axum_mount::prelude::*;
    ///
    /// let urls = App::<()>::new().resolve()?.urls();
    ///
    /// assert_eq!(urls.return_to(Some("/cart?step=2"), "/")?.location(), "/cart?step=2");
    /// assert_eq!(urls.return_to(Some("https://other.test/"), "/")?.location(), "/");
    /// assert_eq!(urls.return_to(None, "/")?.location(), "/");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn return_to<M>(
        &self,
        location: Option<&str>,
        fallback: impl Target<M>,
    ) -> Result<Redirect, UrlError> {
        // A broken fallback should show on every request, and not on the rare one that needs it.
        let fallback = self.redirect(fallback)?;
        let local = location.filter(|location| self.can_return_to(location));
        Ok(local.map_or(fallback, |location| {
            let location = utf8_percent_encode(location, NOT_IN_URLS).to_string();
            self.note_made(&location);
            Redirect::to(&location)
        }))
    }

    /// The request's `Referer`, if that is on this site.
    pub(super) fn own_referer(&self, headers: &HeaderMap) -> Option<Uri> {
        let referer = Uri::try_from(self.public_referer(headers)?.as_bytes()).ok()?;
        let asked =
            self.request().and_then(|routing| request_host(routing.original_uri(), headers));
        let configured = self.public_origin().map(|origin| &origin.authority);
        let is_ours = |host| Some(host) == configured || Some(host) == asked.as_ref();
        referer.authority().is_none_or(is_ours).then_some(referer)
    }

    pub(super) fn can_return_to(&self, location: &str) -> bool {
        is_local(location, self.base_path()) && !self.refuses_get(path_of(location))
    }

    /// Whether a `GET` of this public path is certain to get a 405, as on a path that only accepts
    /// POST.
    fn refuses_get(&self, path: &str) -> bool {
        let (site, nest) = (self.site(), self.request().map_or("", Routing::host_prefix));
        let own = path.strip_prefix(self.base_path()).and_then(|path| path.strip_prefix(nest));
        own.and_then(|path| site.entry_at(path)).is_some_and(|entry| {
            let Entry { routes, owners, .. } = &site.entries[entry];
            let mut methods = routes.iter().map(|&route| &site.routes[route].methods);
            !routes.is_empty()
                && methods.all(|methods| !methods.is_empty() && !methods.contains(&Method::GET))
                && owners.iter().all(|&owner| site.scopes[owner].mounted.is_none())
        })
    }
}

fn path_of(location: &str) -> &str {
    location.split(['?', '#']).next().unwrap_or_default()
}

const NOT_IN_URLS: &AsciiSet = &LITERAL.remove(b'?').remove(b'#');
const MAX_LOCATION_BYTES: usize = 8 * 1024;

/// Browsers drop tabs and newlines, read a backslash as a slash, and resolve dots: each is a way to
/// make a path leave the site or the base path.
fn is_local(location: &str, base_path: &str) -> bool {
    let path = path_of(location);
    location.len() <= MAX_LOCATION_BYTES
        && path.starts_with('/')
        && !path.starts_with("//")
        && !path.contains('\\')
        && !location.contains(char::is_control)
        && !path.split('/').any(is_dots)
        && path.strip_prefix(base_path).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}
