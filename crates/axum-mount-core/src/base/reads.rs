//! Which parts of a request's head a function can read. Only those are copied or prepared for it.

#![allow(missing_docs, reason = "only the sibling crates see these items")]

use std::{any::type_name, ops::BitOr};

use axum::{
    extract::{MatchedPath, NestedPath, OriginalUri, RawQuery, State},
    http::{HeaderMap, HeaderName, Method, Uri, Version},
};

use super::arguments::{is_ours, outer_type, unwrapped};

/// The headers by which htmx and Turbo ask for a page without its layout.
pub static FRAGMENT_HEADERS: [HeaderName; 4] = [
    HeaderName::from_static("hx-request"),
    HeaderName::from_static("hx-boosted"),
    HeaderName::from_static("hx-history-restore-request"),
    HeaderName::from_static("turbo-frame"),
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reads(u8);

impl Reads {
    pub const NOTHING: Self = Self(0);
    /// The method, the URI and the HTTP version.
    pub const LINE: Self = Self(1);
    /// Any header.
    pub const HEADERS: Self = Self(1 << 1);
    pub const EXTENSIONS: Self = Self(1 << 2);
    pub const COOKIES: Self = Self(1 << 3);
    pub const FRAGMENT_HEADERS: Self = Self(1 << 4);
    /// Whatever the request helpers of the serving scope read.
    pub const HELPERS: Self = Self(1 << 5);
    pub const ALL: Self = Self(u8::MAX);

    #[inline]
    pub fn any_of(self, parts: Self) -> bool {
        self.0 & parts.0 != 0
    }

    /// What these extractors read, by their types' names. One that is not known may read anything.
    pub(crate) fn of_extractors<'a>(extractors: impl Iterator<Item = &'a str>) -> Self {
        extractors.map(unwrapped).map(Self::of_extractor).fold(Self::NOTHING, Self::bitor)
    }

    /// The same, for the extractors in the tuple `T`.
    pub fn of<T>() -> Self {
        Self::of_extractors(super::arguments::elements(type_name::<T>()))
    }

    fn of_extractor(name: &str) -> Self {
        let path = outer_type(name);
        if is_ours(path) {
            return match path.rsplit("::").next().unwrap_or_default() {
                "Urls" | "Path" | "Captures" | "Version" => Self::NOTHING,
                "Error" | "Caught" | "Setting" | "Helper" => Self::NOTHING,
                "Current" => Self::HELPERS,
                "Flash" => Self::COOKIES,
                "Accept" | "Format" => Self::HEADERS,
                _ => Self::ALL,
            };
        }
        let known = [
            (type_name::<State<()>>(), Self::NOTHING),
            (type_name::<Method>(), Self::LINE),
            (type_name::<Uri>(), Self::LINE),
            (type_name::<Version>(), Self::LINE),
            (type_name::<RawQuery>(), Self::LINE),
            (type_name::<HeaderMap>(), Self::HEADERS),
            (type_name::<axum::Extension<()>>(), Self::EXTENSIONS),
            (type_name::<MatchedPath>(), Self::EXTENSIONS),
            (type_name::<NestedPath>(), Self::EXTENSIONS),
            (type_name::<OriginalUri>(), Self::EXTENSIONS | Self::LINE),
        ];
        let found = known.into_iter().find(|(known, _)| outer_type(known) == path);
        found.map_or(Self::ALL, |(_, reads)| reads)
    }
}

impl BitOr for Reads {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
