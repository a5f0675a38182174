//! The core of `axum-mount`: modules, the tree of scopes, build-time checks, the route table and
//! URLs. Depend on `axum-mount`, which re-exports all of it.
//!
//! Each folder uses only the folders above it in this list:
//!
//! | Folder | Holds |
//! |---|---|
//! | `base` | the shared vocabulary: ids, patterns and errors |
//! | `axum_compat` | all that relies on how Axum behaves |
//! | `declare` | users' declarations, recorded as data |
//! | `site` | the resolved application, and its public view in `table` |
//! | `build` | resolving the declarations into a site, and finding every problem |
//! | `inspect` | following a template's links with no request |
//! | `request` | a request's context, and its captures |
//! | `urls` | links and redirects |
//! | `development` | the pages that explain a failed request |
//! | `serve` | answering a request |
//! | `tasks` | background tasks |
//! | `assemble` | running the checks, and building the Axum router |
//!
//! The source uses these terms:
//!
//! | Term | Meaning |
//! |---|---|
//! | site | the resolved application, which `build` makes and requests read |
//! | instance | a site together with a state |
//! | entry | one path in Axum's router, with the routes and scopes that may handle it |
//! | door | the service that Axum calls for each of the application's paths |
//! | step | a filter or a layer |
//! | plan | the steps that run for a route, or for a scope's other requests |
//! | viewpoint | the scope and state with which a function was declared |
//! | form | one copy of a scope, made for an optional prefix or the default version |
//! | shape | a path pattern without the names of its captures |
//! | opaque | a plain router, method router or service, whose handlers are unknown |
//! | rescuer | an error handler |
//! | head | a request without its body: `http::request::Parts` |

#![cfg_attr(docsrs, feature(doc_cfg))]

mod assemble;
mod axum_compat;
mod base;
mod build;
mod declare;
mod development;
#[cfg(feature = "inspect")]
mod inspect;
mod request;
mod serve;
mod site;
#[cfg(feature = "tasks")]
mod tasks;
mod urls;

pub use assemble::{Resolved, RouterExt};
#[cfg(feature = "anyhow")]
pub use base::AnyhowError;
pub use base::{
    BuildError, Environment, Error, Nonce, Place, Problem, Severity, UnknownEnvironment, UrlError,
    UrlErrorKind, VersionedBy, Versioning,
};
pub use declare::{App, Extension, Resources, Route, with_state};
pub use request::{Captures, Path, Version};
pub use serve::NextService;
pub use site::table::{
    ErrorHandler, Note, RequiredVersion, RouteInfo, RouteKind, RouteTable, Scope, ScopeInfo, Step,
};
#[cfg(feature = "tasks")]
pub use tasks::{Shutdown, TaskError, Tasks};
pub use urls::{Link, Navigation, SavedMount, Target, Urls};

/// What the sibling crates build on. It is not public API, and changes in any release.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "inspect")]
    pub use crate::inspect::{Captured, Handler, LinkOrigin, Reached};
    pub use crate::{
        base::{
            Reads, ViewpointId,
            accept::{MediaRange, accepted_ranges},
            asked::Asked,
            environment::Environments,
            linked,
            names::{short_type_name, without_paths},
        },
        declare::{
            Declare, FilePath, Files,
            functions::Erased,
            item::{Catch, Item, StepOptions},
            values::{Key, Precedence, Resolver, Rule, Unresolved},
        },
        development::FailedTemplate,
        request::Context,
        serve::{PageFinisher, UnfinishedPage, add_vary},
        urls::{MadeLinks, ScopeAccess},
    };
}
