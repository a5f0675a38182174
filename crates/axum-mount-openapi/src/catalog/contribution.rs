//! One declaration that brings components: an operation, or a whole document.

use axum_mount_core::{Note, Place, Scope};
use serde_json::Value;
use utoipa::openapi::OpenApi;

use super::members;
use crate::declare::{Description, to_value};

pub(crate) const SECURITY_SCHEMES: &str = "securitySchemes";

/// A component's place: `components/<kind>/<name>`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ComponentName {
    pub(crate) kind: String,
    pub(crate) name: String,
}

impl ComponentName {
    pub(crate) fn new(kind: &str, name: &str) -> Self {
        Self { kind: kind.into(), name: name.into() }
    }

    /// The component that a reference leads to or into, if it stays within the document.
    pub(crate) fn referred_to(reference: &Value) -> Option<Self> {
        let mut parts = reference.as_str()?.strip_prefix("#/components/")?.split('/');
        Some(Self::new(parts.next()?, parts.next()?))
    }
}

pub(crate) struct Contribution<'a> {
    pub(crate) place: Place,
    pub(crate) scope: Scope<'a>,
    /// The merged document, or null if the source is an operation.
    pub(crate) document: Value,
    /// A list and not a map, because a handler's types may define one name twice.
    pub(crate) components: Vec<(ComponentName, Value)>,
}

impl<'a> Contribution<'a> {
    pub(super) fn of_operation(note: &Note<'a, Description>) -> Self {
        let schemas = note.value.schemas.iter();
        let components =
            schemas.map(|(name, schema)| (ComponentName::new("schemas", name), schema.clone()));
        Self {
            place: note.place(),
            scope: note.scope,
            document: Value::Null,
            components: components.collect(),
        }
    }

    pub(super) fn of_document(note: &Note<'a, OpenApi>) -> Self {
        let document = to_value(note.value);
        let kinds = members(&document["components"]).filter(|(kind, _)| !kind.starts_with("x-"));
        let components = kinds.flat_map(|(kind, all)| {
            members(all).map(|(name, value)| (ComponentName::new(kind, name), value.clone()))
        });
        Self { place: note.place(), scope: note.scope, components: components.collect(), document }
    }

    pub(crate) fn defines(&self, wanted: &ComponentName) -> bool {
        self.components.iter().any(|(name, _)| name == wanted)
    }

    /// What `value` refers to among these components, or else `value` itself.
    pub(super) fn follow<'v>(&'v self, value: &'v Value) -> &'v Value {
        let wanted = ComponentName::referred_to(&value["$ref"]);
        let found = self.components.iter().find(|(name, _)| Some(name) == wanted.as_ref());
        found.map_or(value, |(_, definition)| definition)
    }

    /// Whether the user gave the document a title. `OpenApiRouter::new` fills in the title
    /// `utoipa-axum`.
    pub(crate) fn has_title(&self) -> bool {
        self.document["info"]["title"]
            .as_str()
            .is_some_and(|title| !matches!(title, "" | "utoipa-axum"))
    }
}
