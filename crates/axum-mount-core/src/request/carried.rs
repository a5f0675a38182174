//! The prefix and capture values that a request's links share. They are computed for the first
//! link.

use std::ops::Range;

use percent_encoding::percent_decode_str;
use smallvec::SmallVec;

use super::Routing;
use crate::base::{
    ScopeId,
    pattern::{is_routable, push_encoded},
};

pub(crate) struct Carried {
    /// The base path, the outer router's nest, and the serving scope's prefix with its captures
    /// filled in.
    pub(crate) prefix: String,
    /// The offset in `prefix` at which the scope's prefix starts.
    pub(crate) start: usize,
    /// The range of each capture's value in `prefix`. It is empty if the value is invalid in a
    /// link.
    values: SmallVec<[Range<usize>; 2]>,
    /// The `ScopeLinks::place` of the scopes whose links can reuse `prefix`. `None` if a value is
    /// invalid.
    pub(crate) place: Option<ScopeId>,
    /// Whether a value equals a literal segment of another route.
    pub(crate) has_rival: bool,
}

impl Carried {
    #[inline]
    pub(crate) fn value(&self, capture: usize) -> Option<&str> {
        self.prefix.get(self.values.get(capture)?.clone()).filter(|value| !value.is_empty())
    }
}

impl Routing {
    #[inline]
    pub(crate) fn carried(&self) -> &Carried {
        self.carried.get_or_init(|| self.work_out_carried().into())
    }

    fn work_out_carried(&self) -> Carried {
        let links = &self.site().links.scopes[self.plan().scope];
        let mut prefix = String::with_capacity(64);
        prefix.extend([self.base_path(), self.host_prefix()]);
        let (start, mut values, mut has_rival) = (prefix.len(), SmallVec::new(), false);
        let captures = self.scope().prefix.captures_in(self.path());
        for (hole, (_, text)) in links.prefix.holes.iter().zip(captures) {
            prefix.push_str(&hole.before);
            let value = percent_decode_str(text).decode_utf8().ok().filter(|it| is_routable(it));
            // In a prefix, a capture is the whole of its segment.
            let at = prefix.len();
            push_encoded(&mut prefix, &value.unwrap_or_default());
            has_rival |=
                hole.rivals.as_ref().is_some_and(|it| it.could_take(&prefix.as_bytes()[at..]));
            values.push(at..prefix.len());
        }
        prefix.push_str(&links.prefix.end);
        let is_whole =
            values.len() == links.prefix.holes.len() && !values.iter().any(Range::is_empty);
        Carried { prefix, start, values, place: is_whole.then_some(links.place), has_rival }
    }
}
