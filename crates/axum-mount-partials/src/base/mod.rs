//! The vocabulary that the other folders share.

mod dialect;
mod template_file;

use std::sync::Arc;

pub use self::template_file::TemplateFile;
pub(crate) use self::{
    dialect::{Action, Dialect, TURBO_STREAM},
    template_file::Tier,
};

/// The value of a scope that offers the setting `T` to its views.
pub(crate) struct ViewSetting<T>(pub(crate) Arc<T>);

pub(crate) struct ViewHelper<T: ?Sized>(pub(crate) Arc<T>);

pub(crate) fn failure(message: impl Into<String>) -> askama::Error {
    askama::Error::custom(message.into())
}
