//! Cache headers that keep flash messages out of shared caches, and stop a message from showing twice.

use axum::http::{
    HeaderMap, HeaderName, HeaderValue,
    header::{CACHE_CONTROL, COOKIE, ETAG, EXPIRES, LAST_MODIFIED},
};
use axum_mount_core::internal::add_vary;

/// Whether the response has any header that controls caching.
pub(super) fn has_policy(headers: &HeaderMap) -> bool {
    headers.keys().any(is_policy)
}

pub(super) fn make_private(headers: &mut HeaderMap) {
    let mut policies = headers.get_all(CACHE_CONTROL).iter().filter_map(|it| it.to_str().ok());
    let policy = match policies.any(|policy| policy.contains("no-store")) {
        true => "private, no-store",
        false => "private, no-cache",
    };
    // With `ETag` or `Last-Modified`, a 304 would show the cached message again.
    let stale =
        headers.keys().filter(|name| is_policy(name) || [ETAG, LAST_MODIFIED].contains(name));
    for name in Vec::from_iter(stale.cloned()) {
        headers.remove(name);
    }
    let _ = headers.try_insert(CACHE_CONTROL, HeaderValue::from_static(policy));
    // `Vary` still protects the visitor if an outer layer replaces `Cache-Control`.
    add_vary(headers, &[COOKIE]);
}

/// CDNs and nginx have headers of their own, which they prefer to `Cache-Control`.
fn is_policy(name: &HeaderName) -> bool {
    name == EXPIRES
        || name.as_str().ends_with(CACHE_CONTROL.as_str())
        || ["surrogate-control", "x-accel-expires"].contains(&name.as_str())
}
