//! What users say. Each call leaves a note on its scope, which is read once the application is whole.

mod configure;
mod guard;
mod operation;

use serde::Serialize;
use serde_json::Value;

pub(crate) use self::operation::Description;
pub use self::{configure::ConfigureOpenApi, guard::Guard, operation::Operation};

/// The parameters that describe a scope's captures.
pub(crate) struct Captures(pub(crate) Vec<Value>);

pub(crate) struct Tag(pub(crate) String);

pub(crate) struct Hidden;

pub(crate) struct Deprecated;

/// Documents are put together as JSON, in which a reference can be found wherever it stands.
pub(crate) fn to_value(part: impl Serialize) -> Value {
    serde_json::to_value(part).expect("utoipa's maps all have text for keys")
}
