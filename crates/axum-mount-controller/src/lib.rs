//! `BaseController` for `axum-mount`: settings, helpers, filters and error handlers that flow down
//! the tree of scopes. Depend on `axum-mount`, which re-exports all of it.

#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "config")]
mod config;
mod configure;
mod contribute;
mod controller;
#[cfg(feature = "csp")]
mod csp;
#[cfg(feature = "csrf")]
mod csrf;
mod environment;
mod filter;
#[cfg(feature = "flash")]
mod flash;
mod function;
mod loaded;
mod menu;
#[cfg(feature = "method-override")]
mod method_override;
#[cfg(feature = "negotiate")]
mod negotiate;
mod provided;
mod request_helper;
mod rescue;
#[cfg(feature = "tasks")]
mod task;
pub mod translation;
mod vary;
mod view_values;

pub use axum_mount_core::{Environment, UnknownEnvironment};
#[cfg(feature = "testing")]
#[doc(inline)]
pub use axum_mount_testing as testing;
#[cfg(feature = "config")]
pub use config::Config;
pub use configure::Configure;
pub use contribute::Contribute;
pub use controller::{BaseController, Inherit};
pub use filter::{Filter, FilterOutcome};
#[cfg(feature = "flash")]
pub use flash::{Flash, FlashMessage};
pub use loaded::Loaded;
pub use menu::{Menu, MenuEntry, MenuItem};
#[cfg(feature = "negotiate")]
pub use negotiate::{Accept, Format};
pub use provided::{Current, Helper, Setting};
pub use rescue::Caught;
#[cfg(feature = "problem-details")]
pub use rescue::problem_details;
pub use vary::Vary;

/// What the sibling crates build on. It is not public API, and changes in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::{
        function::{Function, erase},
        view_values::{IsOffered, ViewValue, loaded as loaded_view_values},
    };
}
