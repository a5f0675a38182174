//! The reasons to reject a request. A user cannot correct these by editing the form.

use std::{error::Error as StdError, iter};

use axum::{
    http::StatusCode,
    response::{IntoResponse, Response},
};
use axum_mount_core::Error;
use http_body_util::LengthLimitError;

use crate::nested::MAX_ROWS;

/// The maximum number of values in one form, including values for which the struct has no field.
pub(super) const MAX_VALUES: usize = 10_000;

pub(super) enum Rejection {
    MediaType,
    Charset(String),
    TooLarge,
    TooManyValues,
    TooManyRows,
    Malformed(String),
}

impl Rejection {
    pub(super) fn of_body(error: &(dyn StdError + 'static)) -> Self {
        let mut causes = iter::successors(Some(error), |error| (*error).source());
        match causes.any(|cause| cause.is::<LengthLimitError>()) {
            true => Self::TooLarge,
            false => Self::Malformed("its body broke off".into()),
        }
    }
}

/// Checks the name of a character set. Returns `None` for UTF-8 and ASCII. Returns the name for a
/// character set that is accepted only if the text is ASCII: Apache HttpClient, for example, labels every
/// form as ISO-8859-1.
pub(super) fn check_charset(charset: &str) -> Result<Option<String>, Rejection> {
    let lower = charset.to_ascii_lowercase().replace(['-', '_'], "");
    let label = || charset.chars().take(40).collect();
    match &*lower {
        "" | "utf8" | "ascii" | "usascii" => Ok(None),
        _ if ["iso8859", "windows125", "cp125", "latin1"]
            .iter()
            .any(|it| lower.starts_with(it)) =>
        {
            Ok(Some(label()))
        }
        _ => Err(Rejection::Charset(label())),
    }
}

pub(super) fn charset_of(content_type: &mime::Mime) -> Option<&str> {
    content_type.get_param(mime::CHARSET).map(|charset| charset.as_str())
}

impl IntoResponse for Rejection {
    fn into_response(self) -> Response {
        let (status, detail) = match self {
            Self::MediaType => (
                StatusCode::UNSUPPORTED_MEDIA_TYPE,
                "a form is sent as application/x-www-form-urlencoded or multipart/form-data".into(),
            ),
            Self::Charset(charset) => (
                StatusCode::UNSUPPORTED_MEDIA_TYPE,
                format!("the form's charset is {charset:?}, and only UTF-8 is read"),
            ),
            Self::TooLarge => (StatusCode::PAYLOAD_TOO_LARGE, "the form is too large".into()),
            Self::TooManyValues => (
                StatusCode::PAYLOAD_TOO_LARGE,
                format!("the form has more than {MAX_VALUES} fields"),
            ),
            Self::TooManyRows => {
                (StatusCode::PAYLOAD_TOO_LARGE, format!("the form has more than {MAX_ROWS} rows"))
            }
            Self::Malformed(why) => {
                (StatusCode::BAD_REQUEST, format!("cannot read the form: {why}"))
            }
        };
        Error::new(status).with_detail(detail).into_response()
    }
}
