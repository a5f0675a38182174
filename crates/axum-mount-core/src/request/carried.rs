//! What every link of a request takes over from it, worked out when the first link is made.

use std::ops::Range;

use percent_encoding::percent_decode_str;
use smallvec::SmallVec;

use super::Routing;
use crate::base::{
    ScopeId,
    pattern::{is_routable, push_encoded},
};

pub(crate) struct Carried {
    /// The base path, the host's nest, and the serving scope's prefix with its captures filled in.
    pub(crate) prefix: String,
    /// Where the scope's prefix starts in that.
    pub(crate) start: usize,
    /// Where each capture's value is. It is empty if the value cannot stand in a link.
    values: SmallVec<[Range<usize>; 2]>,
    /// Stands for all the scopes that have this very prefix, unless a value is empty.
    pub(crate) place: Option<ScopeId>,
    /// Whether a value spells the text of another path.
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
