//! Modules for `axum-mount` that help in development, and declare nothing in any other environment.
//! Depend on `axum-mount`, whose feature `development` re-exports all of it.

mod html;
mod inspector;
mod reload;
mod script;

pub use inspector::Inspector;
pub use reload::LiveReload;
