//! The routes as the inspector lists them: each once, whatever optional prefixes it has.

use std::collections::HashMap;

use axum_mount_core::{RouteInfo, RouteTable, Scope};

pub(super) struct Row<'a> {
    pub(super) route: &'a RouteInfo,
    /// The same route below each value of an optional prefix.
    pub(super) other_forms: Vec<&'a RouteInfo>,
}

/// Sorted by path.
pub(super) fn rows(table: &RouteTable) -> Vec<Row<'_>> {
    let mut forms = HashMap::<_, Vec<_>>::new();
    for route in table {
        let scope = route.scope();
        let own_path = route.path.strip_prefix(scope.prefix().trim_end_matches('/'));
        let own_path = own_path.filter(|&path| path != "/").unwrap_or_default();
        let key = (scope.original().id(), scope.is_unversioned_form(), &route.method, own_path);
        forms.entry(key).or_default().push(route);
    }
    let mut rows = Vec::from_iter(forms.into_values().map(|mut forms| {
        forms.sort_by_key(|route| route.scope().id());
        Row { route: forms.remove(0), other_forms: forms }
    }));
    // The route table is one sorted slice, so sorting by address restores its order.
    rows.sort_by_key(|row| std::ptr::from_ref(row.route));
    rows
}

/// Whether the scope is a copy below a value of an optional prefix, such as `/de`.
pub(super) fn is_prefixed_form(scope: Scope<'_>) -> bool {
    scope.optional_prefixes().any(|(_, value)| value.is_some())
}
