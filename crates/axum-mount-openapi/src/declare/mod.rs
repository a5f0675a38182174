//! The API for describing routes. Each call leaves a note on its scope. The notes are read after the
//! whole application is resolved.

mod configure;
mod guard;
mod operation;

use axum_mount_core::Scope;
use serde::Serialize;
use serde_json::Value;
use utoipa::openapi::OpenApi;

pub(crate) use self::operation::Description;
pub use self::{configure::ConfigureOpenApi, guard::Guard, operation::Operation};

/// The parameters that describe a scope's captures.
pub(crate) struct Captures(pub(crate) Vec<Value>);

pub(crate) struct Tag(pub(crate) String);

pub(crate) struct Hidden;

pub(crate) struct Deprecated;

/// Whether the scope has a note that can lead to a document or a problem. `Hidden` also detects
/// [`Docs`](crate::Docs), which marks its routes as hidden.
pub(crate) fn has_any_note(scope: Scope<'_>) -> bool {
    fn has<T: 'static>(scope: Scope<'_>) -> bool {
        scope.own_notes::<T>().next().is_some()
    }
    [has::<Description>, has::<OpenApi>, has::<Guard>, has::<Captures>, has::<Hidden>]
        .iter()
        .any(|has| has(scope))
}

/// Documents are assembled as JSON values, so that a `$ref` is easy to find at any depth.
pub(crate) fn to_value(part: impl Serialize) -> Value {
    serde_json::to_value(part).expect("utoipa's maps all have text for keys")
}
