//! Decides whether a person will read a response. Only such a response uses up flash messages.
//!
//! Browsers send `Sec-Fetch-Dest` only over HTTPS and to localhost. Without it, `Accept` identifies a
//! request for an image or a stylesheet. A request for a script looks the same as a request from htmx 2
//! or `fetch`. For these three, a success or a 422 counts as read, and any other error page does not.

use axum::{
    http::{Method, StatusCode, header::ACCEPT, request::Parts},
    response::Response,
};
use axum_mount_core::internal::Asked;

/// If a response has one of these headers, htmx discards the body and loads another page.
const HTMX_LEAVES: [&str; 3] = ["hx-redirect", "hx-location", "hx-refresh"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Audience {
    Person,
    /// A script, which may show the response to a person.
    Script,
    /// The browser keeps the page, in case the visitor goes there.
    Prefetch,
    Nobody,
}

impl Audience {
    pub(super) fn of(Parts { method, headers, .. }: &Parts) -> Self {
        if Asked::is_prefetch(headers) {
            return Self::Prefetch;
        }
        let is_media = |accept: &str| {
            ["image/", "audio/", "video/", "font/", "application/font-", "text/css"]
                .iter()
                .any(|kind| accept.starts_with(kind))
        };
        let destination = Asked::destination(headers);
        match (destination, headers.get(ACCEPT).and_then(|value| value.to_str().ok())) {
            _ if method == Method::HEAD => Self::Nobody,
            (Some(b"document" | b"iframe" | b"frame"), _) => Self::Person,
            (Some(other), _) if other != b"empty" => Self::Nobody,
            (_, None) => Self::Person,
            (_, Some(accept)) if accept.contains("text/html") => Self::Person,
            (_, Some(accept)) if is_media(accept) => Self::Nobody,
            _ => Self::Script,
        }
    }

    pub(super) fn reads(self, response: &Response) -> bool {
        let status = response.status();
        let is_passed_over = status.is_redirection()
            || status.is_server_error()
            || HTMX_LEAVES.iter().any(|name| response.headers().contains_key(*name));
        !is_passed_over
            && match self {
                Self::Person => true,
                Self::Script => status.is_success() || status == StatusCode::UNPROCESSABLE_ENTITY,
                Self::Prefetch | Self::Nobody => false,
            }
    }
}
