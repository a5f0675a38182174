//! Keeping one visitor's messages out of the caches that serve others, and from showing twice.

use axum::http::{
    HeaderMap, HeaderName, HeaderValue,
    header::{CACHE_CONTROL, COOKIE, ETAG, EXPIRES, LAST_MODIFIED},
};
use axum_mount_core::internal::add_vary;

/// Whether the response says anything of how it may be cached.
pub(super) fn has_policy(headers: &HeaderMap) -> bool {
    headers.keys().any(is_policy)
}

pub(super) fn make_private(headers: &mut HeaderMap) {
    let mut policies = headers.get_all(CACHE_CONTROL).iter().filter_map(|it| it.to_str().ok());
    let policy = match policies.any(|policy| policy.contains("no-store")) {
        true => "private, no-store",
        false => "private, no-cache",
    };
    // With a validator, a 304 would bring the message back.
    let stale =
        headers.keys().filter(|name| is_policy(name) || [ETAG, LAST_MODIFIED].contains(name));
    for name in Vec::from_iter(stale.cloned()) {
        headers.remove(name);
    }
    let _ = headers.try_insert(CACHE_CONTROL, HeaderValue::from_static(policy));
    // This holds even if a layer of the host's sets `Cache-Control` anew.
    add_vary(headers, &[COOKIE]);
}

/// CDNs and nginx have headers of their own, which they prefer to `Cache-Control`.
fn is_policy(name: &HeaderName) -> bool {
    name == EXPIRES
        || name.as_str().ends_with(CACHE_CONTROL.as_str())
        || ["surrogate-control", "x-accel-expires"].contains(&name.as_str())
}
