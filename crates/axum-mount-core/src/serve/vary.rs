//! The `Vary` header.

use axum::http::{HeaderMap, HeaderName, header::VARY};

/// Adds each of `names` to `Vary`, unless it is covered already.
pub fn add_vary(headers: &mut HeaderMap, names: &[HeaderName]) {
    let had_some = headers.contains_key(VARY);
    for name in names {
        let values = had_some.then(|| headers.get_all(VARY)).into_iter().flatten();
        let lists = values.filter_map(|value| value.to_str().ok());
        let mut listed = lists.flat_map(|list| list.split(',')).map(str::trim);
        if !listed.any(|listed| listed == "*" || listed.eq_ignore_ascii_case(name.as_str())) {
            // Appending fails only if the header map is full, and such a response cannot be sent
            // anyway.
            let _ = headers.try_append(VARY, name.clone().into());
        }
    }
}
