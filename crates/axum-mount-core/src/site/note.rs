//! What a scope says of itself for its OpenAPI documents. Core keeps it, and does not read it.

use std::{
    any::Any,
    sync::{Arc, OnceLock},
};

use crate::base::Culprit;

pub(crate) struct Note {
    pub(crate) value: Arc<dyn Any + Send + Sync>,
    pub(crate) by: Culprit,
    /// What its reader has made of it in this place. One declaration may land in several.
    pub(crate) derived: OnceLock<Box<dyn Any + Send + Sync>>,
}

impl Note {
    pub(crate) fn new(value: Arc<dyn Any + Send + Sync>, by: Culprit) -> Self {
        Self { value, by, derived: OnceLock::new() }
    }
}
