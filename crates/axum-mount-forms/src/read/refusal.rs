//! Requests that no person filling in the form could have mended.

use std::{error::Error as StdError, iter};

use axum::{
    http::StatusCode,
    response::{IntoResponse, Response},
};
use axum_mount_core::Error;
use http_body_util::LengthLimitError;

/// The most values in one form, whether or not the struct has fields for them.
pub(super) const MAX_VALUES: usize = 10_000;

pub(super) enum Refusal {
    MediaType,
    Charset(String),
    TooLarge,
    TooManyValues,
    Malformed(String),
}

impl Refusal {
    pub(super) fn of_body(error: &(dyn StdError + 'static)) -> Self {
        let mut causes = iter::successors(Some(error), |error| (*error).source());
        match causes.any(|cause| cause.is::<LengthLimitError>()) {
            true => Self::TooLarge,
            false => Self::Malformed("its body broke off".into()),
        }
    }
}

pub(super) fn check_charset_of(content_type: &mime::Mime) -> Result<(), Refusal> {
    content_type.get_param(mime::CHARSET).map_or(Ok(()), |charset| check_charset(charset.as_str()))
}

pub(super) fn check_charset(charset: &str) -> Result<(), Refusal> {
    match ["", "utf-8", "utf8", "us-ascii"].iter().any(|read| charset.eq_ignore_ascii_case(read)) {
        true => Ok(()),
        false => Err(Refusal::Charset(charset.chars().take(40).collect())),
    }
}

impl IntoResponse for Refusal {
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
            Self::Malformed(why) => {
                (StatusCode::BAD_REQUEST, format!("cannot read the form: {why}"))
            }
        };
        Error::new(status).with_detail(detail).into_response()
    }
}
