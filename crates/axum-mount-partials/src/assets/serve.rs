//! Answering a request for an asset: choosing the file, and how long it may be cached.

use std::sync::Arc;

use axum::{
    http::{HeaderValue, Method, StatusCode, header, request::Parts},
    response::{IntoResponse, Redirect, Response},
};
use axum_mount_core::{
    Error,
    internal::{Context, add_vary},
};

use super::{
    Backend, names,
    set::{Role, Set},
    transfer::transfer,
};

pub(super) async fn serve(set: Arc<Set>, parts: Parts) -> Response {
    let Some(name) = names::requested(parts.uri.path()) else {
        return StatusCode::NOT_FOUND.into_response();
    };
    let context = match Context::of(&parts) {
        Ok(context) => context.clone(),
        Err(error) => return error.into_response(),
    };
    let reads = parts.method == Method::GET || parts.method == Method::HEAD;
    let (is_navigation, looking) = (reads && set.is_navigation(&parts.headers), set.clone());
    let asking = context.clone();
    let look_up =
        move || looking.look_up(&name, is_navigation, &|name| asking.is_file_guarded(name));
    let found = match set.store.backend {
        Backend::Embedded(_) => Ok(look_up()),
        Backend::Folder(_) => tokio::task::spawn_blocking(look_up).await,
    };
    let (found, role) = match found {
        Ok(Some(found)) => found,
        Ok(None) => return StatusCode::NOT_FOUND.into_response(),
        Err(error) => return Error::from(error).into_response(),
    };
    if role != Role::SinglePageApp
        && let Some(url) = found.names().find_map(|name| context.url_of_missed_route(name))
    {
        return Redirect::temporary(&url).into_response();
    }
    if !reads {
        return (StatusCode::METHOD_NOT_ALLOWED, [(header::ALLOW, "GET,HEAD")]).into_response();
    }
    // Without the trailing slash, the page's relative links would resolve against the parent directory.
    if role == Role::DirectoryIndex
        && let Some(url) = context.url_with_slash()
    {
        return Redirect::temporary(&url).into_response();
    }

    let asks_for = |fingerprint: u64| {
        let pair = format!("v={fingerprint:016x}");
        parts.uri.query().is_some_and(|query| query.split('&').any(|asked| asked == pair))
    };
    let is_immutable = found.fingerprint.is_some_and(asks_for)
        || (role == Role::Itself && set.is_immutable(&found.name));
    let is_utf8 = found.is_utf8;
    let mut response = transfer(found, parts).await;
    if response.status().is_success() || response.status() == StatusCode::NOT_MODIFIED {
        // Not `public`, which would let a shared cache keep what a guard protects.
        let caching = if is_immutable { "max-age=31536000, immutable" } else { "no-cache" };
        let headers = response.headers_mut();
        headers.insert(header::CACHE_CONTROL, HeaderValue::from_static(caching));
        headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
        if role == Role::SinglePageApp {
            add_vary(headers, &[header::ACCEPT]);
        }
        if let Some(kind) = headers
            .get_mut(header::CONTENT_TYPE)
            .filter(|kind| is_utf8 && kind.as_bytes().starts_with(b"text/"))
            && let Ok(with_charset) =
                HeaderValue::from_bytes(&[kind.as_bytes(), b"; charset=utf-8"].concat())
        {
            *kind = with_charset;
        }
    }
    response
}
