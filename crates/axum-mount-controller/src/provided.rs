//! Extractors for what a scope provides. `build` finds them among a function's arguments by the
//! name of this module, and checks that the scope has their values.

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
/// A parent's filter thus sees a child's override. `build` fails if the setting is not there;
/// `Option<Setting<T>>` does without.
#[derive(Debug)]
pub struct Setting<T>(pub Arc<T>);

/// Extracts a [helper](crate::Configure::helper) of the scope that serves the request.
#[derive(Debug)]
pub struct Helper<T: ?Sized>(pub Arc<T>);

/// Extracts what a [request helper](crate::Configure::request_helper) gives for this request.
///
/// `Option<Current<T>>` is `None` only if the scope has no such helper. One that may find nothing
/// returns an `Option` itself, for `Current<Option<T>>`.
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
