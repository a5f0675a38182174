//! The public prefix of one request, and which URLs get it.
//!
//! A root-relative URL gets the prefix, unless `Urls` made it. An exempt path gets the base path
//! instead.

use std::sync::Arc;

use axum::http::{HeaderName, HeaderValue, StatusCode, request::Parts};
use axum_mount_core::{
    Error,
    internal::{Context, MadeLinks, ScopeAccess},
};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode, utf8_percent_encode};

use crate::{Relocation, hosts::Hosts};

const X_FORWARDED_PREFIX: HeaderName = HeaderName::from_static("x-forwarded-prefix");

/// The longest prefix allowed. Browsers ignore a longer cookie `Path`. Also, a capture in the prefix is
/// repeated in every link, so a long capture would make the response much larger.
const MAX_BYTES: usize = 1024;

/// Characters that are percent-encoded in the prefix, because they cannot be escaped everywhere that the
/// prefix is inserted. For example, `;` would end a cookie's `Path`.
const UNSAFE: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'\\').add(b';');

pub(crate) struct Prefix {
    /// The prefix that this mount adds. It is ASCII, has no trailing slash, and is empty at the root.
    path: String,
    /// The whole public prefix: `path`, after the prefix of any relocated mount around this mount.
    public: String,
    /// Whether the prefix with a trailing slash is routed to the application.
    takes_slash: bool,
    base_path: String,
    made: MadeLinks,
    pub(crate) hosts: Hosts,
    pub(crate) relocation: Arc<Relocation>,
}

/// The public prefix of the relocated mount that a request is within.
#[derive(Clone)]
struct Enclosing(String);

impl Prefix {
    /// Finds the request's prefix, and passes it to the application in `X-Forwarded-Prefix`.
    pub(crate) fn announce(
        parts: &mut Parts,
        hosts: Hosts,
        relocation: Arc<Relocation>,
    ) -> Result<Self, Error> {
        let context = Context::of(parts)?;
        let public = utf8_percent_encode(&context.public_prefix()?, UNSAFE).to_string();
        if public.len() > MAX_BYTES {
            return Err(Error::new(StatusCode::URI_TOO_LONG)
                .with_detail(format!("the path's prefix is longer than {MAX_BYTES} bytes")));
        }
        // A relocated mount around this one will add its own part.
        let enclosing = parts.extensions.get().map_or("", |Enclosing(prefix)| prefix);
        let base_path = utf8_percent_encode(context.urls().cookie_scope().0, UNSAFE).to_string();
        let prefix = Self {
            path: public.strip_prefix(enclosing).unwrap_or(&public).into(),
            public: public.clone(),
            takes_slash: context.prefix_takes_slash(),
            base_path: if enclosing.is_empty() { base_path } else { String::new() },
            made: context.watch_links(&parts.headers),
            hosts,
            relocation,
        };
        let value = HeaderValue::try_from(&public).map_err(Error::other)?;
        parts.headers.try_insert(X_FORWARDED_PREFIX, value).map_err(Error::other)?;
        parts.extensions.insert(Enclosing(public));
        Ok(prefix)
    }

    /// Whether a cookie with this `Path` is meant for the whole application. The flash cookie uses the
    /// base path for that.
    pub(crate) fn is_root(&self, path: &[u8]) -> bool {
        path == b"/" || path == self.base_path.as_bytes()
    }

    pub(crate) fn path(&self) -> &str {
        &self.path
    }

    pub(crate) fn base_path(&self) -> &str {
        &self.base_path
    }

    pub(crate) fn takes_slash(&self) -> bool {
        self.takes_slash
    }

    /// If `url` needs a change: how many bytes to remove from its start, and the text to insert there.
    pub(crate) fn change_for(&self, url: &[u8]) -> Option<(usize, &str)> {
        if !is_root_relative(url) || self.is_made(url) {
            return None;
        }
        let path = path_of(url);
        if self.relocation.is_full && self.is_right_already(path) {
            return None;
        }
        if self.is_exempt(path) {
            return Some((0, &self.base_path));
        }
        Some((usize::from(path.len() == 1 && !self.takes_slash), &self.path))
    }

    /// Whether `Urls` made this URL. A template may have appended a query or a fragment to it.
    pub(crate) fn is_made(&self, url: &[u8]) -> bool {
        let before_fragment = &url[..memchr::memchr(b'#', url).unwrap_or(url.len())];
        let before_last_pair = &url[..memchr::memrchr(b'&', url).unwrap_or(url.len())];
        let shorter = [before_fragment, before_last_pair, path_of(url)];
        let forms = shorter.into_iter().filter(|form| form.len() < url.len()).chain([url]);
        forms.filter_map(|form| str::from_utf8(form).ok()).any(|form| self.made.contains(form))
    }

    /// Whether the path has the prefix, or is exempt and has the base path.
    fn is_right_already(&self, path: &[u8]) -> bool {
        strip_segments(path, &self.public).is_some()
            || strip_segments(path, &self.base_path).is_some_and(|rest| self.is_exempt(rest))
    }

    fn is_exempt(&self, path: &[u8]) -> bool {
        self.relocation.exempt.iter().any(|exempt| match exempt.trim_end_matches('/') {
            "" => path == b"/",
            exempt => strip_segments(path, exempt).is_some(),
        })
    }
}

/// Browsers read a backslash as a slash and drop tabs and newlines, so `/\host` is `//host`.
fn is_root_relative(url: &[u8]) -> bool {
    let is_slash = |byte: Option<&u8>| matches!(byte, Some(b'/' | b'\\'));
    let mut kept = url.iter().filter(|byte| !matches!(byte, b'\t' | b'\n' | b'\r'));
    is_slash(kept.next()) && !is_slash(kept.next())
}

/// A URL up to its query or fragment.
pub(crate) fn path_of(url: &[u8]) -> &[u8] {
    &url[..memchr::memchr2(b'?', b'#', url).unwrap_or(url.len())]
}

/// The rest of `path` after the whole segments of `start`, however either is percent-encoded.
pub(crate) fn strip_segments<'a>(path: &'a [u8], start: &str) -> Option<&'a [u8]> {
    start.split('/').skip(1).try_fold(path, |rest, expected| {
        let rest = rest.strip_prefix(b"/")?;
        let (segment, rest) = rest.split_at(memchr::memchr(b'/', rest).unwrap_or(rest.len()));
        percent_decode(segment).eq(percent_decode(expected.as_bytes())).then_some(rest)
    })
}
