//! Redirecting a path that differs from a route's only by a trailing slash.
//!
//! This is tried only where no route has the path. The request takes the steps that a 405 for that
//! route would, so a stranger learns nothing of what is guarded.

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

/// The redirect to send if the scope's plain router finds nothing. By then it is too late for other
/// steps, so the route's scope must have none that the request has not passed.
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

/// There is none if a layer of the host's has changed the slash, as the client would be sent in a
/// circle, or if a browser would take the path for another site's address.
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
