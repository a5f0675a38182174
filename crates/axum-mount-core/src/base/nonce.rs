//! The nonce of a Content-Security-Policy.

use std::{fmt, sync::Arc};

/// A request's nonce for a Content-Security-Policy. It travels in the request's extensions, so a
/// handler extracts it with `Extension<Nonce>`.
///
/// `Configure::content_security_policy` makes one for each request. A host that makes its own nonce
/// inserts it in a middleware, and our scripts and styles then carry it:
///
/// ```
/// use axum::{extract::Request, middleware::Next, response::Response};
/// use axum_mount::Nonce;
///
/// async fn with_nonce(mut request: Request, next: Next) -> Response {
///     let random = "c2VjcmV0IGFuZCByYW5kb20="; // a new random value for each request
///     request.extensions_mut().insert(Nonce::new(random).expect("it is base64"));
///     next.run(request).await
/// }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nonce(Arc<str>);

impl Nonce {
    /// Returns `None` unless `text` is base64 or base64url, as the standard requires.
    ///
    /// ```
    /// use axum_mount::Nonce;
    ///
    /// assert_eq!(Nonce::new("cmFuZG9t").unwrap().as_str(), "cmFuZG9t");
    /// assert_eq!(Nonce::new("not base64"), None);
    /// ```
    pub fn new(text: &str) -> Option<Self> {
        let digits = text.trim_end_matches('=');
        let is_digit = |byte: u8| byte.is_ascii_alphanumeric() || b"+/-_".contains(&byte);
        (!digits.is_empty() && digits.bytes().all(is_digit)).then(|| Self(text.into()))
    }

    /// The text, which needs no escaping in a header or in a quoted attribute.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Nonce {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
