//! The report on a 404.
//!
//! It lists only routes whose guards the request has passed, and never says how many others there
//! are. So a guard that answers 404 shows the same page whether or not a route lies behind it.

use serde::Serialize;

use super::{Html, Stop, html, nearest::Distance, report::Report, routes::RouteSummary};
use crate::{base::Error, site::Route, urls::Urls};

const MAX_LISTED: usize = 8;

#[derive(Serialize)]
pub(crate) struct NotFound {
    #[serde(skip_serializing_if = "Option::is_none")]
    detail: Option<String>,
    /// Set if a route matched, and itself answered 404.
    route: Option<RouteSummary>,
    nearest_routes: Vec<RouteSummary>,
}

impl NotFound {
    pub(crate) fn new(stop: &Stop<'_>, error: &Error) -> Self {
        let (routing, site) = (stop.context.routing(), stop.context.routing().site());
        let host = &site.scopes[stop.context.position.reached].conditions.host;
        let may_be_listed = |route: &&Route| {
            let scope = &site.scopes[route.scope];
            scope.in_development
                && (scope.conditions.host.is_none() || scope.conditions.host == *host)
                && stop.has_passed_guards_of(route)
        };
        let distance = Distance::from(routing.path());
        let routes = site.routes.iter().filter(may_be_listed);
        let mut routes = Vec::from_iter(routes.map(|route| (distance.to(&route.pattern), route)));
        routes.sort_by(|(a, _), (b, _)| a.total_cmp(b));

        let route = RouteSummary::chosen(routing).filter(|_| stop.is_at_endpoint());
        let mut nearest_routes = Vec::new();
        // Versions that are chosen by a header repeat a route.
        for summary in routes.into_iter().map(|(_, route)| RouteSummary::of(route)) {
            if nearest_routes.len() == MAX_LISTED {
                break;
            }
            if Some(&summary) != route.as_ref() && !nearest_routes.contains(&summary) {
                nearest_routes.push(summary);
            }
        }
        Self { detail: error.detail().map(Into::into), route, nearest_routes }
    }
}

impl Report for NotFound {
    const TONE: &str = "missing";

    fn headline(&self) -> &str {
        match (&self.detail, &self.route) {
            (Some(detail), _) => detail,
            (None, Some(_)) => "A route matched this path, and found nothing",
            (None, None) => "No route matches this path",
        }
    }

    fn write(&self, out: &mut Html, urls: &Urls) {
        RouteSummary::write_section(self.route.as_slice(), "Answered by", out, urls);
        RouteSummary::write_section(&self.nearest_routes, "Nearest routes", out, urls);
        html!(
            out,
            r#"<p class="note">Routes are not listed if they are inside a plain router, or behind
            a filter or a layer that this request has not passed.</p>"#
        );
    }
}
