//! The address of the page that a request came from.

use axum::http::{HeaderMap, HeaderName, HeaderValue, header::REFERER};

use super::change_each;
use crate::prefix::{Prefix, path_of, strip_segments};

const CAME_FROM: [HeaderName; 2] = [REFERER, HeaderName::from_static("hx-current-url")];

/// What a response's URLs need to know of its request.
#[derive(Default)]
pub(crate) struct Visit {
    /// The page that the request came from, if that is not one of the application's.
    outside_page: Option<HeaderValue>,
}

impl Visit {
    /// Takes the prefix out of the address of the page that the request came from.
    pub(crate) fn hide_prefix(&mut self, headers: &mut HeaderMap, prefix: &Prefix) {
        for name in CAME_FROM {
            change_each(headers, name, |url| {
                let hidden = Self::without_prefix(url, prefix);
                if hidden.is_none() {
                    self.outside_page = HeaderValue::from_bytes(url).ok();
                }
                hidden
            });
        }
    }

    fn without_prefix(url: &[u8], prefix: &Prefix) -> Option<Vec<u8>> {
        let (origin, local) = url.split_at(prefix.hosts.origin_len(url).unwrap_or(0));
        let (path, tail) = local.split_at(path_of(local).len());
        let rest = strip_segments(path, prefix.path())?;
        Some([origin, if rest.is_empty() { b"/" } else { rest }, tail].concat())
    }

    /// Where the application's own part of `url` starts: after the origin if that is this site's.
    /// A redirect back to a page of the host's has none, and nor has a URL that is right already.
    pub(super) fn local_start(&self, url: &[u8], prefix: &Prefix) -> usize {
        let goes_back = self.outside_page.as_ref().is_some_and(|page| page.as_bytes() == url);
        prefix.hosts.origin_len(url).filter(|_| !goes_back && !prefix.is_made(url)).unwrap_or(0)
    }

    /// `url`, with a slash after the origin if that is this site's and has no path after it.
    pub(super) fn with_path(&self, url: &[u8], prefix: &Prefix) -> Vec<u8> {
        let (origin, local) = url.split_at(self.local_start(url, prefix));
        let lacks_path = !origin.is_empty() && !local.starts_with(b"/");
        [origin, if lacks_path { b"/" } else { b"" }, local].concat()
    }
}
