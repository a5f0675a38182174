//! Finishing an application: running its hooks, and handing its paths to Axum.

pub(crate) mod audit;
mod doors;
mod hooks;
mod paths;
mod resolved;
mod router_ext;

pub use self::{hooks::Hook, resolved::Resolved, router_ext::RouterExt};
