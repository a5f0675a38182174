//! What a crawl found.

use std::{error::Error, fmt};

use axum::http::StatusCode;
use axum_mount_core::BuildError;

use super::html::Purpose;

/// How many pages the report lists for one broken link. A link in a layout is on every page.
const MAX_PAGES_SHOWN: usize = 3;

/// The result of a crawl that found no broken link. [`Crawl`](super::Crawl) has an example.
#[derive(Clone, Debug, Default)]
pub struct Crawled {
    pub(super) urls: Vec<String>,
    pub(super) cut_short: bool,
}

/// The broken links that a crawl found, or the build error of a module that could not be mounted.
/// [`BrokenLink`] has an example.
///
/// `Debug` prints the same report as `Display`, so that it is readable from `unwrap`.
pub struct CrawlError(Failure);

enum Failure {
    Links(Vec<BrokenLink>),
    Build { placement: &'static str, error: BuildError },
}

/// A link, asset, form action or redirect that leads nowhere, or to a 5xx.
///
/// ```
/// use axum::{http::StatusCode, response::Html};
/// use axum_mount::{prelude::*, testing::Client};
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// let mut app: App = App::new();
/// app.get("/", async || Html(r#"<img src="/team.png">"#));
///
/// let error = Client::new(app.build()?).crawl("/").await.unwrap_err();
/// let link = &error.broken_links()[0];
/// assert_eq!(link.url(), "/team.png");
/// assert_eq!(link.pages(), ["/"]);
/// assert_eq!(link.status(), Some(StatusCode::NOT_FOUND));
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
pub struct BrokenLink {
    pub(super) purpose: Purpose,
    pub(super) url: String,
    pub(super) redirected_to: Option<String>,
    pub(super) reason: Reason,
    pub(super) held_by: Vec<String>,
    /// Where the module was mounted, in words.
    pub(super) placement: Option<&'static str>,
}

#[derive(Clone, Debug)]
pub(super) enum Reason {
    Status(StatusCode),
    NoLocation(StatusCode),
    EndlessRedirects,
    OutsideBasePath,
    OutsideMount,
    Malformed,
    Panic,
    Encoded,
    Body(String),
}

#[derive(Default)]
pub(super) struct Findings {
    pub(super) crawled: Crawled,
    pub(super) broken: Vec<BrokenLink>,
}

impl Findings {
    /// Adds the results of crawling the module in one more place.
    pub(super) fn absorb(&mut self, other: Self, placement: &'static str) {
        self.crawled.urls.extend(other.crawled.urls);
        self.crawled.cut_short |= other.crawled.cut_short;
        let placed = |link| BrokenLink { placement: Some(placement), ..link };
        self.broken.extend(other.broken.into_iter().map(placed));
    }

    pub(super) fn into_result(self) -> Result<Crawled, CrawlError> {
        match self.broken.is_empty() {
            true => Ok(self.crawled),
            false => Err(CrawlError(Failure::Links(self.broken))),
        }
    }
}

impl Crawled {
    /// The URLs of the pages and assets that were served, as a browser would request them. URLs nearest
    /// to the start come first.
    pub fn urls(&self) -> &[String] {
        &self.urls
    }

    /// Whether every link was followed. It is `false` if a limit, such as `max_pages`, cut the crawl
    /// short.
    pub fn is_complete(&self) -> bool {
        !self.cut_short
    }
}

impl CrawlError {
    pub(super) fn unbuilt(placement: &'static str, error: BuildError) -> Self {
        Self(Failure::Build { placement, error })
    }

    /// The broken links, nearest to the start first. The list is empty if the module did not build.
    pub fn broken_links(&self) -> &[BrokenLink] {
        match &self.0 {
            Failure::Links(links) => links,
            Failure::Build { .. } => &[],
        }
    }
}

impl BrokenLink {
    /// Where the link points, as a browser would ask for it.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// The pages that contain the link. The list is empty for the start URL.
    pub fn pages(&self) -> &[String] {
        &self.held_by
    }

    /// The final status code after any redirects. `None` if the link is broken for another reason.
    pub fn status(&self) -> Option<StatusCode> {
        match self.reason {
            Reason::Status(status) => Some(status),
            _ => None,
        }
    }
}

impl fmt::Display for BrokenLink {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(placement) = self.placement {
            write!(f, "with the module {placement}, ")?;
        }
        match &self.purpose {
            Purpose::Start => write!(f, "the start {} ", self.url)?,
            Purpose::Link | Purpose::Fragment => write!(f, "the link to {} ", self.url)?,
            Purpose::Asset => write!(f, "the asset {} ", self.url)?,
            Purpose::Form(method) => write!(f, "the form that sends {method} to {} ", self.url)?,
        }
        match (&self.redirected_to, &self.reason) {
            (None, reason) | (_, reason @ Reason::EndlessRedirects) => write!(f, "{reason}")?,
            (Some(url), reason) => write!(f, "redirects to {url}, which {reason}")?,
        }
        for page in self.held_by.iter().take(MAX_PAGES_SHOWN) {
            write!(f, "\n     on {page}")?;
        }
        if let more @ 1.. = self.held_by.len().saturating_sub(MAX_PAGES_SHOWN) {
            write!(f, "\n     and {more} more")?;
        }
        if matches!(self.reason, Reason::OutsideBasePath | Reason::OutsideMount) {
            f.write_str(
                "\n   help: build it with `view.url` or `Urls`, or `skip` it if it is meant",
            )?;
        }
        Ok(())
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Status(status) => write!(f, "gets {status}"),
            Self::NoLocation(status) => write!(f, "gets {status} with no usable `Location`"),
            Self::EndlessRedirects => f.write_str("redirects without end"),
            Self::OutsideBasePath => f.write_str("leaves the base path"),
            Self::OutsideMount => f.write_str("leaves the mount"),
            Self::Malformed => f.write_str("is not a valid URL"),
            Self::Panic => f.write_str("makes its handler panic"),
            Self::Encoded => f.write_str("gets a compressed page, whose links cannot be read"),
            Self::Body(cause) => write!(f, "gets a page that breaks off: {cause}"),
        }
    }
}

impl fmt::Display for CrawlError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Failure::Build { placement, error } => {
                write!(f, "with the module {placement}, {error}")
            }
            Failure::Links(links) => {
                let count = links.len();
                write!(f, "{count} broken link{}:", if count == 1 { "" } else { "s" })?;
                (1..).zip(links).try_for_each(|(n, link)| write!(f, "\n\n{n}. {link}"))
            }
        }
    }
}

impl fmt::Debug for CrawlError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error for CrawlError {}
