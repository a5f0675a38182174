//! CSRF protection: rejecting cross-site writes.
//!
//! Over plain HTTP a browser sends no `Sec-Fetch-Site`. tower-http then compares `Origin` with `Host`,
//! which a proxy may have rewritten. The configured origin cannot go into the layer's list of trusted
//! origins, because it is known only once a request has its scope. So `vouch` adds
//! `Sec-Fetch-Site: same-origin` to a request from that origin, and `restore` removes the header right
//! after tower-http's check.

use axum::{
    body::Body,
    extract::Request,
    http::{HeaderName, HeaderValue, StatusCode, header::ORIGIN},
    response::{IntoResponse, Response},
};
use axum_mount_core::{Error, internal::Context};
use tower::util::MapRequestLayer;
use tower_http::csrf::{CsrfLayer, ProtectionError, ResponseForProtectionError};

const SEC_FETCH_SITE: HeaderName = HeaderName::from_static("sec-fetch-site");

type Map = MapRequestLayer<fn(Request) -> Request>;

/// Marks a request whose `Sec-Fetch-Site` header was added by `vouch`.
#[derive(Clone, Copy)]
struct Vouched;

pub(crate) fn layer(
    check: CsrfLayer,
) -> (Map, CsrfLayer<impl ResponseForProtectionError<Body>>, Map) {
    (Map::new(vouch), check.with_rejection_response(refusal), Map::new(restore))
}

fn vouch(mut request: Request) -> Request {
    if !request.method().is_safe()
        && !request.headers().contains_key(SEC_FETCH_SITE)
        && let Some(origin) = request.headers().get(ORIGIN)
        && let Some(context) = request.extensions().get::<Context>()
        && context.is_own_origin(origin.as_bytes())
        && let Ok(_) = request
            .headers_mut()
            .try_insert(SEC_FETCH_SITE, HeaderValue::from_static("same-origin"))
    {
        request.extensions_mut().insert(Vouched);
    }
    request
}

fn restore(mut request: Request) -> Request {
    if !request.method().is_safe() && request.extensions_mut().remove::<Vouched>().is_some() {
        request.headers_mut().remove(SEC_FETCH_SITE);
    }
    request
}

fn refusal(cause: ProtectionError) -> Response {
    let error = Error::from(cause).with_status(StatusCode::FORBIDDEN);
    error.with_detail("the request came from another site").into_response()
}
