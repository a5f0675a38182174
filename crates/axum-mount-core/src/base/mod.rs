//! The vocabulary that all the other folders share. Nothing here knows of scopes or requests.

pub(crate) mod accept;
pub(crate) mod arguments;
pub(crate) mod asked;
pub(crate) mod environment;
mod error;
mod escaped;
mod ids;
mod lent_body;
pub mod linked;
mod memo;
pub(crate) mod names;
mod nonce;
mod origin;
pub(crate) mod pattern;
mod place;
mod problem;
mod reads;
mod short_text;
mod url_error;
mod versioning;

#[cfg(feature = "anyhow")]
pub use self::error::anyhow_error::AnyhowError;
pub use self::nonce::Nonce;
pub(crate) use self::{
    asked::FRAGMENT_HEADERS,
    escaped::Escaped,
    ids::{
        DeclarationId, EntryId, Id, NamespaceId, OpaqueId, PlanId, RouteId, ScopeId, StepId, Table,
        TargetId, VersionsId,
    },
    lent_body::Lender,
    memo::{ByHostNest, Memo},
    origin::{PublicOrigin, request_host},
    short_text::short_text,
    versioning::Versions,
};
pub use self::{
    environment::{Environment, UnknownEnvironment},
    error::Error,
    ids::ViewpointId,
    place::Place,
    problem::{BuildError, Problem, Severity},
    reads::Reads,
    url_error::{UrlError, UrlErrorKind},
    versioning::{VersionedBy, Versioning},
};
