//! The prefix in front of the application's paths: an outer router's `nest`, or another
//! application's mount.

use axum::{
    extract::NestedPath,
    http::{Uri, request::Parts},
};
use percent_encoding::percent_decode_str;

use super::Context;
use crate::{
    axum_compat::probe::{capture_in, gathered, joined},
    base::pattern::{is_routable, push_encoded},
};

pub(crate) struct HostNest {
    pub(super) pattern: Option<NestedPath>,
    /// The pattern with its captures filled in, if it has any.
    filled: Option<String>,
    /// Whether every capture could be read, and is valid in a link.
    pub(crate) is_linkable: bool,
    /// The context of the outer application, if it has mounted this application as a plain router.
    pub(crate) app: Option<Context>,
}

impl HostNest {
    /// `original` is the URI as the client sent it.
    #[inline]
    pub(crate) fn read(
        parts: &mut Parts,
        original: Option<&Uri>,
        app: Option<Context>,
    ) -> Option<Box<Self>> {
        let outer = app.as_ref().map(Context::routing);
        let mounted_at = || outer.and_then(|outer| outer.nesting(outer.scope()).path.clone());
        let pattern = match parts.extensions.get::<NestedPath>() {
            // Inside a relocated router, `NestedPath` lacks the prefix of the mount, so add that
            // prefix.
            Some(own) if outer.is_some_and(|outer| outer.watch.get().is_some()) => {
                joined(mounted_at(), own.as_str())
            }
            Some(whole) => Some(whole.clone()),
            None => mounted_at(),
        };
        if pattern.is_none() && app.is_none() {
            return None;
        }
        let mut nest = Box::new(Self { pattern, filled: None, is_linkable: true, app });
        if segments(nest.pattern()).any(|segment| capture_in(segment).is_some()) {
            let outer = nest.app.as_ref().map(Context::routing);
            let mounted = outer.map(|outer| [outer.host_prefix(), outer.path()].concat());
            let filled =
                nest.fill(parts, mounted.as_deref().unwrap_or(original.map_or("", Uri::path)));
            (nest.is_linkable, nest.filled) = (filled.is_some(), filled.or(Some(String::new())));
        }
        Some(nest)
    }

    fn fill(&self, parts: &mut Parts, sent: &str) -> Option<String> {
        let pattern = self.pattern();
        let mut sent_segments = sent.split('/').skip(1);
        let from_the_path = filled(pattern, |literal, is_capture| {
            let rest = sent_segments.next()?.strip_prefix(literal)?;
            let value = percent_decode_str(rest).decode_utf8().ok()?;
            (is_capture || rest.is_empty()).then(|| value.into())
        });
        // `nest` may have stripped a trailing or doubled slash with the prefix, so ignore leading
        // slashes.
        let rest = Vec::from_iter(sent_segments).join("/");
        let is_unchanged = rest.trim_start_matches('/') == parts.uri.path().trim_start_matches('/');
        if is_unchanged || self.app.is_some() {
            return from_the_path;
        }
        // A layer of the outer router has rewritten the path, so read the captures from Axum.
        let gathered = gathered(parts)?;
        let mut values = gathered.iter().map(|(_, value)| value.to_owned());
        filled(
            pattern,
            |_, is_capture| if is_capture { values.next() } else { Some(String::new()) },
        )
    }

    fn pattern(&self) -> &str {
        self.pattern.as_ref().map_or("", NestedPath::as_str)
    }

    /// Encoded, and with no trailing slash.
    pub(crate) fn prefix(&self) -> &str {
        self.filled.as_deref().unwrap_or_else(|| self.pattern().trim_end_matches('/'))
    }

    /// Whether the root path ends in a slash. `nest("/app", ..)` routes `/app`, and not `/app/`.
    pub(crate) fn root_has_slash(&self) -> bool {
        self.pattern.as_ref().is_none_or(|pattern| pattern.as_str().ends_with('/'))
    }

    pub(super) fn captures(&self) -> impl Iterator<Item = (&str, &str)> + Clone {
        segments(self.pattern()).zip(segments(self.prefix())).filter_map(|(pattern, text)| {
            let (literal, name) = capture_in(pattern)?;
            Some((name, text.get(literal.len()..)?))
        })
    }
}

fn segments(path: &str) -> impl Iterator<Item = &str> + Clone {
    path.trim_end_matches('/').split('/').skip(1)
}

/// `value_of` is told each segment's literal text, and whether a capture follows it.
fn filled(pattern: &str, mut value_of: impl FnMut(&str, bool) -> Option<String>) -> Option<String> {
    let (mut path, mut usable) = (String::new(), true);
    for segment in segments(pattern) {
        let capture = capture_in(segment);
        let literal = capture.map_or(segment, |(literal, _)| literal);
        let value = value_of(literal, capture.is_some());
        usable &= value.as_deref().is_some_and(|value| capture.is_none() || is_routable(value));
        path.extend(["/", literal]);
        push_encoded(&mut path, value.as_deref().unwrap_or_default());
    }
    usable.then_some(path)
}
