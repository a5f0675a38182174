//! Sending a scope's Content-Security-Policy.
//!
//! This is not a layer, so that a rejection from any layer also gets the policy and the nonce.

use axum::{
    http::{HeaderValue, StatusCode, header::CONTENT_SECURITY_POLICY, request::Parts},
    response::Response,
};

use crate::{base::Nonce, declare::Policy, request::Context};

impl Context {
    /// The policy that a response with no policy of its own will get, if the request has `nonce`.
    pub fn policy(&self, nonce: Option<&Nonce>) -> Option<String> {
        let policy =
            self.routing().and_outer().find_map(|routing| routing.scope().policy.as_ref())?;
        Some(policy.with_nonce(nonce))
    }
}

/// Gives the request a nonce if the policy needs one, unless the host has given it one.
pub(super) fn add_nonce(policy: &Policy, parts: &mut Parts) {
    if policy.text.contains(Policy::NONCE)
        && parts.extensions.get::<Nonce>().is_none()
        && let Some(nonce) = (policy.make_nonce)()
    {
        parts.extensions.insert(nonce);
    }
}

pub(super) fn add_header(policy: &Policy, context: &Context, response: &mut Response) {
    // A browser would apply a 304's policy to the page that it has stored, whose nonce is older.
    if response.status() == StatusCode::NOT_MODIFIED
        || response.headers().contains_key(CONTENT_SECURITY_POLICY)
    {
        return;
    }
    if let Ok(value) = HeaderValue::try_from(policy.with_nonce(context.routing().nonce())) {
        _ = response.headers_mut().try_insert(CONTENT_SECURITY_POLICY, value);
    }
}
