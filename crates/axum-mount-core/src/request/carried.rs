//! What every link of a request takes over from it, worked out when the first link is made.

use compact_str::CompactString;
use percent_encoding::percent_decode_str;
use smallvec::SmallVec;

use super::Routing;
use crate::base::pattern::{is_routable, push_encoded};

pub(crate) struct Carried {
    /// The base path and the host's nest.
    pub(crate) start: CompactString,
    /// For each capture of the serving scope's prefix, its value as a link spells it. It is empty if
    /// the value cannot stand in a link.
    pub(crate) values: SmallVec<[CompactString; 2]>,
}

impl Routing {
    #[inline]
    pub(crate) fn carried(&self) -> &Carried {
        self.carried.get_or_init(|| {
            let values = self.scope().prefix.captures_in(self.path()).map(|(_, text)| {
                let mut encoded = CompactString::default();
                let value = percent_decode_str(text).decode_utf8().ok();
                push_encoded(&mut encoded, &value.filter(|it| is_routable(it)).unwrap_or_default());
                encoded
            });
            let start = [self.base_path(), self.host_prefix()].into_iter().collect();
            Box::new(Carried { start, values: values.collect() })
        })
    }
}
