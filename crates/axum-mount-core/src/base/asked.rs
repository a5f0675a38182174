//! What a browser's request asks for, as its headers tell.

#![allow(missing_docs, reason = "only the sibling crates see these items")]

use axum::http::{
    HeaderMap, HeaderName,
    header::{ACCEPT, COOKIE},
};

pub(crate) const HX_REQUEST: HeaderName = HeaderName::from_static("hx-request");
pub(crate) const HX_BOOSTED: HeaderName = HeaderName::from_static("hx-boosted");
pub(crate) const HX_RESTORING: HeaderName = HeaderName::from_static("hx-history-restore-request");
/// htmx 4 always sends it, and htmx 2 never does.
const HX_REQUEST_TYPE: HeaderName = HeaderName::from_static("hx-request-type");
pub(crate) const TURBO_FRAME: HeaderName = HeaderName::from_static("turbo-frame");

/// The headers by which htmx and Turbo ask for a page without its layout.
pub(crate) static FRAGMENT_HEADERS: [HeaderName; 5] =
    [HX_REQUEST, HX_BOOSTED, HX_RESTORING, TURBO_FRAME, HX_REQUEST_TYPE];

const SEC_FETCH_DEST: HeaderName = HeaderName::from_static("sec-fetch-dest");

/// The headers in which browsers, and Turbo, say that a request is only a prefetch.
static PURPOSE_HEADERS: [HeaderName; 3] = [
    HeaderName::from_static("sec-purpose"),
    HeaderName::from_static("purpose"),
    HeaderName::from_static("x-sec-purpose"),
];

/// How much of a page is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Asked {
    Whole,
    /// What htmx will swap into the page that it is on.
    Fragment,
    /// A document, from which Turbo will take one frame.
    Frame,
}

impl Asked {
    /// The headers that [`by`](Self::by) reads.
    pub fn headers() -> &'static [HeaderName] {
        &FRAGMENT_HEADERS
    }

    pub fn is_from_htmx_4(headers: &HeaderMap) -> bool {
        headers.contains_key(HX_REQUEST_TYPE)
    }

    pub fn is_prefetch(headers: &HeaderMap) -> bool {
        let mut purposes = PURPOSE_HEADERS.iter().filter_map(|name| headers.get(name));
        purposes.any(|purpose| purpose.as_bytes().starts_with(b"prefetch"))
    }

    /// What the browser will do with the response, such as `document` or `image`.
    pub fn destination(headers: &HeaderMap) -> Option<&[u8]> {
        Some(headers.get(SEC_FETCH_DEST)?.as_bytes())
    }

    #[inline]
    pub fn by(headers: &HeaderMap) -> Self {
        let is = |name, expected: &str| headers.get(name).is_some_and(|value| value == expected);
        if headers.contains_key(TURBO_FRAME) {
            Self::Frame
        } else if is(HX_REQUEST, "true")
            && !is(HX_BOOSTED, "true")
            && !is(HX_RESTORING, "true")
            && !is(HX_REQUEST_TYPE, "full")
        {
            Self::Fragment
        } else {
            Self::Whole
        }
    }
}

/// Copies the headers that tell whether a person will read the response. They matter only while a
/// flash message is pending, so other requests are spared the copy.
pub(crate) fn copy_for_flash(from: &HeaderMap, to: &mut HeaderMap) {
    let may_be_flash = |cookies| str::from_utf8(cookies).map_or(true, |it| it.contains("flash"));
    if to.get_all(COOKIE).iter().any(|cookies| may_be_flash(cookies.as_bytes())) {
        for name in PURPOSE_HEADERS.iter().chain(&[ACCEPT, SEC_FETCH_DEST]) {
            for value in from.get_all(name) {
                to.append(name, value.clone());
            }
        }
    }
}
