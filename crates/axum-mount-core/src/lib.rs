//! The core of `axum-mount`: extensions, the tree of scopes, build-time checks, the route table
//! and URLs. Depend on `axum-mount`, which re-exports all of it.
//!
//! Each folder uses only those above it in this list:
//!
//! | Folder | Holds |
//! |---|---|
//! | `base` | the shared vocabulary: ids, patterns and errors |
//! | `axum_compat` | all that relies on how Axum behaves |
//! | `declare` | what users say, recorded as data |
//! | `site` | the resolved application |
//! | `build` | resolving the one into the other, and finding every mistake |
//! | `inspect` | reading it for the check of templates |
//! | `request` | a request's context, and its captures |
//! | `urls` | links and redirects |
//! | `development` | the pages that explain a failed request |
//! | `serve` | answering a request |
//! | `outline` | reading the resolved application for its OpenAPI documents |
//! | `assemble` | handing the whole to Axum |

mod assemble;
mod axum_compat;
mod base;
mod build;
mod declare;
mod development;
#[cfg(feature = "inspect")]
mod inspect;
#[cfg(feature = "openapi")]
mod outline;
mod request;
mod serve;
mod site;
mod urls;

pub use assemble::{Resolved, RouterExt};
#[cfg(feature = "anyhow")]
pub use base::AnyhowError;
pub use base::{
    BuildError, Environment, Error, Problem, UnknownEnvironment, UrlError, VersionedBy, Versioning,
};
pub use declare::{App, Extension, Resources, Route, with_state};
pub use request::{Captures, Path, Version};
pub use serve::NextService;
pub use site::{RouteInfo, RouteTable, ScopeInfo};
pub use urls::{Link, Navigation, Target, Urls};

/// What the sibling crates build on. It is not public API, and changes in any release.
#[doc(hidden)]
pub mod internal {
    pub use axum_extra::routing::TypedPath;

    #[cfg(feature = "inspect")]
    pub use crate::inspect::{
        Captured, Check, Finding, Handler, Inspection, NoRoute, Place, Reached,
    };
    #[cfg(feature = "openapi")]
    pub use crate::outline::{Author, Noted, Review, RouteView, ScopeView, StepView, VersionView};
    pub use crate::{
        assemble::{
            Hook,
            audit::{Audit, Findings, Survey},
        },
        base::{
            FRAGMENT_HEADERS, Mistake, Reads, ViewpointId,
            accept::{MediaRange, accepted_ranges},
            asked::{Asked, HX_REQUEST_TYPE, PURPOSE_HEADERS, SEC_FETCH_DEST},
            environment,
            names::{short_type_name, without_paths},
        },
        declare::{
            Declare, FilePath, Files, adopt,
            functions::{Before, Endpoint, Erased, Halt, MethodOverride, State, state_as},
            hide_prefix_captures,
            item::{Catch, Deferred, Item, Limits, Need, Rescuer, Step, StepKind, StepName},
            mount_files,
            values::{Key, Precedence, Reader, Resolver, Rule, Unresolved},
        },
        development::{Escaped, FailedTemplate, Html, html, in_development, link_to_route},
        request::{Context, Lease},
        serve::{PageFinisher, RestylePlainErrors, UnfinishedPage, add_vary, erase_layer},
        urls::{MadeLinks, ScopeAccess},
    };
}
