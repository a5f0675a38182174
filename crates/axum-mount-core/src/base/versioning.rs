//! API versions: how a request names one.

use std::{borrow::Cow, sync::Arc};

use axum::http::{HeaderMap, HeaderName, StatusCode, Uri, header::ACCEPT};
use serde::Serialize;

use super::{Error, accept::accepted_ranges};

/// How requests choose among the [versions](crate::App::version) of a scope.
///
/// | Chosen by | Example | Unknown, or missing with no default |
/// |---|---|---|
/// | [`path`](Self::path) | `/api/v2/posts` | 404 |
/// | [`header`](Self::header) | `Accept-Version: v2` | 406 |
/// | [`vendor`](Self::vendor) | `Accept: application/vnd.acme-v2+json` | 406 |
/// | [`query`](Self::query) | `/api/posts?version=v2` | 400 |
///
/// The error lists the known versions, and passes through the scope's filters and error handlers.
/// If a header chooses the version, responses name that header in `Vary`.
///
/// ```
/// use axum_mount::{Version, Versioning, prelude::*, testing::Client};
///
/// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let mut app: App = App::new();
/// app.versioning(Versioning::header("accept-version").default_to("v2"));
/// app.version(["v1", "v2"], |api| _ = api.get("/", async |version: Version| version.to_string()));
///
/// let client = Client::new(app.build()?);
/// assert_eq!(client.get("/").await.text(), "v2");
/// assert_eq!(client.get("/").header("accept-version", "v1").await.text(), "v1");
/// assert_eq!(client.get("/").header("accept-version", "v3").await.status(), 406);
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
pub struct Versioning {
    pub(crate) by: VersionedBy,
    pub(crate) default: Option<Arc<str>>,
}

/// The part of a request that names its version, as [`RouteInfo`](crate::RouteInfo) tells it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum VersionedBy {
    /// A segment of the path.
    Path,
    /// The header of this name.
    Header(String),
    /// A media type in `Accept`, with this vendor: `acme` in `application/vnd.acme-v2+json`.
    Vendor(String),
    /// The query parameter of this name.
    Query(String),
}

impl Versioning {
    /// By a path segment. A scope that declares no versioning uses this.
    pub fn path() -> Self {
        Self { by: VersionedBy::Path, default: None }
    }

    /// By the value of this header.
    pub fn header(name: &str) -> Self {
        Self { by: VersionedBy::Header(name.into()), default: None }
    }

    /// By the media type `application/vnd.<vendor>-<version>+json` in `Accept`. A dot may replace
    /// the dash.
    pub fn vendor(vendor: &str) -> Self {
        Self { by: VersionedBy::Vendor(vendor.into()), default: None }
    }

    /// By this query parameter. Links to versioned routes carry it.
    pub fn query(name: &str) -> Self {
        Self { by: VersionedBy::Query(name.into()), default: None }
    }

    /// The version for a request that names none. Without a default such a request is refused.
    #[must_use]
    pub fn default_to(self, version: &str) -> Self {
        Self { default: Some(version.into()), ..self }
    }
}

/// A scope's versioning, with the versions declared under it.
#[derive(Debug)]
pub(crate) struct Versions {
    pub(crate) versioning: Versioning,
    pub(crate) known: Vec<Arc<str>>,
}

impl Versions {
    pub(crate) fn vary(&self) -> Option<HeaderName> {
        match &self.versioning.by {
            VersionedBy::Header(name) => name.parse().ok(),
            VersionedBy::Vendor(_) => Some(ACCEPT),
            VersionedBy::Path | VersionedBy::Query(_) => None,
        }
    }

    /// The version that a request asks for, where the path does not say.
    pub(crate) fn requested(&self, uri: &Uri, headers: &HeaderMap) -> Result<&Arc<str>, Error> {
        let (asked, status) = match &self.versioning.by {
            VersionedBy::Path => (None, StatusCode::NOT_FOUND),
            VersionedBy::Header(name) => {
                let value =
                    headers.get(name).map(|value| String::from_utf8_lossy(value.as_bytes()));
                (value, StatusCode::NOT_ACCEPTABLE)
            }
            VersionedBy::Vendor(vendor) => {
                (self.in_accept(vendor, headers)?, StatusCode::NOT_ACCEPTABLE)
            }
            VersionedBy::Query(name) => {
                let mut pairs = form_urlencoded::parse(uri.query().unwrap_or("").as_bytes());
                (
                    pairs.find(|(key, _)| key == name).map(|(_, value)| value),
                    StatusCode::BAD_REQUEST,
                )
            }
        };
        let Some(asked) = asked.as_deref().or(self.versioning.default.as_deref()) else {
            return Err(self.refusal(status, "the request names no API version"));
        };
        self.find(asked).ok_or_else(|| self.refusal(status, "unknown API version"))
    }

    pub(crate) fn refusal(&self, status: StatusCode, why: &str) -> Error {
        Error::new(status).with_detail(format!("{why}; the versions are {}", self.known.join(", ")))
    }

    fn find(&self, version: &str) -> Option<&Arc<str>> {
        self.known.iter().find(|known| known.eq_ignore_ascii_case(version))
    }

    /// The known version that `Accept` prefers most. If there is none, an unknown version, which
    /// the caller rejects.
    fn in_accept<'h>(
        &self,
        vendor: &str,
        headers: &'h HeaderMap,
    ) -> Result<Option<Cow<'h, str>>, Error> {
        let ranges = accepted_ranges(headers)?;
        let versions = ranges.iter().rev().filter(|range| range.weight > 0).filter_map(|range| {
            let name = range.subtype.split('+').next()?;
            if let Some(rest) = after(name, "vnd.").and_then(|rest| after(rest, vendor)) {
                Some((rest.strip_prefix(['-', '.'])?, range.weight))
            } else {
                // A request for only another vendor's type must be rejected, and not get the
                // default version.
                (ranges.len() == 1 && name.starts_with("vnd.")).then_some((name, range.weight))
            }
        });
        let best = versions.max_by_key(|&(version, weight)| (self.find(version).is_some(), weight));
        Ok(best.map(|(version, _)| version.into()))
    }
}

/// What follows `start` in `text`, whatever their letter case.
fn after<'a>(text: &'a str, start: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(start.len())?;
    head.eq_ignore_ascii_case(start).then_some(rest)
}
