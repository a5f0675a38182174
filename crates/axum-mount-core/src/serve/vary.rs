//! The `Vary` header.

use axum::http::{HeaderMap, HeaderName, header::VARY};

/// Adds `name` to `Vary`, unless it is covered already.
pub fn add_vary(headers: &mut HeaderMap, name: HeaderName) {
    let values = headers.get_all(VARY).into_iter().filter_map(|value| value.to_str().ok());
    let mut listed = values.flat_map(|value| value.split(',')).map(str::trim);
    if !listed.any(|listed| listed == "*" || listed.eq_ignore_ascii_case(name.as_str())) {
        // A map that is full belongs to a response that cannot be sent anyway.
        let _ = headers.try_append(VARY, name.into());
    }
}
