//! Sending one file. tower-http implements the protocol, and this module corrects its deviations from RFC
//! 9110.

use std::sync::Arc;

use axum::{
    body::Body,
    extract::Request,
    http::{HeaderMap, HeaderValue, Method, StatusCode, Uri, header, request::Parts},
    response::{IntoResponse, Response},
};
use axum_mount_core::internal::add_vary;
use tower::ServiceExt;
use tower_http::services::ServeDir;

use super::found::{Content, Found, OneFile};

pub(super) async fn transfer(found: Found, Parts { method, mut headers, .. }: Parts) -> Response {
    let found = Arc::new(found);
    let range = headers.remove(header::RANGE).filter(|_| method == Method::GET);
    if let Some(range) = range.as_ref().and_then(in_bytes) {
        // A suffix that is longer than the file asks for all of it.
        let is_suffix = range.as_bytes().starts_with(b"bytes=-") && range != "bytes=-0";
        let mut with_range = headers.clone();
        with_range.insert(header::RANGE, range);
        let response = send(&found, method.clone(), with_range).await;
        let is_refused = is_suffix && response.status() == StatusCode::RANGE_NOT_SATISFIABLE;
        if !is_refused && passes_if_range(&headers, response.headers()) {
            return response;
        }
    }
    send(&found, method, headers).await
}

/// The `Range` header if its unit is bytes. A range in any other unit must be ignored.
fn in_bytes(range: &HeaderValue) -> Option<HeaderValue> {
    let (unit, ranges) = range.to_str().ok()?.split_once('=')?;
    unit.eq_ignore_ascii_case("bytes").then(|| format!("bytes={ranges}").try_into().ok())?
}

/// `If-Range` must equal the `ETag` or the date exactly, so a weak tag never matches.
fn passes_if_range(request: &HeaderMap, response: &HeaderMap) -> bool {
    request.get(header::IF_RANGE).is_none_or(|held| {
        [header::ETAG, header::LAST_MODIFIED].iter().any(|name| response.get(name) == Some(held))
    })
}

async fn send(found: &Arc<Found>, method: Method, mut headers: HeaderMap) -> Response {
    // An embedded file's modification time is artificial, and is used only for the `ETag`.
    let has_date = matches!(found.source.content, Content::Disk(_));
    if !has_date {
        headers.remove(header::IF_MODIFIED_SINCE);
        headers.remove(header::IF_UNMODIFIED_SINCE);
    }
    // All that tower-http needs of the name is the extension, for the media type.
    let extension = found.name.rsplit_once('.').map(|(_, extension)| extension);
    let extension =
        extension.filter(|it| !it.is_empty() && it.bytes().all(|b| b.is_ascii_alphanumeric()));
    let name = format!("file.{}", extension.unwrap_or("bin"));
    let mut request = Request::new(Body::empty());
    *request.uri_mut() = Uri::try_from(format!("/{name}")).unwrap_or_default();
    (*request.method_mut(), *request.headers_mut()) = (method, headers);

    let file = OneFile { found: found.clone(), name: name.into() };
    let mut service = ServeDir::with_backend("", file).ignore_multi_range_requests(true);
    if !found.copies.is_empty() {
        service = service.precompressed_br().precompressed_gzip().precompressed_zstd();
    }
    let mut response = service.oneshot(request).await.into_response();
    if !found.copies.is_empty() {
        // tower-http omits `Vary` from a 304.
        add_vary(response.headers_mut(), &[header::ACCEPT_ENCODING]);
    }
    if !has_date {
        response.headers_mut().remove(header::LAST_MODIFIED);
    }
    response
}
