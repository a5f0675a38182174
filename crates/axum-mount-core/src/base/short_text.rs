//! Reading the text of a rejection.

use axum::{
    body::{HttpBody, to_bytes},
    http::header::CONTENT_ENCODING,
    response::Response,
};

/// A longer body is assumed not to be a rejection.
const MAX_BYTES: u64 = 4096;

/// The body as text, if it is uncompressed and known to be short. The body stays in the response.
pub(crate) async fn short_text(response: &mut Response) -> Option<String> {
    let is_short = response.body().size_hint().exact()? <= MAX_BYTES;
    if !is_short || response.headers().contains_key(CONTENT_ENCODING) {
        return None;
    }
    let bytes = to_bytes(std::mem::take(response.body_mut()), usize::MAX).await.unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes).into_owned();
    *response.body_mut() = bytes.into();
    Some(text)
}
