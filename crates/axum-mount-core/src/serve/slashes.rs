//! Redirecting a path that differs from a route's only by a trailing slash.
//!
//! This is tried only if no route has the path. The request passes the same filters and layers as a
//! 405 for that route, so the redirect does not reveal a guarded route.

use std::sync::Arc;

use axum::{
    http::{HeaderValue, StatusCode, header::LOCATION, request::Parts},
    response::{IntoResponse, Response},
};

use super::candidates::Candidates;
use crate::{
    base::{PlanId, ScopeId},
    declare::slashes::RedirectSlashes,
    request::{Answer, Routing},
    site::Site,
};

/// The plan for a redirect from the request's path, unless its owner's plain router may have it.
pub(super) fn plan(site: &Site, owner: Option<ScopeId>, parts: &Parts) -> Option<(PlanId, Answer)> {
    if owner.is_some_and(|owner| site.scopes[owner].mounted.is_some()) {
        return None;
    }
    Some((target(site, parts.uri.path(), parts)?, Answer::OtherSlash))
}

/// The redirect to send if the scope's plain router answers 404. No more steps can run by then, so
/// the request must already have passed every step of the target route's scope.
pub(super) fn after_router(routing: &Routing, parts: &Parts) -> Option<Response> {
    let site = routing.site();
    let plan = target(site, routing.uri.path(), parts)?;
    if routing.routers_path().is_some() {
        return None;
    }
    let is_passed = |step| routing.plan().steps.iter().any(|passed| Arc::ptr_eq(passed, step));
    site.plans[plan].steps.iter().all(is_passed).then(|| redirect(routing)).flatten()
}

fn target(site: &Site, path: &str, parts: &Parts) -> Option<PlanId> {
    if !site.by_value.contains_key(&std::any::TypeId::of::<RedirectSlashes>()) {
        return None;
    }
    let other = &site.entries[*site.matcher.at(&with_other_slash(path)).ok()?.value];
    let candidates = Candidates::new(site, other, parts);
    let route = candidates.taking(&parts.method).next().or_else(|| candidates.most_guarded())?;
    site.scopes[route.scope].values.get::<RedirectSlashes>().map(|_| route.outer_plan)
}

/// The 308 response. `None` if a layer of the outer router has changed the trailing slash, which
/// would cause a redirect loop. Also `None` if a browser would read the path as another site's
/// address.
pub(super) fn redirect(routing: &Routing) -> Option<Response> {
    let sent = routing.original_uri();
    if sent.path().ends_with('/') != routing.uri.path().ends_with('/')
        || sent.path().get(1..).is_none_or(|rest| rest.starts_with(['/', '\\']))
    {
        return None;
    }
    let mut location = with_other_slash(&routing.public_path());
    location.extend(sent.query().into_iter().flat_map(|query| ["?", query]));
    let location = HeaderValue::try_from(location).ok()?;
    Some((StatusCode::PERMANENT_REDIRECT, [(LOCATION, location)]).into_response())
}

fn with_other_slash(path: &str) -> String {
    path.strip_suffix('/').map_or_else(|| format!("{path}/"), str::to_owned)
}
