//! Whether a person will read a response, which alone uses up the messages in it.
//!
//! Browsers name a request's destination only over HTTPS and to localhost. Elsewhere `Accept` gives
//! away an image or a stylesheet, but not a script, which looks like htmx 2 or `fetch`. Those three
//! read what they asked for, and not the error page that they may get in its place.

use axum::{
    http::{Method, StatusCode, header::ACCEPT, request::Parts},
    response::Response,
};
use axum_mount_core::internal::Asked;

/// With one of these, htmx discards the body and loads another page.
const HTMX_LEAVES: [&str; 3] = ["hx-redirect", "hx-location", "hx-refresh"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Audience {
    Person,
    /// One that may show the response to a person.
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
