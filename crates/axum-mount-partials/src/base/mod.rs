//! The vocabulary that the other folders share.

mod dialect;
mod source;

use std::sync::Arc;

pub use self::source::Source;
pub(crate) use self::{
    dialect::{Action, Dialect, TURBO_STREAM},
    source::Tier,
};

/// The value of a scope that offers the setting `T` to its views.
pub(crate) struct ViewSetting<T>(pub(crate) Arc<T>);

pub(crate) struct ViewHelper<T: ?Sized>(pub(crate) Arc<T>);

pub(crate) fn failure(message: impl Into<String>) -> askama::Error {
    askama::Error::custom(message.into())
}
