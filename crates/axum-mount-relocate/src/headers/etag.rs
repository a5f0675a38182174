//! The entity tags of rewritten bodies.
//!
//! A strong `ETag` identifies the original bytes, which the client does not get. So `"v1"` is sent as
//! `W/"v1-relocated"`. In requests it is changed back to `"v1"`, because many applications compare tags
//! as plain strings. A weak tag is still valid, and is not changed.

use axum::http::{
    HeaderMap,
    header::{ETAG, IF_MATCH, IF_NONE_MATCH},
};

use super::change_each;

const MARK: &[u8] = b"-relocated\"";

pub(crate) fn weaken(headers: &mut HeaderMap) {
    change_each(headers, ETAG, |tag| {
        let open = tag.strip_suffix(b"\"").filter(|open| open.starts_with(b"\""))?;
        Some([b"W/", open, MARK].concat())
    });
}

/// Restores the application's original tags in `If-None-Match` and `If-Match`, and returns the restored
/// tags.
pub(crate) fn restore(headers: &mut HeaderMap) -> Vec<Vec<u8>> {
    let mut restored = Vec::new();
    for name in [IF_NONE_MATCH, IF_MATCH] {
        change_each(headers, name, |list| {
            let (mut changed, mut rest) = (Vec::new(), list);
            while let Some(end) = memchr::memmem::find(rest, MARK) {
                let start = memchr::memmem::rfind(&rest[..end], b"W/\"")?;
                let own = [&rest[start + 2..end], b"\""].concat();
                changed.extend(rest[..start].iter().chain(&own));
                restored.push(own);
                rest = &rest[end + MARK.len()..];
            }
            changed.extend(rest);
            Some(changed)
        });
    }
    restored
}
