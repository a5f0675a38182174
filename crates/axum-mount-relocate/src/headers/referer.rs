//! The address of the page that a request came from.

use axum::http::{HeaderMap, HeaderName, HeaderValue, header::REFERER};

use super::change_each;
use crate::prefix::{Prefix, path_of, strip_segments};

const CAME_FROM: [HeaderName; 2] = [REFERER, HeaderName::from_static("hx-current-url")];

/// The information about a request that is needed to relocate the URLs in its response headers.
#[derive(Default)]
pub(crate) struct Visit {
    /// The page that the request came from, if that page is outside the relocated application.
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

    /// The offset of the path in an absolute URL on this site. Returns 0, so that an absolute URL stays
    /// unchanged, for another site, for a redirect back to a page of the host, and for a URL that `Urls`
    /// made.
    pub(super) fn local_start(&self, url: &[u8], prefix: &Prefix) -> usize {
        let goes_back = self.outside_page.as_ref().is_some_and(|page| page.as_bytes() == url);
        prefix.hosts.origin_len(url).filter(|_| !goes_back && !prefix.is_made(url)).unwrap_or(0)
    }

    /// Adds the path `/` to an absolute URL on this site that has no path.
    pub(super) fn with_path(&self, url: &[u8], prefix: &Prefix) -> Vec<u8> {
        let (origin, local) = url.split_at(self.local_start(url, prefix));
        let lacks_path = !origin.is_empty() && !local.starts_with(b"/");
        [origin, if lacks_path { b"/" } else { b"" }, local].concat()
    }
}
