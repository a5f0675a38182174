//! The headers that relocation reads and changes.

pub(crate) mod cookies;
pub(crate) mod etag;
mod locations;
mod referer;

use axum::http::{HeaderMap, HeaderName, HeaderValue, header::Entry};

pub(crate) use self::{
    locations::{refresh, relocate_urls},
    referer::Visit,
};

/// Replaces each value of the header `name` for which `change` returns new bytes.
fn change_each(
    headers: &mut HeaderMap,
    name: HeaderName,
    mut change: impl FnMut(&[u8]) -> Option<Vec<u8>>,
) {
    // `entry` makes room for a new header, which a full map cannot.
    let Ok(Entry::Occupied(entry)) = headers.try_entry(name) else { return };
    for value in entry {
        if let Some(Ok(mut changed)) = change(value.as_bytes()).map(HeaderValue::try_from) {
            changed.set_sensitive(value.is_sensitive());
            *value = changed;
        }
    }
}
