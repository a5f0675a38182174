//! Choosing between a file that shares its scope's prefix and whatever else has its path.

use axum::http::{Method, request::Parts};

use super::{
    arrive::Via,
    choose::{admits, choose},
};
use crate::{
    base::{EntryId, PlanId},
    request::{Answer, Context},
    site::Site,
};

/// Axum has matched the path of `file`. A request that does not read it goes where it would without
/// the file, if anything is there.
pub(super) fn file_or_usual(site: &Site, file: EntryId, parts: &Parts) -> Via {
    let is_admitted = site.entries[file].owners.iter().any(|&owner| admits(site, owner, parts));
    let has_an_answer = |usual: EntryId| {
        let chosen = choose(site, &site.entries[usual], parts, &parts.method);
        chosen.is_some_and(|(_, answer)| !matches!(answer, Answer::NotFound))
    };
    match is_admitted
        && (reads(&parts.method) || !site.entry_at(parts.uri.path()).is_some_and(has_an_answer))
    {
        true => Via::Entry(file),
        false => Via::Substitute,
    }
}

/// Puts a file in the place of a 404 or a 405. That is how a request finds one that has no path of
/// its own: it was added after `build`, is spelt in another way, or is a single-page app's index.
pub(super) fn or_file(
    site: &Site,
    parts: &Parts,
    method: &Method,
    usual: Option<(PlanId, Answer)>,
) -> Option<(PlanId, Answer)> {
    if site.shared_files.is_empty() || !reads(method) {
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
            && admits(site, id, parts)
            && site.has_file(id, parts.uri.path(), &parts.headers)
    });
    let answer = Answer::Mounted { matched: None, route: None, beside: None };
    holder.map(|&id| (site.scopes[id].plan, answer)).or(usual)
}

fn reads(method: &Method) -> bool {
    method == Method::GET || method == Method::HEAD
}

impl Context {
    /// The request's public URL with a slash after its path, unless it has one or that would lead
    /// elsewhere.
    pub fn url_with_slash(&self) -> Option<String> {
        let routing = self.routing();
        let (path, query) = (routing.public_path(), routing.original_uri().query());
        let is_routed = routing.uri.path() != "/" || self.prefix_takes_slash();
        (is_routed && !path.ends_with('/')).then(|| match query {
            Some(query) => format!("{path}/?{query}"),
            None => path + "/",
        })
    }
}
