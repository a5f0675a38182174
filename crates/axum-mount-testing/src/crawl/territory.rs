//! Decides which URLs a crawl follows, and turns them into requests for the router.

use url::{Position, Url};

use super::Options;

/// The router's origin, if `Crawl::origin` is not called.
pub(super) const DEFAULT_ORIGIN: &str = "http://localhost";

/// The URLs that a crawl covers. The paths are percent-encoded, and have no trailing slash.
pub(super) struct Territory {
    pub(super) start: Url,
    origins: Vec<Url>,
    base_path: String,
    /// The base path, and then the prefix of the module that is crawled.
    mount: String,
    skipped: Vec<String>,
}

/// Where a URL leads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Area {
    /// Another site, or a path that is skipped.
    Ignored,
    OutsideBasePath,
    OutsideMount,
    Inside,
}

impl Territory {
    pub(super) fn new(options: &Options, prefix: &str) -> Self {
        let parse = |origin: &str| {
            let url = Url::parse(origin).ok().filter(|url| url.origin().is_tuple());
            url.unwrap_or_else(|| panic!("{origin:?} is not an origin like `https://example.org`"))
        };
        let mut origins = Vec::from_iter(options.origins.iter().map(|origin| parse(origin)));
        if origins.is_empty() {
            origins.push(parse(DEFAULT_ORIGIN));
        }
        let encoded = |path: &str| {
            let mut url = origins[0].clone();
            url.set_path(path);
            url.path().trim_end_matches('/').to_owned()
        };
        let base_path = encoded(&options.base_path);
        let mount = base_path.clone() + &encoded(prefix);
        let skipped = options.skipped.iter().map(|path| encoded(path)).collect();

        let start = &options.start;
        assert!(start.starts_with('/'), "a crawl starts at a path such as `/`, not at {start:?}");
        // Start at a mount's index without a trailing slash, as links to it do. The slash would change
        // how the page's relative links resolve.
        let start = if start == "/" && !prefix.is_empty() { "" } else { start };
        let start = parse(&format!("{}{mount}{start}", &origins[0][..Position::BeforePath]));
        Self { start, origins, base_path, mount, skipped }
    }

    pub(super) fn area(&self, url: &Url) -> Area {
        let in_mount = below(url.path(), &self.mount);
        let in_router = below(url.path(), &self.base_path);
        let path = in_mount.or(in_router).unwrap_or(url.path());
        let is_ours = self.origins.iter().any(|origin| origin.origin() == url.origin())
            && url.scheme() != "blob";
        if !is_ours || self.skipped.iter().any(|skipped| below(path, skipped).is_some()) {
            return Area::Ignored;
        }
        match (in_router, in_mount) {
            (None, _) => Area::OutsideBasePath,
            (_, None) => Area::OutsideMount,
            _ => Area::Inside,
        }
    }

    /// The path and query that the router is asked for.
    pub(super) fn request_target(&self, url: &Url) -> String {
        let path = below(url.path(), &self.base_path).filter(|path| !path.is_empty());
        format!("{}{}", path.unwrap_or("/"), &url[Position::AfterPath..Position::AfterQuery])
    }

    /// Formats a URL for a report. The origin is shown only if it differs from the start's origin.
    pub(super) fn show(&self, url: &Url) -> String {
        match url.origin() == self.start.origin() {
            true => url[Position::BeforePath..].into(),
            false => url.as_str().into(),
        }
    }
}

/// The rest of `path` after `prefix`, which must match whole segments.
fn below<'a>(path: &'a str, prefix: &str) -> Option<&'a str> {
    path.strip_prefix(prefix).filter(|rest| rest.is_empty() || rest.starts_with('/'))
}
