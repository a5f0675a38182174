//! A value that a scope carries for add-ons. Core keeps it, and does not read it.

use std::{any::Any, sync::Arc};

use crate::base::{DeclarationId, Place, ViewpointId};

#[derive(Clone)]
pub(crate) struct PlacedNote {
    pub(crate) value: Arc<dyn Any + Send + Sync>,
    pub(crate) declaration: DeclarationId,
    pub(crate) viewpoint: ViewpointId,
    pub(crate) place: Place,
    /// The index of the note among its scope's declarations.
    pub(crate) position: usize,
}
