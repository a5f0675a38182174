//! Recording what an application declares. Nothing is checked or resolved here, which is why the
//! order of declarations does not matter.

mod app;
mod constructors;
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

pub(crate) use self::constructors::{Policy, ViewLoaders};
pub use self::{
    app::{App, Declare},
    extension::{Extension, with_state},
    files::{FilePath, Files},
    resources::Resources,
    routes::Route,
};
pub(crate) use self::{
    constructors::{HidePrefixCaptures, RestylePlainErrors},
    identity::Identity,
    opaque::{Opaque, Stateless},
};
