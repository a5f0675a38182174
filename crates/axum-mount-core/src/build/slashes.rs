//! Extra paths for Axum, so that a request with the wrong trailing slash reaches the application.
//!
//! Only routes at the root need them. A scope with a prefix already gets every path below the
//! prefix.

use super::Builder;
use crate::{
    base::pattern::{Pattern, Segment},
    declare::slashes::RedirectSlashes,
    site::Entry,
};

impl Builder {
    pub(super) fn add_slash_entries(&mut self) {
        let site = &mut self.site;
        for route in site.routes.iter() {
            let scope = &site.scopes[route.scope];
            let is_covered = site.fallback.is_some() || !scope.prefix.is_root();
            if is_covered || scope.values.get::<RedirectSlashes>().is_none() {
                continue;
            }
            let Some(pattern) = with_other_slash(&route.pattern) else { continue };
            if !site.entries.iter().any(|entry| would_take_from(&pattern, &entry.pattern))
                && site.matcher.insert(pattern.to_string(), site.entries.next_id()).is_ok()
            {
                site.entries.push(Entry { pattern, ..Entry::default() });
            }
        }
    }
}

fn with_other_slash(pattern: &Pattern) -> Option<Pattern> {
    let (last, start) = pattern.segments.split_last().filter(|(last, _)| !last.is_wildcard())?;
    Some(match *last == Segment::default() {
        true => Pattern { segments: start.into() },
        false => pattern.with(Segment::default()),
    })
}

/// Whether some path matches both patterns, and the matcher would not prefer `old` for it.
fn would_take_from(new: &Pattern, old: &Pattern) -> bool {
    let takes = |wide: &Segment, narrow: &Segment| {
        wide.capture.is_some() && narrow.literal.starts_with(&*wide.literal)
    };
    let mut old_is_preferred = None;
    for (new, old) in new.segments.iter().zip(&old.segments) {
        if new.literal != old.literal && !takes(new, old) && !takes(old, new) {
            return false;
        }
        if old.is_wildcard() {
            return old_is_preferred != Some(true);
        }
        if new.literal != old.literal || new.capture.is_some() != old.capture.is_some() {
            old_is_preferred.get_or_insert(!takes(old, new));
        }
    }
    // A capture at the end takes no empty segment.
    let ends_in_slash = |pattern: &Pattern| pattern.segments.last() == Some(&Segment::default());
    new.len() == old.len()
        && ends_in_slash(new) == ends_in_slash(old)
        && old_is_preferred != Some(true)
}
