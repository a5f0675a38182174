//! The `Caught` extractor for error handlers, and a ready-made error handler for APIs.

use std::{any::type_name, error::Error as StdError, marker::PhantomData, ops::Deref};

use axum::{extract::FromRequestParts, http::request::Parts};
use axum_mount_core::Error;

/// The first argument of a [`rescue`](crate::Configure::rescue) handler; that method has an example. `E`
/// is the type of error to handle. `Caught` dereferences to the `E`, which is the error's cause or one
/// of its sources.
#[derive(Debug)]
pub struct Caught<E>(Error, PhantomData<fn() -> E>);

impl<E: StdError + 'static> Deref for Caught<E> {
    type Target = E;

    fn deref(&self) -> &E {
        self.0.downcast_ref().expect("extraction found it there")
    }
}

impl<E: StdError + 'static, S: Sync> FromRequestParts<S> for Caught<E> {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Error> {
        let error = Error::from_request_parts(parts, state).await?;
        match error.downcast_ref::<E>() {
            Some(_) => Ok(Self(error, PhantomData)),
            None => Err(Error::other(format!(
                "the error being handled is not a `{}`",
                type_name::<E>()
            ))),
        }
    }
}

/// The arguments of a handler, as Axum lists them, when the first is a [`Caught`].
#[diagnostic::on_unimplemented(
    message = "the first argument of a `rescue` handler must be `Caught<E>`",
    note = "to handle every error use `rescue_all`, and for a status `rescue_status`"
)]
pub trait Catches {
    type Error: StdError + 'static;
}

macro_rules! catches {
    ($($first:ident $($rest:ident)*)?) => {
        impl<M, E: StdError + 'static, $($first, $($rest),*)?> Catches for (M, Caught<E>, $($first, $($rest),*)?) {
            type Error = E;
        }
        $(catches!($($rest)*);)?
    };
}
catches!(T1 T2 T3 T4 T5 T6 T7 T8 T9 T10 T11);

/// An error handler that answers with RFC 9457 problem details: the status, its title, and the
/// error's [detail](Error::with_detail).
///
/// ```
/// # use axum_mount::{prelude::*, testing::Client};
/// use axum_mount::problem_details;
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// let mut api: App = App::new();
/// api.rescue_all(problem_details).restyle_plain_errors();
/// api.get("/posts/{id}", async || Error::not_found());
///
/// let reply = Client::new(api.build()?).get("/posts/7").await;
/// assert_eq!(reply.header("content-type"), Some("application/problem+json"));
/// assert!(reply.text().contains(r#""status":404"#));
/// # Ok(()) }
/// ```
#[cfg(feature = "problem-details")]
pub async fn problem_details(error: Error) -> axum::response::Response {
    use axum::{http::header::CONTENT_TYPE, response::IntoResponse};

    let status = error.status();
    let mut body = serde_json::json!({
        "type": "about:blank",
        "title": error.title(),
        "status": status.as_u16(),
    });
    if let Some(detail) = error.detail() {
        body["detail"] = detail.into();
    }
    (status, [(CONTENT_TYPE, "application/problem+json")], body.to_string()).into_response()
}
