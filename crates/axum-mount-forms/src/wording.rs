//! Other words for fields' errors.

use std::{fmt, sync::Arc};

use axum::{extract::FromRequestParts, http::request::Parts, response::Response};
use axum_mount_controller::{Current, Setting};
use axum_mount_core::internal::Context;

use crate::{Field, FieldError};

type Reword = dyn Fn(&Field, &FieldError) -> Option<String> + Send + Sync;

/// Rewords or translates the errors of every form in a scope.
///
/// Give one to the scope with `set`. To choose the language for each request, return one from a
/// `request_helper`, which wins over `set`.
///
/// ```
/// use axum_mount::{forms::{FieldError, Wording}, prelude::*};
///
/// let mut app: App = App::new();
/// app.set(Wording::new(|field, error| match error {
///     FieldError::Required => Some(format!("{} fehlt.", field.label())),
///     _ => None,
/// }));
/// ```
#[derive(Clone)]
pub struct Wording(Arc<Reword>);

impl Wording {
    /// `reword` gives the words for an error, or `None` to leave it as it is.
    pub fn new(
        reword: impl Fn(&Field, &FieldError) -> Option<String> + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(reword))
    }

    pub(crate) async fn of(parts: &mut Parts) -> Result<Option<Self>, Response> {
        if parts.extensions.get::<Context>().is_none() {
            return Ok(None);
        }
        if let Some(current) = Option::<Current<Self>>::from_request_parts(parts, &()).await? {
            return Ok(Some(Self::clone(&current)));
        }
        let setting = Option::<Setting<Self>>::from_request_parts(parts, &()).await;
        Ok(setting.ok().flatten().map(|setting| Self::clone(&setting)))
    }

    pub(crate) fn apply(&self, field: &Field, error: FieldError) -> FieldError {
        self.0(field, &error).map_or(error, FieldError::from)
    }
}

impl fmt::Debug for Wording {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Wording").finish_non_exhaustive()
    }
}
