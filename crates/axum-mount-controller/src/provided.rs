//! Extractors for the values that a scope provides. Do not rename this Rust module: `build` looks for
//! its name in the types of a function's arguments, and checks that the scope has those values.

use std::{ops::Deref, sync::Arc};

use axum::{
    extract::{FromRequestParts, OptionalFromRequestParts},
    http::request::Parts,
    response::Response,
};
use axum_mount_core::{Error, internal::Context};

use crate::request_helper;

/// Extracts a [setting](crate::Configure::set) of the scope that serves the request.
///
/// So a filter of a parent scope sees the value that a child scope has set. `build` fails if the setting
/// is missing. Take `Option<Setting<T>>` if the setting is optional.
///
/// ```
/// # use axum_mount::{prelude::*, testing::Client};
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// struct PerPage(u32);
///
/// let mut app: App = App::new();
/// app.set(PerPage(10));
/// app.get("/", async |Setting(per_page): Setting<PerPage>| format!("{} posts", per_page.0));
///
/// assert_eq!(Client::new(app.build()?).get("/").await.text(), "10 posts");
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct Setting<T>(pub Arc<T>);

/// Extracts a [helper](crate::Configure::helper) of the scope that serves the request.
///
/// ```
/// # use axum_mount::{prelude::*, testing::Client};
/// # use std::sync::Arc;
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// trait Clock: Send + Sync {
///     fn year(&self) -> u16;
/// }
///
/// struct Frozen;
///
/// impl Clock for Frozen {
///     fn year(&self) -> u16 { 2000 }
/// }
///
/// let mut app: App = App::new();
/// app.helper::<dyn Clock>(Arc::new(Frozen));
/// app.get("/", async |clock: Helper<dyn Clock>| clock.year().to_string());
///
/// assert_eq!(Client::new(app.build()?).get("/").await.text(), "2000");
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct Helper<T: ?Sized>(pub Arc<T>);

/// Extracts what a [request helper](crate::Configure::request_helper) gives for this request.
///
/// `Option<Current<T>>` is `None` only if the scope has no such request helper. If a request helper may
/// find nothing, let it return an `Option`, and extract `Current<Option<T>>`.
///
/// ```
/// # use axum_mount::{prelude::*, testing::Client};
/// use axum::http::HeaderMap;
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// struct User;
///
/// let mut app: App = App::new();
/// app.request_helper(async |headers: HeaderMap| Ok::<_, Error>(headers.get("x-user").map(|_| User)));
/// app.get("/", async |user: Current<Option<User>>| if user.is_some() { "member" } else { "guest" });
///
/// let client = Client::new(app.build()?);
/// assert_eq!(client.get("/").await.text(), "guest");
/// assert_eq!(client.get("/").header("x-user", "ann").await.text(), "member");
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct Current<T>(pub Arc<T>);

macro_rules! shared {
    ($($name:ident<T $(: ?$sized:ident)?>),*) => {$(
        impl<T $(: ?$sized)?> Clone for $name<T> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl<T $(: ?$sized)?> Deref for $name<T> {
            type Target = T;

            fn deref(&self) -> &T {
                &self.0
            }
        }
    )*};
}
shared!(Setting<T>, Helper<T: ?Sized>, Current<T>);

macro_rules! resolved_at_build {
    ($($name:ident<T $(: ?$sized:ident)?>),*) => {$(
        impl<T: Send + Sync + 'static $(+ ?$sized)?, S: Sync> FromRequestParts<S> for $name<T> {
            type Rejection = Error;

            async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Error> {
                Context::of(parts)?.value::<Self, Self>().cloned()
            }
        }

        impl<T: Send + Sync + 'static $(+ ?$sized)?, S: Sync> OptionalFromRequestParts<S> for $name<T> {
            type Rejection = Error;

            async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Option<Self>, Error> {
                Ok(Context::of(parts)?.value::<Self, Self>().ok().cloned())
            }
        }
    )*};
}
resolved_at_build!(Setting<T>, Helper<T: ?Sized>);

impl<T: Send + Sync + 'static, S: Sync> FromRequestParts<S> for Current<T> {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Response> {
        request_helper::get(parts).await.map(Self)
    }
}

impl<T: Send + Sync + 'static, S: Sync> OptionalFromRequestParts<S> for Current<T> {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Option<Self>, Response> {
        if Context::of(parts).is_ok_and(|context| !request_helper::is_provided::<T>(context)) {
            return Ok(None);
        }
        request_helper::get(parts).await.map(|value| Some(Self(value)))
    }
}
