//! What a filter or a layer asks of a request, and how it refuses.

use axum::http::StatusCode;
use serde_json::Value;
use utoipa::openapi::Response;

use super::to_value;

/// The description of a before filter or a layer, for
/// [`describe_guard`](crate::ConfigureOpenApi::describe_guard). It guards nothing itself.
///
/// ```
/// use axum::http::StatusCode;
/// use axum_mount::openapi::Guard;
///
/// let guard = Guard::named("require_editor")
///     .enforces("session")
///     .enforces_scopes("oauth", ["posts:write"])
///     .refuses(StatusCode::FORBIDDEN, "You are not an editor.");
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
    /// The filter or layer that has this name in the route table.
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), schemes: Vec::new(), refusals: Vec::new() }
    }

    /// It asks for the credentials of this
    /// [security scheme](crate::ConfigureOpenApi::security_scheme). Of several, it takes any one.
    pub fn enforces(self, scheme: &str) -> Self {
        self.enforces_scopes(scheme, Vec::<String>::new())
    }

    /// Like [`enforces`](Self::enforces), with the OAuth scopes or the roles that it needs.
    pub fn enforces_scopes(
        mut self,
        scheme: &str,
        scopes: impl IntoIterator<Item: Into<String>>,
    ) -> Self {
        self.schemes.push((scheme.into(), scopes.into_iter().map(Into::into).collect()));
        self
    }

    /// It halts with this status, and leaves the body to the error handler of its scope.
    pub fn refuses(self, status: StatusCode, description: &str) -> Self {
        self.refuses_with(status, Response::new(description))
    }

    /// It halts with this status, and with headers or a body of its own.
    pub fn refuses_with(mut self, status: StatusCode, response: impl Into<Response>) -> Self {
        self.refusals.push((status, to_value(response.into())));
        self
    }
}
