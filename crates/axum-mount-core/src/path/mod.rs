//! Reading captures without knowing the prefix.

mod de;

use std::ops::{Deref, Range};

use axum::{
    extract::{
        FromRequestParts, OptionalFromRequestParts, RawPathParams,
        rejection::RawPathParamsRejection,
    },
    http::{StatusCode, request::Parts},
};
use serde::de::DeserializeOwned;

use self::de::{CapturesDeserializer, PathError};
use crate::{
    Error,
    serve::{Context, Rebound},
};

/// Extracts captures as `axum::extract::Path` does, whatever the prefix adds in front.
///
/// A single value or a tuple takes the last captures of the route, so a handler written for
/// `/posts/{id}` works unchanged under `/teams/{team}/blog`. A struct or a map takes them by name,
/// the prefix's included. A value that does not parse is a 400.
///
/// A filter covers routes of many shapes, so it counts from the end of its own scope's prefix if
/// its author declared enough captures there: in a group at `/teams/{team}`, `Path<String>` is the
/// team on every route. Otherwise it takes all of the route's own captures, and
/// `Option<Path<T>>` is `None` where they do not fit.
#[derive(Clone, Copy, Debug)]
pub struct Path<T>(pub T);

/// Extracts every capture by name, as text: the route's, the prefix's and any optional prefix.
#[derive(Clone, Debug)]
pub struct Captures(Vec<(String, String)>);

impl Captures {
    /// The decoded value of the capture `name`.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.iter().find(|(key, _)| *key == name).map(|(_, value)| value)
    }

    /// Each name with its decoded value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (&**name, &**value))
    }
}

/// The captures along the path, as the running function should see them.
#[derive(Clone, Copy)]
struct Seen<'a> {
    context: Option<&'a Context>,
    /// What Axum has, and how many of those `context` has too.
    raw: &'a RawPathParams,
    shared: usize,
    /// Whether the last of `raw` are a route's, rather than our own catch-all's.
    routed: bool,
}

impl<'a> Seen<'a> {
    fn new(parts: &'a Parts, raw: &'a RawPathParams) -> Self {
        let context = Context::of(parts).ok();
        let outer = context.map_or(0, |context| {
            context.arrival().outer.host_captures + context.scope().prefix_captures
        });
        let routed = context.is_none_or(|context| context.plan().route.is_some());
        let rebound = (outer > 0 || !routed) && parts.extensions.get::<Rebound>().is_some();
        Self { context, raw, shared: if rebound { 0 } else { outer }, routed: routed || rebound }
    }

    /// Those of our own patterns, in order.
    fn positional(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let own = self.raw.iter().skip(self.shared).filter(move |_| self.routed);
        self.context.into_iter().flat_map(Context::prefix_captures).chain(own)
    }

    /// All that have a name. The innermost wins one that the host's nest uses too.
    fn named(self) -> Vec<(&'a str, &'a str)> {
        let mut all = Vec::from_iter(self.positional());
        if let Some(context) = self.context {
            let optional = context.scope().optional.iter();
            let outer = &context.arrival().outer;
            let others = optional.filter_map(|(name, value)| Some((&**name, value.as_deref()?)));
            for other in others.chain(outer.captures().take(outer.host_captures)) {
                if all.iter().all(|(name, _)| *name != other.0) {
                    all.push(other);
                }
            }
        }
        all
    }

    /// Which of the positional captures make a tuple of `len`.
    fn window(self, len: usize) -> Option<Range<usize>> {
        let count = self.positional().count();
        let scope_wide = self.context.and_then(|context| {
            let origin = context.origin();
            Some(origin.foreign_captures?..context.site().scopes[origin.scope].prefix_captures)
        });
        match scope_wide {
            Some(declared) if declared.len() >= len => Some(declared.end - len..declared.end),
            Some(declared) => (declared.start + len == count).then_some(declared.start..count),
            None => Some(count.checked_sub(len)?..count),
        }
    }

    /// Those that the running function's author declared, for a sequence of any length.
    fn own(self) -> Range<usize> {
        let foreign = self
            .context
            .map_or(0, |context| context.site().mount_of(context.origin().scope).prefix_captures);
        foreign..self.positional().count()
    }
}

async fn raw_captures(parts: &mut Parts) -> Result<RawPathParams, Error> {
    RawPathParams::from_request_parts(parts, &()).await.map_err(|rejection| match rejection {
        RawPathParamsRejection::InvalidUtf8InPathParam(_) => {
            Error::new(StatusCode::BAD_REQUEST).with_detail("the path is not valid UTF-8")
        }
        other => other.into(),
    })
}

impl<T: DeserializeOwned, S: Sync> FromRequestParts<S> for Path<T> {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Error> {
        let raw = raw_captures(parts).await?;
        T::deserialize(CapturesDeserializer(Seen::new(parts, &raw)))
            .map(Self)
            .map_err(PathError::into_error)
    }
}

impl<T: DeserializeOwned, S: Sync> OptionalFromRequestParts<S> for Path<T> {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Option<Self>, Error> {
        let raw = raw_captures(parts).await?;
        match T::deserialize(CapturesDeserializer(Seen::new(parts, &raw))) {
            Ok(value) => Ok(Some(Self(value))),
            Err(PathError::Absent(_)) => Ok(None),
            Err(invalid) => Err(invalid.into_error()),
        }
    }
}

impl<S: Sync> FromRequestParts<S> for Captures {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Error> {
        let raw = raw_captures(parts).await?;
        let named = Seen::new(parts, &raw).named().into_iter();
        Ok(Self(named.map(|(name, value)| (name.into(), value.into())).collect()))
    }
}

impl<T> Deref for Path<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}
