//! A request's context: its route, its position among the filters and layers, and its captures.
//!
//! Nothing here runs a filter or a layer. `serve` does that: it creates the context and updates its
//! position.

mod boundary;
mod carried;
mod context;
pub(crate) mod current;
mod host_nest;
mod locals;
mod path;
mod routing;
mod stripping;
mod table;
mod version;

pub use self::{
    context::Context,
    path::{Captures, Path},
    version::Version,
};
pub(crate) use self::{
    context::Position,
    host_nest::HostNest,
    locals::Lease,
    routing::{Answer, Routing, Watch},
};
