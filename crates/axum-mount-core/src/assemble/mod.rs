//! Finishing an application: running its hooks, and handing its paths to Axum.

mod doors;
mod hooks;
mod paths;
mod report;
mod resolved;
mod router_ext;

pub use self::{resolved::Resolved, router_ext::RouterExt};
