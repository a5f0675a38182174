//! The fallback for a handler whose types do not show how many captures Axum's `Path` takes.
//!
//! Every request first shows the handler all the captures, as `nest` does. If the response is one
//! of Axum's two rejections of a capture too many, the request is sent again with fewer. This acts
//! on the text of a message, and runs extractors and layers twice. It is here only because released
//! programs rely on it, and it must not grow.

use std::{
    ops::RangeInclusive,
    sync::atomic::{AtomicU8, Ordering::Relaxed},
};

use axum::{
    body::Body,
    extract::path::ErrorKind,
    http::{
        Method, StatusCode, Uri,
        header::{ACCEPT_ENCODING, CONTENT_ENCODING},
        request::Parts,
    },
    response::Response,
};
use futures_util::future::BoxFuture;
use percent_encoding::percent_decode_str;

use crate::base::{Error, Lender, short_text};

/// For each method, whether earlier requests to the route needed a second attempt. The history can
/// only rule out a second attempt. The first attempt always shows every capture.
#[derive(Default)]
pub(crate) struct History([AtomicU8; 6]);

const UNKNOWN: u8 = 0;
const TAKES_ALL: u8 = 1;
const TAKES_FEWER: u8 = 2;

impl History {
    /// A method router has a handler for each method.
    fn of(&self, method: &Method) -> &AtomicU8 {
        let method = if method == Method::HEAD { &Method::GET } else { method };
        let usual = [Method::GET, Method::POST, Method::PUT, Method::PATCH, Method::DELETE];
        &self.0[usual.iter().position(|usual| usual == method).unwrap_or(usual.len())]
    }
}

/// A route, together with the request that matched it.
pub(crate) trait Target: Sync {
    fn history(&self) -> &History;

    fn may_have_layers(&self) -> bool;

    /// The name and the encoded text of each capture, starting with the captures of an outer
    /// `nest`.
    fn captures(&self) -> Vec<(&str, &str)>;

    /// How many of the last captures a second attempt can show.
    fn possible_counts(&self) -> RangeInclusive<usize>;

    /// The URI as the client sent it.
    fn original_uri(&self) -> &Uri;

    /// Calls the handler with the last `count` captures, or with all.
    fn call(&self, parts: Parts, body: Body, count: Option<usize>) -> BoxFuture<'static, Response>;

    /// Tells the programmer that the handler takes only the last `count` captures.
    fn warn(&self, count: usize);
}

pub(crate) async fn call(target: impl Target, parts: Parts, body: Body) -> Response {
    let history = target.history().of(&parts.method);
    if history.load(Relaxed) == TAKES_ALL {
        // Nothing is copied, since some middleware needs an extension to have one owner.
        let mut response = target.call(parts, body, None).await;
        // The earlier success may have come from a layer or an extractor, and not the handler.
        if let Some(text) = error_text(&mut response).await
            && (response.headers().contains_key(CONTENT_ENCODING)
                || count_asked_for(&text, &target, |_| false).is_some())
        {
            let _ = history.compare_exchange(TAKES_ALL, UNKNOWN, Relaxed, Relaxed);
        }
        return response;
    }

    let (mut first, body) = (parts.clone(), Lender::new(body));
    if target.may_have_layers() {
        // A compressed rejection could not be read.
        first.headers.remove(ACCEPT_ENCODING);
    }
    let mut response = target.call(first, body.lend(), None).await;
    if response.status().is_success() {
        let _ = history.compare_exchange(UNKNOWN, TAKES_ALL, Relaxed, Relaxed);
    }
    let text = error_text(&mut response).await.filter(|_| body.has_it());
    let was_sent = |words: &str| was_sent(words, &target, &parts);
    let Some(count) = text.and_then(|text| count_asked_for(&text, &target, was_sent)) else {
        return response;
    };
    if history.swap(TAKES_FEWER, Relaxed) != TAKES_FEWER {
        target.warn(count);
    }
    target.call(parts, body.lend(), Some(count)).await
}

/// The response's text, if it could be a rejection. A wrapper around `Path` may have put Axum's
/// message into its own body or error.
async fn error_text(response: &mut Response) -> Option<String> {
    let status = response.status();
    if !status.is_client_error() && status != StatusCode::INTERNAL_SERVER_ERROR {
        return None;
    }
    let mut text = short_text(response).await.unwrap_or_default();
    let causes = response.extensions().get::<Error>().into_iter().flat_map(Error::causes);
    text.extend(causes.map(ToString::to_string));
    Some(text)
}

/// How many captures the handler takes, if `text` holds Axum's complaint that there are too many.
fn count_asked_for(
    text: &str,
    target: &impl Target,
    was_sent: impl Fn(&str) -> bool,
) -> Option<usize> {
    let captures = target.captures();
    let got = captures.len();
    let after = |words: String| {
        let (_, rest) = text.split_once(&words)?;
        (!was_sent(&words)).then_some(rest)
    };
    let by_number = (1..got).find(|&expected| {
        after(ErrorKind::WrongNumberOfParameters { got, expected }.to_string()).is_some()
    });
    // Only Axum's path rejection starts like this. The fields that the struct has come next.
    let by_field = || {
        captures.iter().enumerate().find_map(|(refused, (name, _))| {
            let fields = after(format!("Invalid URL: unknown field `{name}`, expected"))?;
            let is_field = |&at: &usize| fields.contains(&format!("`{}`", captures[at].0));
            Some(got - (refused + 1..got).find(is_field)?)
        })
    };
    let possible = target.possible_counts();
    let count = by_number.or_else(by_field)?.min(*possible.end());
    possible.contains(&count).then_some(count)
}

/// Whether the request itself contains `words`, in which case the error may only be quoting the
/// request.
fn was_sent(words: &str, target: &impl Target, parts: &Parts) -> bool {
    let uri = target.original_uri();
    let captures = target.captures().into_iter().map(|(_, text)| text);
    let headers = parts.headers.values().map(|value| String::from_utf8_lossy(value.as_bytes()));
    let mut sent = captures.chain([uri.path()]).chain(uri.query()).map(Into::into).chain(headers);
    sent.any(|text| percent_decode_str(&text.replace('+', " ")).decode_utf8_lossy().contains(words))
}
