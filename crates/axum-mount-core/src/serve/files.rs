//! Choosing between a file that shares its scope's prefix and whatever else has its path.

use axum::http::Method;

use super::candidates::Candidates;
use crate::{base::PlanId, request::Answer};

/// Replaces a 404 or a 405 with a file, if one exists. This finds the files that have no route: a
/// file added after `build`, a name in another encoding, or the index of a single-page app.
pub(super) fn or_file(
    candidates: Candidates<'_>,
    method: &Method,
    usual: Option<(PlanId, Answer)>,
) -> Option<(PlanId, Answer)> {
    let Candidates { site, parts, .. } = candidates;
    if site.shared_files.is_empty() || !is_read(method) {
        return usual;
    }
    // Files must not replace the 404 or 405 of a scope with a longer prefix.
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
