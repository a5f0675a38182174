//! Sending the whole window to another page, whoever made the request.
//!
//! A script follows a redirect unawares, and puts the page that it finds into a part of the old one.
//! So htmx is told the address in a header, and a Turbo frame is given a `<meta>` that leads there.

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

/// Extracts a way to redirect that leaves the page, even if htmx or a Turbo frame made the request.
///
/// ```
/// use axum::{http::HeaderMap, response::IntoResponse};
/// use axum_mount::{Navigation, prelude::*};
///
/// async fn require_login(headers: HeaderMap, navigation: Navigation) -> Result<(), impl IntoResponse> {
///     if headers.contains_key("authorization") {
///         return Ok(());
///     }
///     Err(navigation.to("login".query([("next", navigation.page())])))
/// }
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

/// The page that the visitor means to be on.
#[derive(Clone, Debug)]
enum Page {
    Requested,
    /// The one that made the request, if it is known.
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
        // A cache would take this 200 for the page.
        response.headers_mut().insert(CACHE_CONTROL, HeaderValue::from_static("no-store"));
        response
    }

    /// The page to come back to, for [`Urls::return_to`].
    ///
    /// That is the one requested, if the browser was going there. For a submitted form, a fragment
    /// or a frame it is the page that made the request, or `None` if the request does not name one
    /// of this site.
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

/// htmx names its page even where a referrer policy keeps the browser from doing so. In a wrapped
/// application that header has lost the prefix.
fn page_of_htmx(urls: &Urls, headers: &HeaderMap) -> Option<Uri> {
    let is_wrapped = urls.request()?.and_outer().any(|routing| routing.watch.get().is_some());
    headers.get(HX_CURRENT_URL).filter(|_| !is_wrapped)?.as_bytes().try_into().ok()
}
