//! Other words for fields' errors.

use std::{fmt, sync::Arc};

use axum::{extract::FromRequestParts, http::request::Parts, response::Response};
use axum_mount_controller::{Current, Setting};
use axum_mount_core::Urls;

use crate::{Field, FieldError};

type Reword = dyn Fn(&Field, &FieldError) -> Option<String> + Send + Sync;

/// Rewords or translates the errors of every form in a scope.
///
/// Give one to the scope with `set`. To choose the language for each request, return one from a
/// `request_helper`, which is asked first. Where one gives `None`, that of the next scope above is asked.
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
        let Ok(urls) = Urls::from_request_parts(parts, &()).await else { return Ok(None) };
        let current = Option::<Current<Self>>::from_request_parts(parts, &()).await?;
        let set = urls.scope().ancestors().map_while(|scope| scope.value::<Setting<Self>>());
        let mut all = Vec::from_iter(current.iter().map(|it| &it.0).chain(set.map(|it| &it.0)));
        all.dedup_by(|a, b| Arc::ptr_eq(a, b));
        Ok(all.into_iter().map(|it| Self::clone(it)).reduce(|first, next| {
            Self::new(move |field, error| first.0(field, error).or_else(|| next.0(field, error)))
        }))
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
