//! Telling this site's absolute URLs from other sites'.

use axum::http::{Uri, header::HOST, request::Parts};
use axum_mount_core::Urls;

use crate::prefix::path_of;

/// This site's host names: the host name in the request, and the host name of the configured origin.
pub(crate) struct Hosts {
    names: [Option<Vec<u8>>; 2],
    /// Whether `//host` counts as an absolute URL.
    allows_no_scheme: bool,
}

impl Hosts {
    pub(crate) fn new(parts: &Parts, urls: &Urls, allows_no_scheme: bool) -> Self {
        let host_of = |uri: &Uri| Some(uri.authority()?.as_str().into());
        let asked =
            host_of(&parts.uri).or_else(|| Some(parts.headers.get(HOST)?.as_bytes().into()));
        let configured = urls.absolute().current().and_then(|url| host_of(&url.parse().ok()?));
        Self { names: [asked, configured], allows_no_scheme }
    }

    /// The length of the URL's scheme and host name, if the URL is on this site.
    pub(crate) fn origin_len(&self, url: &[u8]) -> Option<usize> {
        let (len, host) =
            origin_of(url).filter(|_| self.allows_no_scheme || !url.starts_with(b"//"))?;
        self.contains(host).then_some(len)
    }

    pub(crate) fn contains(&self, host: &[u8]) -> bool {
        let host = without_default_port(host);
        self.names
            .iter()
            .flatten()
            .any(|ours| without_default_port(ours).eq_ignore_ascii_case(host))
    }
}

fn without_default_port(host: &[u8]) -> &[u8] {
    host.strip_suffix(b":80").or_else(|| host.strip_suffix(b":443")).unwrap_or(host)
}

/// If `url` starts with `https://`, `http://` or `//`: the offset where its host name ends, and the host
/// name.
pub(crate) fn origin_of(url: &[u8]) -> Option<(usize, &[u8])> {
    let start = [&b"https://"[..], b"http://", b"//"].into_iter().find(|start| {
        url.get(..start.len()).is_some_and(|found| found.eq_ignore_ascii_case(start))
    })?;
    let host = path_of(&url[start.len()..]).split(|&byte| byte == b'/').next()?;
    Some((start.len() + host.len(), host))
}
