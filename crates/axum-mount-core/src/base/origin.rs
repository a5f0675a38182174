//! Schemes and hosts: the configured origin, and the host that a request names.

use axum::http::{
    HeaderMap, Uri,
    header::HOST,
    uri::{Authority, Scheme},
};

pub(crate) struct PublicOrigin {
    scheme: Scheme,
    pub(crate) authority: Authority,
}

impl PublicOrigin {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let uri = text.parse::<Uri>().ok()?.into_parts();
        let (scheme, authority) = (uri.scheme?, uri.authority?);
        let plain = [Scheme::HTTP, Scheme::HTTPS].contains(&scheme)
            && uri.path_and_query.is_none_or(|path| path == "/")
            && !text.contains(['@', '#']);
        plain.then_some(Self { scheme, authority })
    }

    pub(crate) fn is_https(&self) -> bool {
        self.scheme == Scheme::HTTPS
    }

    /// `host` replaces the origin's own.
    pub(crate) fn write(&self, out: &mut String, host: Option<&str>) {
        let own = self.authority.host();
        out.extend([
            self.scheme.as_str(),
            "://",
            host.unwrap_or(own),
            &self.authority.as_str()[own.len()..],
        ]);
    }
}

/// HTTP allows no user name in front of the host. A proxy could read `a.test:80@b.test` as `a.test`,
/// so such a request names no host.
pub(crate) fn request_host(uri: &Uri, headers: &HeaderMap) -> Option<Authority> {
    let named = uri.authority().cloned().or_else(|| headers.get(HOST)?.as_bytes().try_into().ok());
    named.filter(|authority| !authority.as_str().contains('@'))
}
