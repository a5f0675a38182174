//! Reading captures without knowing the prefix.

mod de;
mod seen;

use std::ops::Deref;

use axum::{
    extract::{
        FromRequestParts, OptionalFromRequestParts, RawPathParams,
        rejection::RawPathParamsRejection,
    },
    http::request::Parts,
};
use serde::de::DeserializeOwned;

use self::{
    de::{CapturesDeserializer, PathError},
    seen::Seen,
};
use super::Context;
use crate::base::Error;

/// Extracts captures as `axum::extract::Path` does, whatever the prefix adds in front.
///
/// A single value or a tuple takes the last captures of the route, so a handler written for
/// `/posts/{id}` works unchanged under `/teams/{team}/blog`. A struct or a map takes them by name,
/// the prefix's included. A value that does not parse is a 400.
///
/// A filter covers routes with different captures, so it uses another rule. If the filter's module
/// declared enough captures in the scope's prefix, the filter takes the last of those captures. In
/// a group at `/teams/{team}`, `Path<String>` is the team on every route. Otherwise the filter
/// takes all of the route's own captures, and `Option<Path<T>>` is `None` if they do not fit `T`.
///
/// ```
/// use axum_mount::{prelude::*, testing::Client};
///
/// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// fn blog(app: &mut App) {
///     app.get("/posts/{id}", async |Path(id): Path<u32>| format!("post {id}"));
/// }
///
/// let mut app = App::new();
/// app.mount("/teams/{team}/blog", blog);
/// let client = Client::new(app.build()?);
/// assert_eq!(client.get("/teams/acme/blog/posts/7").await.text(), "post 7");
/// assert_eq!(client.get("/teams/acme/blog/posts/seven").await.status(), 400);
/// # Ok(()) }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Path<T>(pub T);

/// Extracts every capture by name, as text: the route's, the prefix's and any optional prefix.
///
/// ```
/// use axum_mount::{Captures, prelude::*, testing::Client};
///
/// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let mut app: App = App::new();
/// app.get("/teams/{team}/posts/{id}", async |captures: Captures| {
///     format!("{:?} of {}", captures.get("team"), captures.iter().count())
/// });
///
/// let client = Client::new(app.build()?);
/// assert_eq!(client.get("/teams/acme/posts/7").await.text(), r#"Some("acme") of 2"#);
/// # Ok(()) }
/// ```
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

/// The captures that Axum matched. They are needed only in a plain router, whose patterns are
/// unknown here.
async fn routers_captures(parts: &mut Parts) -> Result<Option<RawPathParams>, Error> {
    if parts.extensions.get::<Context>().is_some_and(|context| !context.position.in_mounted) {
        return Ok(None);
    }
    match RawPathParams::from_request_parts(parts, &()).await {
        Ok(captures) => Ok(Some(captures)),
        Err(RawPathParamsRejection::InvalidUtf8InPathParam(_)) => {
            Err(PathError::not_utf8().into_error())
        }
        Err(other) => Err(other.into()),
    }
}

impl<T: DeserializeOwned, S: Sync> FromRequestParts<S> for Path<T> {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Error> {
        let raw = routers_captures(parts).await?;
        T::deserialize(CapturesDeserializer(Seen::new(parts, raw.as_ref())))
            .map(Self)
            .map_err(PathError::into_error)
    }
}

impl<T: DeserializeOwned, S: Sync> OptionalFromRequestParts<S> for Path<T> {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Option<Self>, Error> {
        let raw = routers_captures(parts).await?;
        match T::deserialize(CapturesDeserializer(Seen::new(parts, raw.as_ref()))) {
            Ok(value) => Ok(Some(Self(value))),
            Err(PathError::Absent(_)) => Ok(None),
            Err(invalid) => Err(invalid.into_error()),
        }
    }
}

impl<S: Sync> FromRequestParts<S> for Captures {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Error> {
        let raw = routers_captures(parts).await?;
        let named = Seen::new(parts, raw.as_ref()).named().into_iter();
        let decoded = named.map(|capture| Ok((capture.name.into(), capture.decoded()?.into())));
        decoded.collect::<Result<_, _>>().map(Self).map_err(PathError::into_error)
    }
}

impl<T> Deref for Path<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}
