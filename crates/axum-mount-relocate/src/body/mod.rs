//! Which bodies are rewritten, and what that does to the headers that describe them.
//!
//! Only pages, stylesheets and web manifests are rewritten, unless they are attachments. Any other body
//! is passed on unchanged.

mod gzip;
mod stream;

use std::convert::Infallible;

use axum::{
    body::{Body, Bytes, HttpBody},
    http::{HeaderMap, HeaderName, Method, StatusCode, header},
    response::Response,
};

pub(crate) use self::gzip::accept_gzip_at_most;
use self::{gzip::Gzip, stream::Rewritten};
use crate::{
    Relocation, charset::Charset, headers::etag, html::Scanner, json::Json, prefix::Prefix,
    script::Policy,
};

/// The headers that describe the original bytes, and are wrong for a rewritten body.
const STALE: [HeaderName; 6] = [
    header::CONTENT_LENGTH,
    header::ACCEPT_RANGES,
    HeaderName::from_static("content-digest"),
    HeaderName::from_static("repr-digest"),
    HeaderName::from_static("digest"),
    HeaderName::from_static("content-md5"),
];

/// Whether these are the headers of a page or a stylesheet.
pub(crate) fn has_urls(headers: &HeaderMap, asked: Asked) -> bool {
    kind_of(headers, asked).is_some()
}

/// Whether this is the response to a `Range` request for what may be a page or a stylesheet.
pub(crate) fn may_be_part_of_rewritten(response: &Response, asked: Asked) -> bool {
    let headers = response.headers();
    match response.status() {
        StatusCode::PARTIAL_CONTENT => {
            has_urls(headers, asked) || says(headers, header::CONTENT_TYPE, "multipart/byteranges")
        }
        status => status == StatusCode::RANGE_NOT_SATISFIABLE,
    }
}

/// Rewrites the URLs in the body. If `policy` is given, a page also gets the `relocate.js` script.
pub(crate) fn rewrite(
    mut response: Response,
    (method, asked): (&Method, Asked),
    prefix: Prefix,
    policy: Option<Policy>,
) -> Response {
    let Some(kind) = kind_of(response.headers(), asked) else { return response };
    let is_bodiless = method == Method::HEAD || response.status() == StatusCode::NOT_MODIFIED;
    let is_empty = match is_bodiless {
        true => response.headers().get(header::CONTENT_LENGTH).is_some_and(|len| len == "0"),
        false => response.body().size_hint().exact() == Some(0),
    };
    if is_empty || response.status() == StatusCode::PARTIAL_CONTENT {
        return response;
    }
    let gzip = match Gzip::of(response.headers()) {
        Ok(gzip) => gzip,
        Err(encoding) => {
            tracing::warn!(?encoding, "a body in this encoding is sent without being relocated");
            return response;
        }
    };
    describe_as_rewritten(response.headers_mut());
    let charset = Charset::of_content_type(response.headers()[header::CONTENT_TYPE].as_bytes());
    let scanner = || match kind {
        Kind::Html => Scanner::html(charset, policy),
        Kind::Css => Scanner::css(charset),
        Kind::Manifest => Scanner::Json(Json::Manifest),
    };
    response.map(|body| match is_bodiless {
        // For a body that is known to be empty, Axum would write `Content-Length: 0`.
        true => Body::from_stream(futures_util::stream::empty::<Result<Bytes, Infallible>>()),
        false => Body::new(Rewritten::new(body, gzip, scanner(), prefix)),
    })
}

pub(crate) fn describe_as_rewritten(headers: &mut HeaderMap) {
    for name in STALE {
        headers.remove(name);
    }
    etag::weaken(headers);
}

/// The kinds of body that contain URLs to rewrite.
#[derive(Clone, Copy)]
enum Kind {
    Html,
    Css,
    Manifest,
}

/// The path and the options of the request that a response answers.
#[derive(Clone, Copy)]
pub(crate) struct Asked {
    is_full: bool,
    /// Many servers send `manifest.json` as plain JSON.
    is_named_manifest: bool,
}

impl Asked {
    pub(crate) fn new(path: &str, relocation: &Relocation) -> Self {
        let is_named_manifest = path.ends_with("/manifest.json") || path.ends_with(".webmanifest");
        Self { is_full: relocation.is_full, is_named_manifest }
    }
}

fn kind_of(headers: &HeaderMap, asked: Asked) -> Option<Kind> {
    let is = |media_type| says(headers, header::CONTENT_TYPE, media_type);
    let is_manifest =
        is("application/manifest+json") || (asked.is_named_manifest && is("application/json"));
    if says(headers, header::CONTENT_DISPOSITION, "attachment") {
        None
    } else if is("text/html") {
        Some(Kind::Html)
    } else if is("text/css") {
        Some(Kind::Css)
    } else {
        (asked.is_full && is_manifest).then_some(Kind::Manifest)
    }
}

/// Whether the header's value, up to its parameters, is `word`.
fn says(headers: &HeaderMap, name: HeaderName, word: &str) -> bool {
    let first = headers.get(name).and_then(|value| value.as_bytes().split(|&b| b == b';').next());
    first.is_some_and(|first| first.trim_ascii().eq_ignore_ascii_case(word.as_bytes()))
}
