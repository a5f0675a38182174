//! Which parts of a request's head a function can read. Only those are copied or prepared for it.

#![allow(missing_docs, reason = "only the sibling crates see these items")]

use std::{any::type_name, ops::BitOr};

use super::arguments::{is_ours, outer_type, unwrapped};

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
    /// Not a part of the head, but the application's state.
    pub const STATE: Self = Self(1 << 6);
    pub const WHOLE_HEAD: Self = Self(Self::STATE.0 - 1);
    pub const ALL: Self = Self(u8::MAX);

    #[inline]
    pub fn any_of(self, parts: Self) -> bool {
        self.0 & parts.0 != 0
    }

    /// What these extractors read, judged by their type names. An unknown extractor may read
    /// anything.
    pub(crate) fn of_extractors<'a>(extractors: impl Iterator<Item = &'a str>) -> Self {
        extractors.map(unwrapped).map(Self::of_extractor).fold(Self::NOTHING, Self::bitor)
    }

    /// What the extractors in the tuple `T` read.
    pub fn of<T>() -> Self {
        Self::of_extractors(super::arguments::elements(type_name::<T>()))
    }

    fn of_extractor(name: &str) -> Self {
        let path = outer_type(name);
        let (mut segments, is_ours) = (path.split("::"), is_ours(path));
        match (segments.next().unwrap_or_default(), segments.last().unwrap_or_default()) {
            (_, "Urls" | "Path" | "Captures" | "Version" | "RouteTable" | "Shutdown")
                if is_ours =>
            {
                Self::NOTHING
            }
            (_, "Error" | "Caught" | "Setting" | "Helper" | "Vary") if is_ours => Self::NOTHING,
            (_, "Current" | "Translator") if is_ours => Self::HELPERS,
            (_, "Flash") if is_ours => Self::COOKIES,
            (_, "Accept" | "Format") if is_ours => Self::HEADERS,
            ("axum", "State") => Self::STATE,
            ("http", "Method" | "Uri" | "Version") => Self::LINE,
            ("axum" | "axum_extra", "Query" | "RawQuery") => Self::LINE,
            ("http", "HeaderMap") | ("axum_extra", "TypedHeader") => Self::HEADERS,
            ("axum_extra", "CookieJar") => Self::COOKIES,
            ("axum_extra", "SignedCookieJar" | "PrivateCookieJar") => Self::COOKIES | Self::STATE,
            ("axum", "Extension" | "MatchedPath" | "NestedPath" | "OriginalUri") => {
                Self::EXTENSIONS
            }
            _ => Self::ALL,
        }
    }
}

impl BitOr for Reads {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
