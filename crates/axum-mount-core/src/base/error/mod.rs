//! The error that handlers return and scopes rescue.

#[cfg(feature = "anyhow")]
pub(crate) mod anyhow_error;
mod rejection;

use std::{any::Any, borrow::Cow, error::Error as StdError, fmt, io, sync::Arc};

use axum::{
    BoxError,
    extract::FromRequestParts,
    http::{StatusCode, request::Parts},
    response::{IntoResponse, Response},
};

/// The error of a request: a status code, an optional cause for the log, and an optional detail for
/// the client.
///
/// `?` converts any [`std::error::Error`] into an `Error` with status 500. For a boxed error use
/// [`other`](Self::other), and for an `anyhow::Error` use `AnyhowError`.
///
/// The nearest scope with a matching error handler handles the error. The handler takes `Error` as
/// an extractor. If no handler matches, the client gets the status code and the detail, and never
/// the cause.
///
/// ```
/// use axum_mount::{prelude::*, testing::Client};
///
/// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// async fn show(Path(name): Path<String>) -> Result<String, Error> {
///     match name.parse::<u32>()? {
///         0 => Err(Error::not_found().with_detail("the post was withdrawn")),
///         id => Ok(format!("post {id}")),
///     }
/// }
///
/// let mut app: App = App::new();
/// app.get("/{name}", show);
/// let client = Client::new(app.build()?);
/// assert_eq!(client.get("/0").await.text(), "the post was withdrawn");
/// assert_eq!(client.get("/zero").await.status(), 500);
/// # Ok(()) }
/// ```
///
/// If the cause or one of its sources is a rejection from Axum or axum-extra, the error has the
/// rejection's status code. The rejection's text is the detail, unless the status is a 5xx.
///
/// The error stays in the response's extensions, even if an error handler ran. An after filter or
/// an outer layer can report it from there. The same is true of an error made from a panic.
///
/// To return a type of your own, implement `IntoResponse` for it as
/// `Error::from(self).into_response()`.
#[derive(Clone)]
pub struct Error {
    status: StatusCode,
    detail: Option<Detail>,
    cause: Option<Arc<dyn StdError + Send + Sync>>,
    /// Whether the error has already been offered to the error handlers, and logged.
    pub(crate) is_settled: bool,
}

#[derive(Clone)]
enum Detail {
    Given(Cow<'static, str>),
    /// The text of a rejection. It was not written for the client, so a 5xx error hides it.
    OfRejection(Cow<'static, str>),
}

/// The cause of an error that was a panic.
#[derive(Debug)]
struct Panic(String);

impl fmt::Display for Panic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "panicked: {}", self.0)
    }
}

impl StdError for Panic {}

impl Error {
    /// An error with this status and no cause.
    ///
    /// ```
    /// use axum::http::StatusCode;
    /// use axum_mount::Error;
    ///
    /// let error = Error::new(StatusCode::GONE).with_detail("the post was withdrawn");
    /// assert_eq!(error.status(), 410);
    /// assert_eq!(error.title(), "Gone");
    /// assert_eq!(error.detail(), Some("the post was withdrawn"));
    /// assert!(error.cause().is_none());
    /// ```
    pub fn new(status: StatusCode) -> Self {
        Self { status, detail: None, cause: None, is_settled: false }
    }

    /// A 404, for `ok_or_else`.
    pub fn not_found() -> Self {
        Self::new(StatusCode::NOT_FOUND)
    }

    /// Creates an error as `?` does, from a cause that `?` cannot convert: a message or a boxed
    /// error.
    ///
    /// It takes an `anyhow::Error` too, but anyhow then hides the outermost error's type from
    /// `rescue`. `AnyhowError`, of the `anyhow` feature, keeps it.
    ///
    /// ```
    /// use axum::http::StatusCode;
    /// use axum_mount::Error;
    ///
    /// let error = Error::other("the database is down");
    /// assert_eq!(error.status(), 500);
    /// assert_eq!(error.cause().unwrap().to_string(), "the database is down");
    /// assert_eq!(error.detail(), None);
    /// assert_eq!(error.with_status(StatusCode::SERVICE_UNAVAILABLE).status(), 503);
    /// ```
    pub fn other(cause: impl Into<BoxError>) -> Self {
        let cause = Some(cause.into().into());
        let error = Self { cause, ..Self::new(StatusCode::INTERNAL_SERVER_ERROR) };
        let Some((status, words)) = error.causes().find_map(rejection::answer) else {
            return error;
        };
        Self { status, detail: Some(Detail::OfRejection(words.into())), ..error }
    }

    /// Replaces the status.
    #[must_use]
    pub fn with_status(self, status: StatusCode) -> Self {
        Self { status, ..self }
    }

    /// Adds an explanation that the client may see.
    #[must_use]
    pub fn with_detail(self, detail: impl Into<Cow<'static, str>>) -> Self {
        Self { detail: Some(Detail::Given(detail.into())), ..self }
    }

    /// The status to answer with.
    pub fn status(&self) -> StatusCode {
        self.status
    }

    /// The status in words, such as `Not Found`.
    pub fn title(&self) -> &'static str {
        self.status.canonical_reason().unwrap_or("Error")
    }

    /// The explanation that the client may see.
    pub fn detail(&self) -> Option<&str> {
        self.shown_detail().map(|detail| &**detail)
    }

    /// What went wrong, for a log or an error reporter. It is not for the client.
    pub fn cause(&self) -> Option<&(dyn StdError + Send + Sync + 'static)> {
        self.cause.as_deref()
    }

    /// The first `E` among the cause and its sources.
    ///
    /// ```
    /// use axum_mount::Error;
    ///
    /// let error = Error::from("seven".parse::<u32>().unwrap_err());
    /// assert!(error.downcast_ref::<std::num::ParseIntError>().is_some());
    /// assert!(error.downcast_ref::<std::io::Error>().is_none());
    /// ```
    pub fn downcast_ref<E: StdError + 'static>(&self) -> Option<&E> {
        self.causes().find_map(|cause| cause.downcast_ref())
    }

    /// The panic's message, if the error was made from a panic.
    pub fn panic_message(&self) -> Option<&str> {
        self.downcast_ref().map(|Panic(message)| &**message)
    }

    pub(crate) fn from_panic(payload: &(dyn Any + Send)) -> Self {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref().copied());
        Self::other(Panic(text.unwrap_or("no message").into()))
    }

    pub(crate) fn causes(&self) -> impl Iterator<Item = &(dyn StdError + 'static)> {
        let first = self.cause().map(|cause| cause as &dyn StdError);
        std::iter::successors(first, |&cause| {
            // `io::Error::source` steps over the error that it wraps.
            match cause.downcast_ref().and_then(io::Error::get_ref) {
                Some(wrapped) => Some(wrapped),
                None => cause.source(),
            }
        })
    }

    fn shown_detail(&self) -> Option<&Cow<'static, str>> {
        match self.detail.as_ref()? {
            Detail::Given(text) => Some(text),
            Detail::OfRejection(words) => (!self.status.is_server_error()).then_some(words),
        }
    }

    /// What the client reads when no scope rescues the error.
    pub(crate) fn plain_text(&self) -> Cow<'static, str> {
        self.shown_detail().cloned().unwrap_or(self.title().into())
    }

    pub(crate) fn into_plain_response(self) -> Response {
        let mut response = (self.status, self.plain_text()).into_response();
        response.extensions_mut().insert(Self { is_settled: false, ..self });
        response
    }
}

impl<E: StdError + Send + Sync + 'static> From<E> for Error {
    fn from(cause: E) -> Self {
        Self::other(cause)
    }
}

impl<S: Sync> FromRequestParts<S> for Error {
    type Rejection = Self;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Self> {
        let error = parts.extensions.get::<Self>().cloned();
        error.ok_or_else(|| Self::other("only an error handler can extract the error"))
    }
}

/// The status and the detail: what the client may see.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.status)?;
        self.detail().iter().try_for_each(|detail| write!(f, ": {detail}"))
    }
}

/// The `Display` text, followed by the cause and its sources. Use it for logs.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut last = self.to_string();
        write!(f, "{}", last.escape_debug())?;
        for text in self.causes().map(ToString::to_string) {
            // Wrappers often repeat their source's text.
            if !last.ends_with(&text) {
                write!(f, ": {}", text.escape_debug())?;
            }
            last = text;
        }
        Ok(())
    }
}
