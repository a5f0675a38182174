//! Choosing between a file that shares its scope's prefix and whatever else has its path.

use axum::http::Method;

use super::candidates::Candidates;
use crate::{base::PlanId, request::Answer};

/// Puts a file in the place of a 404 or a 405. That is how a request finds one that has no path of
/// its own: it was added after `build`, is spelt in another way, or is a single-page app's index.
pub(super) fn or_file(
    candidates: Candidates<'_>,
    method: &Method,
    usual: Option<(PlanId, Answer)>,
) -> Option<(PlanId, Answer)> {
    let Candidates { site, parts, .. } = candidates;
    if site.shared_files.is_empty() || !is_read(method) {
        return usual;
    }
    // What lies below a longer prefix is that scope's to refuse.
    let depth = match &usual {
        None => 0,
        Some((plan, Answer::NotFound | Answer::Unowned | Answer::Allow(_))) => {
            site.scope_of_plan(*plan).prefix.len()
        }
        Some(_) => return usual,
    };
    let holder = site.shared_files.iter().find(|&&id| {
        site.scopes[id].prefix.len() >= depth
            && candidates.admits(id)
            && site.has_file(id, parts.uri.path(), &parts.headers)
    });
    let answer = Answer::Mounted { part: None, beside: None };
    holder.map(|&id| (site.scopes[id].plan, answer)).or(usual)
}

pub(super) fn is_read(method: &Method) -> bool {
    method == Method::GET || method == Method::HEAD
}
