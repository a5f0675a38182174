//! Which requests and responses are whole pages that a script can be added to.

use axum::{
    http::{HeaderMap, StatusCode, header},
    response::Response,
};

/// Whether the response will be inserted into a page that is already open, and so already has the
/// script.
pub(super) fn wants_fragment(request: &HeaderMap) -> bool {
    let destination = request.get("sec-fetch-dest");
    destination.is_some_and(|destination| destination != "document" && destination != "iframe")
        || ["hx-request", "turbo-frame", "x-requested-with"]
            .into_iter()
            .any(|name| request.contains_key(name))
}

/// Stops inner layers from compressing a page, and from responding with 304. The browser's cached copy
/// has the previous server's id, so it would reload forever.
pub(super) fn ask_for_plain_page(request: &mut HeaderMap) {
    let accept = request.get(header::ACCEPT).and_then(|accept| accept.to_str().ok());
    if accept.is_some_and(|accept| accept.contains("text/html")) {
        for name in [header::ACCEPT_ENCODING, header::IF_MODIFIED_SINCE, header::IF_NONE_MATCH] {
            request.remove(name);
        }
    }
}

pub(super) fn is_page(response: &Response) -> bool {
    let first_word = |name| {
        let value = response.headers().get(name)?.to_str().ok()?;
        Some(value.split(';').next()?.trim().to_ascii_lowercase())
    };
    let not_whole = [
        StatusCode::NO_CONTENT,
        StatusCode::RESET_CONTENT,
        StatusCode::PARTIAL_CONTENT,
        StatusCode::NOT_MODIFIED,
    ];
    first_word(header::CONTENT_TYPE).is_some_and(|kind| kind == "text/html")
        && first_word(header::CONTENT_DISPOSITION).is_none_or(|kind| kind == "inline")
        && !response.headers().contains_key(header::CONTENT_ENCODING)
        && !not_whole.contains(&response.status())
}
