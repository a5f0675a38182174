//! Redirecting the whole browser window, even if htmx or Turbo made the request.
//!
//! A script follows a redirect automatically, and swaps the new page into a part of the old page.
//! So htmx gets the URL in a header, and a Turbo frame gets a `<meta>` refresh tag.

use axum::{
    extract::FromRequestParts,
    http::{
        HeaderMap, HeaderName, HeaderValue, Uri,
        header::{CACHE_CONTROL, LOCATION},
        request::Parts,
    },
    response::{Html, IntoResponse, Redirect, Response},
};

use super::{Target, Urls};
use crate::base::{
    Error, Escaped, UrlError,
    asked::{HX_BOOSTED, HX_REQUEST, HX_RESTORING, TURBO_FRAME},
};

const HX_CURRENT_URL: HeaderName = HeaderName::from_static("hx-current-url");
const HX_REDIRECT: HeaderName = HeaderName::from_static("hx-redirect");

/// An extractor for redirects that load a whole page, even if htmx or a Turbo frame made the
/// request.
///
/// ```
/// use axum_mount::{Navigation, prelude::*, testing::Client};
///
/// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let mut app: App = App::new();
/// app.get("/login", async || "log in").name("login");
/// app.get("/account", async |navigation: Navigation| {
///     navigation.to("login".query([("next", navigation.page())]))
/// });
///
/// let client = Client::new(app.build()?);
/// let browser = client.get("/account").await;
/// assert_eq!(browser.header("location"), Some("/login?next=%2Faccount"));
/// let htmx = client.get("/account").header("hx-request", "true").await;
/// assert_eq!(htmx.header("hx-redirect"), Some("/login"));
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
pub struct Navigation {
    urls: Urls,
    sender: Sender,
    page: Page,
}

#[derive(Clone, Debug)]
enum Sender {
    Browser,
    Htmx,
    /// With the frame's id.
    Frame(HeaderValue),
}

/// The page to return to afterwards.
#[derive(Clone, Debug)]
enum Page {
    Requested,
    /// The page that made the request, if it is known.
    Sending(Option<Uri>),
}

impl Navigation {
    /// Sends the browser to `target`.
    pub fn to<M>(&self, target: impl Target<M>) -> Result<Response, UrlError> {
        Ok(self.follow(self.urls.redirect(target)?))
    }

    /// Sends the browser where `redirect` leads, such as one from [`Urls::return_to`].
    ///
    /// htmx gets a 200 with `HX-Redirect`, and a Turbo frame a 200 that refreshes the window. Any
    /// other request gets the redirect.
    pub fn follow(&self, redirect: Redirect) -> Response {
        let redirect = redirect.into_response();
        let mut response = match (&self.sender, redirect.headers().get(LOCATION)) {
            (Sender::Browser, _) | (_, None) => return redirect,
            (Sender::Htmx, Some(location)) => [(HX_REDIRECT, location.clone())].into_response(),
            (Sender::Frame(id), Some(location)) => {
                // A script's headers are Latin-1.
                let id = String::from_iter(id.as_bytes().iter().copied().map(char::from));
                let (id, url) =
                    (Escaped(id), Escaped(String::from_utf8_lossy(location.as_bytes())));
                let refresh = format!(r#"<meta http-equiv="refresh" content="0; url={url}">"#);
                Html(format!(r#"<turbo-frame id="{id}">{refresh}</turbo-frame>"#)).into_response()
            }
        };
        // Without this, a cache could store this 200 as the requested page.
        response.headers_mut().insert(CACHE_CONTROL, HeaderValue::from_static("no-store"));
        response
    }

    /// The page to come back to, for [`Urls::return_to`].
    ///
    /// For a normal page load, this is the requested page. For a submitted form, a fragment or a
    /// frame, it is the page that made the request. It is `None` if such a request names no page of
    /// this site.
    pub fn page(&self) -> Option<String> {
        match &self.page {
            Page::Requested => self.urls.current(),
            Page::Sending(page) => {
                let page = page.as_ref()?.path_and_query()?.as_str();
                self.urls.can_return_to(page).then(|| page.to_owned())
            }
        }
    }
}

impl<S: Sync> FromRequestParts<S> for Navigation {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Error> {
        let urls = Urls::from_request_parts(parts, state).await?;
        let headers = &parts.headers;
        let is_set = |name| headers.get(name).is_some_and(|value| value == "true");
        let (sender, is_going_there) = match headers.get(TURBO_FRAME) {
            Some(id) => (Sender::Frame(id.clone()), false),
            None if is_set(HX_RESTORING) => (Sender::Browser, true),
            None if is_set(HX_REQUEST) => (Sender::Htmx, is_set(HX_BOOSTED)),
            None => (Sender::Browser, true),
        };
        let page = match is_going_there && parts.method.is_safe() {
            true => Page::Requested,
            false => {
                Page::Sending(page_of_htmx(&urls, headers).or_else(|| urls.own_referer(headers)))
            }
        };
        Ok(Self { urls, sender, page })
    }
}

/// Reads `HX-Current-URL`, which htmx sends even if a referrer policy suppresses `Referer`. In a
/// relocated application the prefix has been stripped from that header, so it is ignored.
fn page_of_htmx(urls: &Urls, headers: &HeaderMap) -> Option<Uri> {
    let is_wrapped = urls.request()?.and_outer().any(|routing| routing.watch.get().is_some());
    headers.get(HX_CURRENT_URL).filter(|_| !is_wrapped)?.as_bytes().try_into().ok()
}
