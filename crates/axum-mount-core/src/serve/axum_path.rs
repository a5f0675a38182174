//! Calling a handler so that Axum's own `Path` works below a prefix that has captures.
//!
//! `Path<u32>` fails if there are two captures, while `Path<(String, u32)>` may want the prefix's.
//! So a handler is shown as many of the last captures as it takes. `build` knows that number from
//! `hide_prefix_captures`, or from the types of the arguments. Any other handler goes by way of
//! [`second_attempt`].

use std::ops::RangeInclusive;

use axum::{
    body::Body,
    extract::{MatchedPath, Request},
    http::{Uri, request::Parts},
    response::Response,
};
use futures_util::future::BoxFuture;

use crate::{
    axum_compat::{
        probe,
        second_attempt::{self, History, Target},
    },
    base::{
        arguments::PathUse,
        pattern::{Pattern, Segment},
    },
    declare::item::RouteHandler,
    request::{Context, Routing},
    site::Route,
};

#[inline]
pub(super) fn call(
    context: &Context,
    route: &Route,
    parts: Parts,
    body: Body,
) -> BoxFuture<'static, Response> {
    let matched = Matched { routing: context.routing(), route };
    if matched.routing.scope().prefix_captures == 0 && !matched.routing.has_host_captures() {
        return matched.call(parts, body, None);
    }
    match route.axum_path.declared {
        PathUse::Exactly(count) => matched.call(parts, body, Some(count)),
        PathUse::Unknown if matched.could_take_fewer() => {
            let context = context.clone();
            Box::pin(async move {
                let routing = context.routing();
                let route = routing.route().expect("the caller found the route there");
                second_attempt::call(Matched { routing, route }, parts, body).await
            })
        }
        PathUse::Unknown | PathUse::AnyNumber => matched.call(parts, body, None),
    }
}

struct Matched<'a> {
    routing: &'a Routing,
    route: &'a Route,
}

impl Matched<'_> {
    /// The number of captures in the route's own path.
    fn own_count(&self) -> usize {
        self.route.pattern.captures().count() - self.routing.scope().prefix_captures
    }

    fn could_take_fewer(&self) -> bool {
        let possible = self.possible_counts();
        possible.start() < possible.end()
            || (!possible.is_empty() && self.routing.has_host_captures())
    }

    fn show_last(&self, count: usize, parts: &mut Parts) {
        let Self { routing, route } = self;
        let Some(hidden) = route.pattern.captures().count().checked_sub(count) else { return };
        if hidden == 0 && !routing.has_host_captures() {
            return;
        }
        // The probe's path ends with a literal, since a capture at the end cannot be empty.
        let end = if route.pattern.segments.last().is_some_and(Segment::is_wildcard) {
            ""
        } else {
            "/end"
        };
        let matcher = route.axum_path.matchers.get_or_make(&count, || {
            let captures = route.pattern.segments.iter().filter_map(|it| it.capture.clone());
            let alone = |capture| Segment { capture: Some(capture), ..Segment::default() };
            let shown = Pattern { segments: captures.skip(hidden).map(alone).collect() };
            probe::matcher(&format!("{}{end}", shown.to_string().trim_end_matches('/')))
        });
        let texts = routing.captures().skip(hidden).flat_map(|(_, text)| ["/", text]);
        let mut extensions = probe::extensions_at(matcher, &String::from_iter(texts.chain([end])));
        extensions.remove::<MatchedPath>();
        parts.extensions.extend(extensions);
    }
}

impl Target for Matched<'_> {
    fn history(&self) -> &History {
        &self.route.axum_path.history
    }

    fn may_have_layers(&self) -> bool {
        self.route.may_have_layers
    }

    fn captures(&self) -> Vec<(&str, &str)> {
        self.routing.host_captures().chain(self.routing.captures()).collect()
    }

    fn possible_counts(&self) -> RangeInclusive<usize> {
        self.own_count().max(1)..=self.route.pattern.captures().count()
    }

    fn original_uri(&self) -> &Uri {
        self.routing.original_uri()
    }

    #[inline]
    fn call(
        &self,
        mut parts: Parts,
        body: Body,
        count: Option<usize>,
    ) -> BoxFuture<'static, Response> {
        if let Some(count) = count {
            self.show_last(count, &mut parts);
        }
        let (instance, request) = (&self.routing.instance, Request::from_parts(parts, body));
        match &self.route.handler {
            RouteHandler::Endpoint(endpoint) => {
                (endpoint.call)(request, instance.state_at(self.route.viewpoint))
            }
            RouteHandler::MethodRouter(id) => instance.stateless(*id).service.oneshot(request),
        }
    }

    fn warn(&self, count: usize) {
        let place = match count == self.own_count() {
            true => "the route",
            false => "the scope whose captures the handler does not take",
        };
        tracing::warn!(
            "{} ({}) runs its extractors and its own layers twice for each request, because Axum's \
             `Path` first rejects the prefix's captures; use `axum_mount::Path`, or call \
             `.hide_prefix_captures()` on {place}",
            self.route.pattern,
            self.route.at,
        );
    }
}
