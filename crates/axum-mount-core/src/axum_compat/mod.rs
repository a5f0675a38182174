//! All the code that relies on how Axum behaves, beyond what its documentation promises.
//!
//! It uses no private name of Axum's, and tests hold each behaviour. Read this folder first when
//! Axum has a new release.
//!
//! - `listing`: A `Router` does not list its routes. Relies on: the format of its `Debug` output.
//! - `path_set`: Axum reports a clash of paths only by panicking. Relies on: our `matchit` is the
//!   release that Axum pins.
//! - `probe`: Only Axum can make a `NestedPath`, a `MatchedPath` or the list of captures. Relies
//!   on: a router leaves them in the request's extensions.
//! - `routes`: Matching a path twice is slow, and a layer may change the path in between. Relies
//!   on: `Router::layer` wraps each method of each path.
//! - `inner_router`: A router that is called as a service acts as the outermost one. Relies on:
//!   only the outermost router sets `Content-Length` and empties the response to `HEAD`.
//! - `state`: Axum gives the state to handlers only. Relies on: a layer on a handler is applied
//!   once for each call of `with_state`, to the paths before the fallback.
//! - `second_attempt`: Axum's `Path` fails if it is shown a capture too many. Relies on: the text
//!   of two rejections.

pub(crate) mod inner_router;
mod listing;
mod path_set;
pub(crate) mod probe;
mod routes;
pub(crate) mod second_attempt;
pub(crate) mod state;

pub(crate) use self::{
    listing::{ListedPath, Listing, OtherMethods},
    path_set::PathSet,
    routes::{RouterPart, Routes},
};
