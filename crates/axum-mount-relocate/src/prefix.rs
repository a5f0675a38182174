//! The public prefix of one request, and which URLs get it.
//!
//! A URL gets the prefix if it is root-relative, unless our own `Urls` made it. A path that is
//! exempt gets the base path in its place.

use std::sync::Arc;

use axum::http::{HeaderName, HeaderValue, StatusCode, request::Parts};
use axum_mount_core::{
    Error,
    internal::{Context, MadeLinks, ScopeAccess},
};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode, utf8_percent_encode};

use crate::{Relocation, hosts::Hosts};

const X_FORWARDED_PREFIX: HeaderName = HeaderName::from_static("x-forwarded-prefix");

/// Browsers ignore a cookie's `Path` that is longer. A capture is also repeated in every link, so
/// that a long one would cost many times its size.
const MAX_BYTES: usize = 1024;

/// What no place that the prefix goes into has an escape for. `;` would end a cookie's `Path`.
const UNSAFE: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'\\').add(b';');

pub(crate) struct Prefix {
    /// It is ASCII, has no slash at its end, and is empty at the root.
    path: String,
    /// The same with the part that a relocated mount around this one adds.
    public: String,
    /// Whether the path with a slash after it reaches the application.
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
    /// Finds the prefix of a request, and tells the application of it.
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

    /// Whether a cookie with this `Path` is meant for the whole application. Our own flash cookie
    /// says so with the base path.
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

    /// If `url` is to move, how many of its first bytes go, and what takes their place.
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

    /// Whether our own `Urls` made it. A template may have added a query or a fragment since.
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
