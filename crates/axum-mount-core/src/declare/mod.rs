//! Recording what an application declares. Nothing is checked or resolved here, which is why the
//! order of declarations does not matter.

mod app;
pub(crate) mod captures;
mod environments;
mod extension;
mod files;
pub(crate) mod functions;
mod identity;
pub(crate) mod item;
mod opaque;
#[cfg(feature = "openapi")]
mod openapi_router;
mod resources;
mod routes;
mod scopes;
pub(crate) mod slashes;
pub(crate) mod values;
pub(crate) mod warnings;

pub use self::{
    app::{App, Declare, adopt},
    captures::hide_prefix_captures,
    extension::{Extension, with_state},
    files::{FilePath, Files, mount_files},
    resources::Resources,
    routes::Route,
};
pub(crate) use self::{
    identity::Identity,
    opaque::{Opaque, Stateless},
};
