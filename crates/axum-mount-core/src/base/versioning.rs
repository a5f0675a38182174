//! API versions: how a request names one.

use std::{borrow::Cow, sync::Arc};

use axum::http::{HeaderMap, HeaderName, StatusCode, Uri, header::ACCEPT};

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
/// A refusal lists the known versions, and passes through the scope's filters and error handlers.
/// Where a header decides, responses name it in `Vary`.
#[derive(Clone, Debug)]
pub struct Versioning {
    pub(crate) by: By,
    pub(crate) default: Option<Arc<str>>,
}

#[derive(Clone, Debug)]
pub(crate) enum By {
    Path,
    Header(String),
    Vendor(String),
    Query(String),
}

impl Versioning {
    /// By a path segment. A scope that declares no versioning uses this.
    pub fn path() -> Self {
        Self { by: By::Path, default: None }
    }

    /// By the value of this header.
    pub fn header(name: &str) -> Self {
        Self { by: By::Header(name.into()), default: None }
    }

    /// By the media type `application/vnd.<vendor>-<version>+json` in `Accept`. A dot may stand
    /// for the dash.
    pub fn vendor(vendor: &str) -> Self {
        Self { by: By::Vendor(format!("vnd.{vendor}")), default: None }
    }

    /// By this query parameter. Links to versioned routes carry it.
    pub fn query(name: &str) -> Self {
        Self { by: By::Query(name.into()), default: None }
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
            By::Header(name) => name.parse().ok(),
            By::Vendor(_) => Some(ACCEPT),
            By::Path | By::Query(_) => None,
        }
    }

    /// The version that a request asks for, where the path does not say.
    pub(crate) fn requested(&self, uri: &Uri, headers: &HeaderMap) -> Result<&Arc<str>, Error> {
        let (asked, status) = match &self.versioning.by {
            By::Path => (None, StatusCode::NOT_FOUND),
            By::Header(name) => {
                let value =
                    headers.get(name).map(|value| String::from_utf8_lossy(value.as_bytes()));
                (value, StatusCode::NOT_ACCEPTABLE)
            }
            By::Vendor(vendor) => (self.in_accept(vendor, headers)?, StatusCode::NOT_ACCEPTABLE),
            By::Query(name) => {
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

    /// The most preferred known version; failing that, an unknown one, so that it is refused.
    fn in_accept<'h>(
        &self,
        vendor: &str,
        headers: &'h HeaderMap,
    ) -> Result<Option<Cow<'h, str>>, Error> {
        let ranges = accepted_ranges(headers)?;
        let versions = ranges.iter().rev().filter(|range| range.weight > 0).filter_map(|range| {
            let name = range.subtype.split('+').next()?;
            let (start, rest) = name.split_at_checked(vendor.len()).unwrap_or((name, ""));
            if start.eq_ignore_ascii_case(vendor) {
                Some((rest.strip_prefix(['-', '.'])?, range.weight))
            } else {
                // Another vendor's type, with no other choice, is no request for our default.
                (ranges.len() == 1 && name.starts_with("vnd.")).then_some((name, range.weight))
            }
        });
        let best = versions.max_by_key(|&(version, weight)| (self.find(version).is_some(), weight));
        Ok(best.map(|(version, _)| version.into()))
    }
}
