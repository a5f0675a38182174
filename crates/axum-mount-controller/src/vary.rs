//! Adding to `Vary` from a function that never sees the response.

use axum::{
    extract::FromRequestParts,
    http::{HeaderName, request::Parts},
};
use axum_mount_core::{
    Error,
    internal::{Context, add_vary},
};

/// An extractor that adds names to the response's `Vary` header. Use it in a request helper, a filter or
/// a layout whose result depends on a request header.
///
/// ```
/// # use axum_mount::{prelude::*, testing::Client};
/// use axum::http::{HeaderMap, header::COOKIE};
/// use axum_mount::Vary;
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// struct IsDark(bool);
///
/// let mut app: App = App::new();
/// app.request_helper(async |headers: HeaderMap, vary: Vary| {
///     vary.add(COOKIE);
///     Ok::<_, Error>(IsDark(headers.get(COOKIE).is_some_and(|it| it == "theme=dark")))
/// });
/// app.get("/", async |Current(is_dark): Current<IsDark>| is_dark.0.to_string());
///
/// assert_eq!(Client::new(app.build()?).get("/").await.header("vary"), Some("cookie"));
/// # Ok(()) }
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
