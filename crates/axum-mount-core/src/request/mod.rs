//! A request's context: where it was routed, where it stands now, and what it has captured.
//!
//! Nothing here runs a filter or a layer. That is `serve`, which makes a context and moves it on.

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
