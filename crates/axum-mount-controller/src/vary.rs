//! Adding to `Vary` from a function that never sees the response.

use axum::{
    extract::FromRequestParts,
    http::{HeaderName, request::Parts},
};
use axum_mount_core::{
    Error,
    internal::{Context, add_vary},
};

/// Extracts a way to add to the response's `Vary` header, for a request helper, a filter or a layout
/// whose result depends on a request header.
///
/// ```
/// use axum::http::{HeaderMap, header::COOKIE};
/// use axum_mount::{Vary, prelude::*};
///
/// struct IsDark(bool);
///
/// let mut app: App = App::new();
/// app.request_helper(async |headers: HeaderMap, vary: Vary| {
///     vary.add(COOKIE);
///     Ok::<_, Error>(IsDark(headers.get(COOKIE).is_some_and(|it| it == "theme=dark")))
/// });
/// ```
#[derive(Clone, Debug)]
pub struct Vary(Context);

impl Vary {
    /// Adds `header` to the final response's `Vary`, unless it is listed already.
    pub fn add(&self, header: HeaderName) {
        self.0.on_response(|_, response| add_vary(response.headers_mut(), &[header]));
    }
}

impl<S: Sync> FromRequestParts<S> for Vary {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Error> {
        Context::of(parts).cloned().map(Self)
    }
}
