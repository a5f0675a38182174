//! Answering a request for an asset. tower-http does the protocol; this adds the caching.

use axum::{
    extract::Request,
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use percent_encoding::percent_decode_str;
use tower::ServiceExt;
use tower_http::services::ServeDir;

use super::{Backend, Store, is_hidden};

pub(super) async fn serve(store: &Store, mut request: Request) -> Response {
    let file = percent_decode_str(request.uri().path())
        .decode_utf8_lossy()
        .trim_start_matches('/')
        .to_owned();
    if is_hidden(&file) {
        return StatusCode::NOT_FOUND.into_response();
    }
    let asked = request.uri().query().and_then(|query| query.strip_prefix("v="));
    let mut immutable =
        asked.is_some() && asked == store.fingerprints.get(&file).map(String::as_str);
    let mut response = match &store.backend {
        Backend::Folder(folder) => {
            immutable = immutable && folder.is_unchanged(&file).await;
            ServeDir::with_backend(&folder.root, folder.clone())
                .oneshot(request)
                .await
                .into_response()
        }
        Backend::Embedded(files) => {
            // An embedded file's time is made up, and good only for its ETag.
            request.headers_mut().remove(header::IF_MODIFIED_SINCE);
            request.headers_mut().remove(header::IF_UNMODIFIED_SINCE);
            let mut response =
                ServeDir::with_backend("", files.clone()).oneshot(request).await.into_response();
            response.headers_mut().remove(header::LAST_MODIFIED);
            response
        }
    };
    if response.status().is_success() || response.status() == StatusCode::NOT_MODIFIED {
        // Not `public`, which would let a shared cache keep what a guard protects.
        let caching = if immutable { "max-age=31536000, immutable" } else { "no-cache" };
        let headers = response.headers_mut();
        headers.insert(header::CACHE_CONTROL, HeaderValue::from_static(caching));
        headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
        if let Some(kind) = headers
            .get_mut(header::CONTENT_TYPE)
            .filter(|kind| kind.as_bytes().starts_with(b"text/"))
            && let Ok(with_charset) =
                HeaderValue::from_bytes(&[kind.as_bytes(), b"; charset=utf-8"].concat())
        {
            *kind = with_charset;
        }
    }
    response
}
