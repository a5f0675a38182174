//! Why a URL could not be built.

use std::fmt;

use axum::response::{IntoResponse, Response};

/// A URL that could not be built. As a response it is a 500, with this as its cause.
#[derive(Clone, Debug)]
pub struct UrlError {
    kind: UrlErrorKind,
    message: String,
}

/// The reason for a [`UrlError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UrlErrorKind {
    /// No route or scope has that name or typed path, as seen from here.
    UnknownTarget,
    /// Several routes have that name or typed path, and none is the nearest.
    AmbiguousTarget,
    /// A capture of the target has no value.
    MissingCapture,
    /// A value was given for a capture that the target does not have.
    UnknownCapture,
    /// A value would lead to another route: it is empty, `.` or `..`, or matches another route's
    /// path.
    InvalidValue,
    /// The query, or a typed path, could not be written out.
    Serialization,
    /// The URL needs a scheme and a host, and the application has no [origin](crate::App::origin).
    MissingOrigin,
}

impl UrlError {
    pub(crate) fn new(kind: UrlErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    /// The reason. Use it to distinguish bad data, such as an invalid slug, from a bug in the
    /// program.
    ///
    /// ```
    /// use axum_mount::{UrlErrorKind, prelude::*};
    ///
    /// let mut app: App = App::new();
    /// app.get("/posts/{slug}", async || "a post").name("post");
    /// let urls = app.resolve()?.urls();
    ///
    /// let kind = |name: &str, slug| urls.url(name.param("slug", slug)).unwrap_err().kind();
    /// assert_eq!(kind("post", ".."), UrlErrorKind::InvalidValue);
    /// assert_eq!(kind("psot", "hello"), UrlErrorKind::UnknownTarget);
    /// # Ok::<(), axum_mount::BuildError>(())
    /// ```
    pub fn kind(&self) -> UrlErrorKind {
        self.kind
    }
}

impl fmt::Display for UrlError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for UrlError {}

impl IntoResponse for UrlError {
    fn into_response(self) -> Response {
        super::Error::from(self).into_response()
    }
}
