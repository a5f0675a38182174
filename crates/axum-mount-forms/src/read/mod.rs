//! Extracting a form from a request.
//!
//! A value is kept only if the struct has a field for it, so `_method` and a button's name are ignored.

mod collector;
mod disposition;
mod multipart;
mod names;
mod rejection;

use axum::{
    RequestExt,
    body::{Body, Bytes},
    extract::{FromRequest, Request},
    http::{Method, header, request::Parts},
    response::{IntoResponse, Response},
};
use http_body::Body as _;
use http_body_util::BodyExt;

use self::{collector::Collector, rejection::Rejection};
use crate::{Fields, Form, Wording, nested::file_limit};

/// The name of a button that adds a row. Its value is the name of the list.
pub const ADD_ROW: &str = "_add_row";
/// The name of a button that removes a row. Its value is the name of the row.
pub const REMOVE_ROW: &str = "_remove_row";

const URL_ENCODED: &str = "application/x-www-form-urlencoded";

impl<T: Fields, S: Sync> FromRequest<S> for Form<T> {
    type Rejection = Response;

    async fn from_request(request: Request, _: &S) -> Result<Self, Response> {
        let mut form = Self::new();
        let (mut parts, is_unsent, is_edited) = {
            let mut fields = T::__each_mut(&mut form);
            let mut collector = Collector::new(fields.as_mut());
            let parts = collect(request, &mut collector, || file_limit(T::__spec(), &[]))
                .await
                .map_err(Rejection::into_response)?;
            let is_edited = collector.finish().map_err(Rejection::into_response)?;
            let is_unsent = parts.method.is_safe() && collector.is_empty() && !is_edited;
            (parts, is_unsent, is_edited)
        };
        form.interpret(is_edited);
        if is_unsent && form.has_errors() {
            return Ok(Self::new());
        }
        if let Some(wording) = Wording::of(&mut parts).await? {
            for field in T::__each_mut(&mut form) {
                field.set_wording(&wording);
                field.adopt_all();
            }
        }
        Ok(form)
    }
}

enum Encoding {
    Query,
    UrlEncoded,
    Multipart { boundary: String },
}

impl Encoding {
    fn of(request: &Request, collector: &mut Collector<'_, '_>) -> Result<Self, Rejection> {
        let content_type = match (request.method(), request.headers().get(header::CONTENT_TYPE)) {
            (&Method::GET | &Method::HEAD, _) | (&Method::DELETE, None) => return Ok(Self::Query),
            (_, Some(content_type)) if content_type == URL_ENCODED => return Ok(Self::UrlEncoded),
            (_, content_type) => content_type.and_then(|value| value.to_str().ok()?.parse().ok()),
        };
        let content_type: mime::Mime = content_type.ok_or(Rejection::MediaType)?;
        collector.label(rejection::charset_of(&content_type).unwrap_or_default())?;
        match (content_type.essence_str(), content_type.get_param(mime::BOUNDARY)) {
            (URL_ENCODED, _) => Ok(Self::UrlEncoded),
            ("multipart/form-data", Some(it)) => Ok(Self::Multipart { boundary: it.to_string() }),
            ("multipart/form-data", None) => Err(Rejection::Malformed("it has no boundary".into())),
            _ => Err(Rejection::MediaType),
        }
    }
}

async fn collect(
    request: Request,
    collector: &mut Collector<'_, '_>,
    for_files: fn() -> Option<usize>,
) -> Result<Parts, Rejection> {
    match Encoding::of(&request, collector)? {
        Encoding::Query => {
            collector.url_encoded(request.uri().query().unwrap_or_default().as_bytes())?;
            Ok(request.into_parts().0)
        }
        Encoding::UrlEncoded => {
            let announced = request.body().size_hint().lower();
            let (parts, body) = request.with_limited_body().into_parts();
            if body.size_hint().upper().is_some_and(|limit| announced > limit) {
                return Err(Rejection::TooLarge);
            }
            let body = body.collect().await.map_err(|error| Rejection::of_body(&error))?;
            let body = body.to_bytes();
            // htmx 2 sends the fields of a `DELETE` in the query, but still sets a `Content-Type`.
            let query =
                parts.uri.query().filter(|_| parts.method == Method::DELETE && body.is_empty());
            collector.url_encoded(query.map_or(&body, str::as_bytes))?;
            Ok(parts)
        }
        Encoding::Multipart { boundary } => {
            let (parts, body) = request.into_parts();
            let (parts, limit) = body_limit(parts);
            Box::pin(multipart::read(body, boundary, (limit, for_files()), collector)).await?;
            Ok(parts)
        }
    }
}

/// The current `DefaultBodyLimit`. Axum has no getter for it, so this applies it to an empty stream and
/// reads the size hint.
fn body_limit(parts: Parts) -> (Parts, usize) {
    let of_unknown_size =
        Body::from_stream(futures_util::stream::empty::<std::io::Result<Bytes>>());
    let (parts, body) =
        Request::from_parts(parts, of_unknown_size).with_limited_body().into_parts();
    (parts, body.size_hint().upper().and_then(|limit| limit.try_into().ok()).unwrap_or(usize::MAX))
}
