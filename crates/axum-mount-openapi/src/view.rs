//! Shorthands for what documents ask of the route table.

use axum_mount_core::{Place, Problem, RouteInfo, RouteKind, Scope};

pub(crate) trait ScopeExt<'a> {
    /// Every scope of the application, each after its parent.
    fn all_scopes(self) -> impl Iterator<Item = Scope<'a>>;

    /// The prefix, which is empty at the root.
    fn path(self) -> String;

    /// The full name of a route that is called `name` in this scope.
    fn qualify(self, name: &str) -> String;
}

impl<'a> ScopeExt<'a> for Scope<'a> {
    fn all_scopes(self) -> impl Iterator<Item = Self> {
        self.ancestors().last().unwrap_or(self).descendants()
    }

    fn path(self) -> String {
        self.prefix().trim_end_matches('/').into()
    }

    fn qualify(self, name: &str) -> String {
        self.ancestors().find_map(Self::name).map_or(name.into(), |outer| format!("{outer}.{name}"))
    }
}

pub(crate) fn error(place: &Place, what: impl Into<String>, help: &str) -> Problem {
    Problem::error(what).at(place.clone()).with_help(help)
}

/// Whether this is a plain router or service, which has every path below its scope.
pub(crate) fn is_mounted(route: &RouteInfo) -> bool {
    route.kind() == RouteKind::Mounted
}
