//! The captures along a path, as the running function should see them.
//!
//! The application's captures are read from the path with the pattern that matched it. So an outer
//! router's captures cannot shift them, and invalid UTF-8 in a later capture cannot hide them.

use std::ops::Range;

use axum::{extract::RawPathParams, http::request::Parts};

use super::de::Capture;
use crate::request::Context;

#[derive(Clone, Copy)]
pub(super) struct Seen<'a> {
    context: Option<&'a Context>,
    /// The captures of the plain router that the function is in.
    routers: Option<&'a RawPathParams>,
}

impl<'a> Seen<'a> {
    pub(super) fn new(parts: &'a Parts, routers: Option<&'a RawPathParams>) -> Self {
        Self { context: parts.extensions.get(), routers }
    }

    /// The captures of the prefix and the route, in order.
    pub(super) fn positional(self) -> impl Iterator<Item = Capture<'a>> {
        let ours = self.context.into_iter().flat_map(|context| context.routing().captures());
        ours.map(Capture::encoded).chain(self.routers.into_iter().flatten().map(Capture::plain))
    }

    /// Every capture that can be read by name. If the outer router's `nest` uses the same name, the
    /// innermost capture wins.
    pub(super) fn named(self) -> Vec<Capture<'a>> {
        let mut all = Vec::from_iter(self.positional());
        if let Some(routing) = self.context.map(Context::routing) {
            let optional = routing.scope().optional.iter();
            let optional = optional.filter_map(|(name, value)| Some((&**name, value.as_deref()?)));
            let hosts = routing.host_captures().map(Capture::encoded);
            for other in optional.map(Capture::plain).chain(hosts) {
                if all.iter().all(|capture| capture.name != other.name) {
                    all.push(other);
                }
            }
        }
        all
    }

    /// Which of the positional captures make a tuple of `len`.
    pub(super) fn window(self, len: usize) -> Option<Range<usize>> {
        let count = self.positional().count();
        let scope_wide = self.context.and_then(|context| {
            let (viewpoint, site) = (context.viewpoint(), context.routing().site());
            Some(viewpoint.foreign_captures?..site.scopes[viewpoint.scope].prefix_captures)
        });
        match scope_wide {
            Some(declared) if declared.len() >= len => Some(declared.end - len..declared.end),
            Some(declared) => (declared.start + len == count).then_some(declared.start..count),
            None => Some(count.checked_sub(len)?..count),
        }
    }

    /// The range of the captures after the mount's prefix, for a sequence of any length.
    pub(super) fn own(self) -> Range<usize> {
        let foreign = self.context.map_or(0, |context| {
            context.routing().site().mount_of(context.viewpoint().scope).prefix_captures
        });
        foreign..self.positional().count()
    }
}
