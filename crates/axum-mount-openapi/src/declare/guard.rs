//! Describes the credentials that a filter or a layer requires, and its error responses.

use axum::http::StatusCode;
use serde_json::Value;
use utoipa::openapi::Response;

use super::to_value;

/// The description of a before filter or a layer, for
/// [`describe_guard`](crate::ConfigureOpenApi::describe_guard). It guards nothing itself.
///
/// ```
/// # use axum_mount::prelude::*;
/// use axum::http::StatusCode;
/// use axum_mount::openapi::{ConfigureOpenApi, Document, Guard};
/// use utoipa::openapi::path::OperationBuilder;
///
/// # async fn require_editor() {}
/// let guard = Guard::named("require_editor").refuses(StatusCode::FORBIDDEN, "You are not an editor.");
///
/// let mut app: App = App::new();
/// app.before(require_editor).describe_guard(guard);
/// app.post("/posts", "saved").documented(OperationBuilder::new());
///
/// let document = serde_json::to_value(Document::of(&app.resolve()?))?;
/// let responses = &document["paths"]["/posts"]["post"]["responses"];
/// assert_eq!(responses["403"]["description"], "You are not an editor.");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Guard {
    pub(crate) name: String,
    /// Any one of these lets a request through.
    pub(crate) schemes: Vec<(String, Vec<String>)>,
    pub(crate) refusals: Vec<(StatusCode, Value)>,
}

impl Guard {
    /// Describes the filter or layer that has this name in the route table.
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), schemes: Vec::new(), refusals: Vec::new() }
    }

    /// Documents that the guard requires this [security
    /// scheme](crate::ConfigureOpenApi::security_scheme); that method has an example. If you add several
    /// schemes, a request needs any one of them.
    pub fn enforces(self, scheme: &str) -> Self {
        self.enforces_scopes(scheme, Vec::<String>::new())
    }

    /// Like [`enforces`](Self::enforces), with the OAuth scopes or the roles that the guard requires.
    pub fn enforces_scopes(
        mut self,
        scheme: &str,
        scopes: impl IntoIterator<Item: Into<String>>,
    ) -> Self {
        self.schemes.push((scheme.into(), scopes.into_iter().map(Into::into).collect()));
        self
    }

    /// Documents that the guard can reject a request with this status code. The body comes from the
    /// error handler of the guard's scope.
    pub fn refuses(self, status: StatusCode, description: &str) -> Self {
        self.refuses_with(status, Response::new(description))
    }

    /// Like [`refuses`](Self::refuses), for a guard that sends its own headers or body.
    pub fn refuses_with(mut self, status: StatusCode, response: impl Into<Response>) -> Self {
        self.refusals.push((status, to_value(response.into())));
        self
    }
}
