//! Requests whose path has changed since Axum matched it.
//!
//! A layer of the outer router runs after the match, and may rewrite the path. The outer router's
//! `nest` also drops one slash of a doubled slash after its prefix.

use axum::http::request::Parts;

use super::{Matched, choose::choose};
use crate::{
    axum_compat::{RouterPart, probe},
    base::pattern::{Pattern, push_encoded, strip},
    request::{Answer, Routing},
};

#[inline]
pub(super) fn is_rewritten(routing: &Routing, matched: Matched) -> bool {
    let Some(sent) = &routing.original else { return false };
    let (path, pattern) = (routing.uri.path(), &routing.entry().pattern);
    let is_its_end = sent.path().strip_suffix(path).is_some_and(|start| !start.ends_with('/'));
    let fits = strip(&pattern.segments, path).is_some_and(|rest| {
        rest.is_empty() || pattern.is_root() || !matches!(matched, Matched::Entry(_))
    });
    !fits || !(is_its_end || path == "/")
}

/// Takes the captures from Axum's match. As under `nest`, rewriting the path then changes no
/// capture.
pub(super) fn as_axum_matched_it(routing: &mut Routing, parts: &mut Parts) {
    let pattern = &routing.entry().pattern;
    if routing.site().has_path(routing.entry) {
        match respelt(pattern, parts) {
            Some(matched) => routing.matched = Some(matched),
            None if strip(&pattern.segments, routing.uri.path()) == Some("") => {}
            None => (routing.answer, routing.linkable) = (Answer::NotFound, None),
        }
    }
}

/// The guards were chosen by the old path, but a plain router or service routes by the new path. So
/// it must not get a new path that has other guards.
pub(super) fn keep_from_router(routing: &mut Routing, parts: &Parts) {
    let site = routing.site();
    let is_files = site.files_of(routing.plan().scope).is_some();
    if !matches!(routing.answer, Answer::Mounted { .. }) || is_files {
        return;
    }
    let other = site.entry_at(routing.uri.path()).filter(|&other| other != routing.entry);
    let chosen = other.and_then(|other| choose(site, &site.entries[other], parts, &parts.method));
    if chosen.is_some_and(|(plan, _)| plan != routing.plan) {
        routing.answer = Answer::NotFound;
    } else if !site.has_path(routing.entry) && routing.routers_path().is_some() {
        // The request came through the fallback, which the outer router's `route_layer` does not
        // cover.
        routing.answer = Answer::Mounted { part: Some(RouterPart::Fallback), beside: None };
    }
}

fn respelt(pattern: &Pattern, parts: &mut Parts) -> Option<String> {
    let count = pattern.captures().count();
    let gathered = if count > 0 { Some(probe::gathered(parts)?) } else { None };
    let all = Vec::from_iter(gathered.iter().flatten());
    let mut own = all.get(all.len().checked_sub(count)?..)?.iter();
    let mut path = String::new();
    for segment in &pattern.segments {
        path.extend(["/", &segment.literal]);
        if let Some(capture) = &segment.capture {
            push_encoded(&mut path, own.next().filter(|(name, _)| **name == *capture.name)?.1);
        }
    }
    Some(path)
}
