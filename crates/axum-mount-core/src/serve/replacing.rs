//! Which headers and extensions are kept when a response is replaced.

use axum::{
    body::HttpBody,
    http::{
        HeaderMap, HeaderValue,
        header::{
            AGE, CACHE_CONTROL, CONTENT_DISPOSITION, CONTENT_ENCODING, CONTENT_LENGTH,
            CONTENT_TYPE, ETAG, EXPIRES, LAST_MODIFIED, SET_COOKIE, VARY,
        },
    },
    response::Response,
};

/// Whether the response has no body of its own.
pub(super) fn is_bare(response: &Response) -> bool {
    let is_empty =
        response.body().is_end_stream() || response.body().size_hint().exact() == Some(0);
    is_empty && !response.headers().contains_key(CONTENT_TYPE)
}

/// Removes caching headers from an error response. A handler that returns them with a `Result`
/// meant them for the success case. Headers that only restrict caching, such as `no-store`, are
/// kept.
pub(super) fn forget_caching(headers: &mut HeaderMap) {
    let is_about_caching = |name: &&axum::http::HeaderName| {
        [AGE, ETAG, EXPIRES, LAST_MODIFIED].contains(name)
            || name.as_str().ends_with(CACHE_CONTROL.as_str())
            || ["surrogate-control", "x-accel-expires"].contains(&name.as_str())
    };
    let forbids = |value: &HeaderValue| {
        value.to_str().is_ok_and(|text| {
            text.contains("no-store")
                || text.split(',').all(|word| matches!(word.trim(), "private" | "no-cache"))
        })
    };
    let names = headers.keys().filter(is_about_caching);
    let names = names.filter(|name| !headers.get_all(*name).iter().any(forbids));
    for name in Vec::from_iter(names.cloned()) {
        headers.remove(name);
    }
}

/// For an error page: keeps `Allow`, `WWW-Authenticate`, cookies, extensions and the like, but
/// nothing about the old body.
pub(super) fn carry_over(old: Response, new: &mut Response) {
    let (mut old, headers) = (old.into_parts().0, new.headers_mut());
    for name in old.headers.keys() {
        let about_body =
            [CONTENT_DISPOSITION, CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE].contains(name);
        if !about_body && (name == SET_COOKIE || name == VARY || !headers.contains_key(name)) {
            for value in old.headers.get_all(name) {
                let _ = headers.try_append(name, value.clone());
            }
        }
    }
    old.extensions.extend(std::mem::take(new.extensions_mut()));
    *new.extensions_mut() = old.extensions;
}

pub(super) fn cookies_of(response: &Response) -> Vec<HeaderValue> {
    response.headers().get_all(SET_COOKIE).iter().cloned().collect()
}

/// Copies the handler's cookies to the error response. If rendering fails after a logout, for
/// example, the visitor must still be logged out.
pub(super) fn keep_cookies(cookies: Vec<HeaderValue>, failure: &mut Response) {
    let own = cookies_of(failure);
    failure.headers_mut().remove(SET_COOKIE);
    for cookie in cookies.into_iter().filter(|cookie| !own.contains(cookie)).chain(own.clone()) {
        let _ = failure.headers_mut().try_append(SET_COOKIE, cookie);
    }
}
