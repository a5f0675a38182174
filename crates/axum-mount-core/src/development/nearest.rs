//! How far a path is from a route's pattern: an edit distance over whole segments.
//!
//! Adding or dropping a segment costs 1, and respelling one costs the share of it that changes.

use percent_encoding::percent_decode_str;

use crate::base::pattern::{Pattern, Segment};

/// A capture matches any text, so it costs more than a literal segment with one typo.
const CAPTURE_COST: f64 = 0.4;
/// Limits on how much of a path is compared, so that a long path stays cheap.
const MAX_SEGMENTS: usize = 32;
const MAX_CHARACTERS: usize = 64;

pub(super) struct Distance {
    segments: Vec<String>,
}

impl Distance {
    pub(super) fn from(path: &str) -> Self {
        let segments = path.split('/').filter(|segment| !segment.is_empty());
        Self { segments: segments.take(MAX_SEGMENTS).map(comparable).collect() }
    }

    pub(super) fn to(&self, pattern: &Pattern) -> f64 {
        // `costs[n]` turns the path's first `n` segments into the pattern so far.
        let mut costs = Vec::from_iter((0..=self.segments.len()).map(|n| n as f64));
        for wanted in pattern.segments.iter().filter(|segment| !segment.is_empty()) {
            let is_wildcard = wanted.capture.as_ref().is_some_and(|capture| capture.wildcard);
            let mut diagonal = costs[0];
            costs[0] += 1.0;
            for (n, given) in self.segments.iter().enumerate() {
                let dropped = costs[n] + if is_wildcard && n > 0 { 0.0 } else { 1.0 };
                let best = (diagonal + respelling(given, wanted)).min(dropped);
                diagonal = costs[n + 1];
                costs[n + 1] = best.min(diagonal + 1.0);
            }
        }
        costs[self.segments.len()]
    }
}

fn respelling(given: &str, wanted: &Segment) -> f64 {
    let literal = comparable(&wanted.literal);
    match wanted.capture {
        Some(_) if given.starts_with(&literal) => CAPTURE_COST,
        _ => 1.0 - strsim::normalized_damerau_levenshtein(given, &literal),
    }
}

fn comparable(segment: &str) -> String {
    let text = percent_decode_str(segment).decode_utf8_lossy();
    text.chars().take(MAX_CHARACTERS).flat_map(char::to_lowercase).collect()
}
