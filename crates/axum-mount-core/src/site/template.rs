//! A path as `build` prepares it for links: text to copy, and holes to fill.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::base::pattern::{Capture, Segment};

/// A scope's prefix, or a route's own path below that.
#[derive(Default)]
pub(crate) struct LinkTemplate {
    /// How many segments come before it.
    pub(crate) depth: usize,
    pub(crate) holes: Box<[Hole]>,
    /// The text after the last hole.
    pub(crate) end: Box<str>,
}

pub(crate) struct Hole {
    /// The literal text between the previous hole and this hole.
    pub(crate) before: Box<str>,
    pub(crate) capture: Capture,
    /// The length of the part of `before` that is in the capture's own segment.
    pub(crate) literal_len: usize,
    pub(crate) rivals: Option<Arc<Rivals>>,
}

/// The literal segments that other paths have where this path has a capture. The matcher prefers
/// literal text, so a value that equals such a segment may lead to another route.
#[derive(Default)]
pub(crate) struct Rivals {
    /// A bit for the first byte of each segment, which rules out most values quickly.
    first_bytes: u128,
    whole: FxHashSet<Arc<str>>,
    /// The literals that are followed by a capture, such as `v` in `v{number}`.
    starts: Vec<Arc<str>>,
}

impl LinkTemplate {
    /// `rivals_at` is asked for each capture, by the index of its segment.
    pub(crate) fn new(
        segments: &[Segment],
        depth: usize,
        mut rivals_at: impl FnMut(usize) -> Option<Arc<Rivals>>,
    ) -> Self {
        let (mut holes, mut text) = (Vec::new(), String::new());
        for (at, Segment { literal, capture }) in segments.iter().enumerate().skip(depth) {
            text.extend(["/", literal]);
            holes.extend(capture.clone().map(|capture| Hole {
                before: std::mem::take(&mut text).into(),
                capture,
                literal_len: literal.len(),
                rivals: rivals_at(at),
            }));
        }
        Self { depth, holes: holes.into(), end: text.into() }
    }
}

impl Rivals {
    pub(crate) fn add(&mut self, Segment { literal, capture }: &Segment) {
        self.first_bytes |= first_byte(literal.as_bytes());
        match capture {
            None => _ = self.whole.insert(literal.clone()),
            Some(_) if self.starts.contains(literal) => {}
            Some(_) => self.starts.push(literal.clone()),
        }
    }

    /// Whether a path that continues with `rest` could match one of the other paths.
    #[inline]
    pub(crate) fn could_take(&self, rest: &[u8]) -> bool {
        self.first_bytes & first_byte(rest) != 0 && self.has(rest)
    }

    fn has(&self, rest: &[u8]) -> bool {
        let segment = rest.split(|&byte| byte == b'/').next().unwrap_or_default();
        let segment = str::from_utf8(segment).unwrap_or_default();
        self.whole.contains(segment)
            || self.starts.iter().any(|start| segment.starts_with(&**start))
    }
}

#[inline]
fn first_byte(text: &[u8]) -> u128 {
    text.first().map_or(0, |byte| 1 << (byte % 128))
}
