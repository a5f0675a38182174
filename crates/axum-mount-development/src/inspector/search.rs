//! The search box. A route or a scope matches if it contains every search word, ignoring case.

use axum::http::Uri;
use axum_mount_core::{RouteInfo, ScopeInfo};

pub(super) struct Search {
    pub(super) text: String,
}

impl Search {
    pub(super) fn of(uri: &Uri) -> Self {
        let mut pairs = form_urlencoded::parse(uri.query().unwrap_or_default().as_bytes());
        let text = pairs.find(|(name, _)| name == "q").map(|(_, text)| text.into_owned());
        Self { text: text.unwrap_or_default() }
    }

    pub(super) fn finds_route(&self, route: &RouteInfo) -> bool {
        let always = [&route.method, &route.path, &route.location];
        let optional = [&route.name, &route.extension, &route.host, &route.version];
        let steps = [&route.filters, &route.layers, &route.skipped];
        let fields = always.into_iter().chain(optional.into_iter().flatten());
        self.finds(fields.chain(steps.into_iter().flatten()))
            || route.inner_routes().iter().any(|inner| self.finds_route(inner))
    }

    /// A scope also matches if one of its descendants matches.
    pub(super) fn finds_scope(&self, scope: &ScopeInfo) -> bool {
        let fields = [&scope.prefix].into_iter().chain(&scope.name);
        self.finds(fields.chain(&scope.extensions).chain(&scope.filters))
            || scope.children.iter().any(|child| self.finds_scope(child))
    }

    fn finds<'a>(&self, fields: impl Iterator<Item = &'a String>) -> bool {
        let fields = Vec::from_iter(fields.map(|field| field.to_lowercase()));
        let mut words = self.text.split_whitespace().map(str::to_lowercase);
        words.all(|word| fields.iter().any(|field| field.contains(&word)))
    }
}
