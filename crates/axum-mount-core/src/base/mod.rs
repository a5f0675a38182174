//! The vocabulary that all the other folders share. Nothing here knows of scopes or requests.

pub(crate) mod accept;
pub(crate) mod arguments;
pub(crate) mod asked;
pub mod environment;
mod error;
mod ids;
mod lent_body;
mod memo;
pub(crate) mod names;
mod origin;
pub(crate) mod pattern;
mod problem;
mod reads;
mod short_text;
mod url_error;
mod versioning;

#[cfg(feature = "anyhow")]
pub use self::error::anyhow_error::AnyhowError;
pub use self::{
    asked::FRAGMENT_HEADERS,
    environment::{Environment, UnknownEnvironment},
    error::Error,
    ids::ViewpointId,
    problem::{BuildError, Mistake, Problem},
    reads::Reads,
    url_error::UrlError,
    versioning::{VersionedBy, Versioning},
};
pub(crate) use self::{
    ids::{
        DeclarationId, EntryId, NamespaceId, OpaqueId, PlanId, RouteId, ScopeId, StepId, Table,
        TargetId, VersionsId,
    },
    lent_body::Lender,
    memo::{ByHostNest, Memo},
    origin::{PublicOrigin, request_host},
    problem::Culprit,
    short_text::short_text,
    versioning::Versions,
};
