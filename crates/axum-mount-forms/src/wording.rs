//! Custom messages for the errors of fields.

use std::{fmt, sync::Arc};

use axum::{extract::FromRequestParts, http::request::Parts, response::Response};
use axum_mount_controller::{Current, Setting};
use axum_mount_core::internal::Context;

use crate::{Field, FieldError};

type Reword = dyn Fn(&Field, &FieldError) -> Option<String> + Send + Sync;

/// Rewords or translates the errors of every form in a scope.
///
/// Add a `Wording` to a scope with `set`. To choose the language for each request, return a `Wording`
/// from a `request_helper`, which is tried first. If a `Wording` returns `None`, the `Wording` of the
/// next scope above is tried.
///
/// ```
/// use axum_mount::{forms::{FieldError, Fields, Form, Wording}, prelude::*, testing::Client};
/// # #[derive(Fields)]
/// # struct Signup { name: String }
/// # futures_util::FutureExt::now_or_never(async {
///
/// let mut app = App::new();
/// app.set(Wording::new(|field, error| match error {
///     FieldError::Required => Some(format!("{} fehlt.", field.label())),
///     _ => None,
/// }));
/// app.post("/", async |form: Form<Signup>| form.name.errors()[0].to_string());
///
/// let reply = Client::new(app.build()?).post("/").form(&[("name", "")]).await;
/// assert_eq!(reply.text(), "Name fehlt.");
/// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap().unwrap();
/// ```
#[derive(Clone)]
pub struct Wording(Arc<Reword>);

impl Wording {
    /// `reword` returns the message for an error, or `None` to leave the error unchanged. See [`Wording`]
    /// for an example.
    pub fn new(
        reword: impl Fn(&Field, &FieldError) -> Option<String> + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(reword))
    }

    pub(crate) async fn of(parts: &mut Parts) -> Result<Option<Self>, Response> {
        let Some(urls) = parts.extensions.get().map(Context::urls) else { return Ok(None) };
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
