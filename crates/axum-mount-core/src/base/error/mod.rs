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

/// A failed request: a status, perhaps a cause for the log, perhaps a detail for the client.
///
/// `?` turns any [`std::error::Error`] into one, with the status 500; for a boxed error use
/// [`other`](Self::other), and for anyhow's `AnyhowError`. The nearest scope that can rescue it
/// does; if none can, the client gets the status and the detail, and never the cause. An error
/// handler takes it as an extractor.
///
/// ```
/// use axum::http::StatusCode;
/// use axum_mount::{Error, Path};
///
/// async fn show(Path(name): Path<String>) -> Result<String, Error> {
///     let id: u32 = name.parse()?;
///     if id == 0 {
///         return Err(Error::new(StatusCode::GONE).with_detail("the first post was withdrawn"));
///     }
///     Ok(format!("post {id}"))
/// }
/// ```
///
/// If the cause or one of its sources is a rejection of Axum's or axum-extra's, the error has that
/// rejection's status. Its words are the detail, for as long as the status is not a 5xx.
///
/// Whether or not it is rescued, the error stays in the response's extensions, where an after
/// filter or any layer further out can report it. So does one that stands for a panic.
///
/// To return a type of your own, implement `IntoResponse` for it as
/// `Error::from(self).into_response()`.
#[derive(Clone)]
pub struct Error {
    status: StatusCode,
    detail: Option<Detail>,
    cause: Option<Arc<dyn StdError + Send + Sync>>,
    /// Whether the response that holds it has had its chance of rescue, and has been logged.
    pub(crate) is_settled: bool,
}

#[derive(Clone)]
enum Detail {
    Given(Cow<'static, str>),
    /// Nobody chose these words for the client, so a server error keeps them to itself.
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
    pub fn new(status: StatusCode) -> Self {
        Self { status, detail: None, cause: None, is_settled: false }
    }

    /// A 404, for `ok_or_else`.
    pub fn not_found() -> Self {
        Self::new(StatusCode::NOT_FOUND)
    }

    /// What `?` makes, for a cause that it cannot convert: a message or a boxed error.
    ///
    /// It takes an `anyhow::Error` too, but anyhow then hides the outermost error's type from
    /// `rescue`. `AnyhowError`, of the `anyhow` feature, keeps it.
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
    pub fn downcast_ref<E: StdError + 'static>(&self) -> Option<&E> {
        self.causes().find_map(|cause| cause.downcast_ref())
    }

    /// What the panic said, if the error stands for one.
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

/// The same, followed by the cause and its sources: what belongs in a log.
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
