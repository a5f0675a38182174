//! Declaring a Content-Security-Policy. `axum-mount-core` sends the header.

use axum::http::HeaderValue;
use axum_mount_core::{
    App, Nonce,
    internal::{Declare, Item},
};

#[track_caller]
pub(crate) fn declare<S: Clone + Send + Sync + 'static>(app: &mut App<S>, policy: &str) {
    // A long policy is written on several lines.
    let policy = Vec::from_iter(policy.split_ascii_whitespace()).join(" ");
    let has_bare_nonce = policy.replace("'nonce-{nonce}'", "").contains(['{', '}']);
    if !policy.is_ascii() || HeaderValue::from_str(&policy).is_err() || has_bare_nonce {
        app.fail(
            format!("{policy:?} is not a Content-Security-Policy"),
            "use only ASCII, and write the nonce as `'nonce-{nonce}'`, with the quotes",
        );
    }
    app.declare(Item::content_security_policy(policy, random_nonce));
}

fn random_nonce() -> Option<Nonce> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes)
        .inspect_err(|error| tracing::error!("cannot make a nonce: {error}"))
        .ok()?;
    Nonce::new(&format!("{:032x}", u128::from_le_bytes(bytes)))
}
