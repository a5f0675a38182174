//! The core of `axum-mount`: extensions, the tree of scopes, build-time checks, the route table
//! and URLs. Depend on `axum-mount`, which re-exports all of it.
//!
//! An application passes through three stages, a folder each: `declare` records what the user
//! says, `build` resolves and checks it once, and `serve` answers requests from the result.

mod accept;
mod arguments;
mod build;
mod declare;
mod error;
mod names;
mod path;
mod pattern;
mod problem;
mod router_ext;
mod serve;
mod site;
mod table;
mod urls;
mod values;
mod version;

pub use build::Resolved;
pub use declare::{App, Extension, Resources, Route, with_state};
pub use error::Error;
pub use path::{Captures, Path};
pub use problem::{BuildError, Problem};
pub use router_ext::RouterExt;
pub use serve::NextService;
pub use table::{RouteInfo, RouteTable, ScopeInfo};
pub use urls::{Link, Target, UrlError, Urls};
pub use version::{Version, Versioning};

/// What the sibling crates build on. It is not public API, and changes in any release.
#[doc(hidden)]
pub mod internal {
    pub use axum_extra::routing::TypedPath;

    pub use crate::accept::{MediaRange, accepted_ranges};
    pub use crate::declare::item::{
        Catch, Deferred, Endpoint, Erased, Hook, Item, Limits, Need, Rescuer, Step, StepKind,
        StepName,
    };
    pub use crate::declare::{Declare, adopt};
    pub use crate::names::short_type_name;
    pub use crate::serve::{
        Context, Dresser, MethodOverride, RestylePlainErrors, State, add_vary, erase_layer,
        state_as,
    };
    pub use crate::site::OriginId;
    pub use crate::urls::ScopeAccess;
    pub use crate::values::{Key, Precedence, Resolver, Rule, Unresolved};
}
