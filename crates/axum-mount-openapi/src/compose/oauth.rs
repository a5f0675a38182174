//! The URLs in a security scheme, which a module writes without knowing where it is mounted.

use axum_mount_core::Scope;
use serde_json::Value;

use crate::{
    catalog::{Catalog, template},
    view::ScopeExt,
};

/// Gives a URL such as `/token` the prefix of the nearest scope, from `scope` outwards, that has such a
/// route. Any other URL is left alone, and so is one that would need a value for a capture.
pub(super) fn place_urls(scheme: &mut Value, catalog: &Catalog<'_>, scope: Scope<'_>, base: &str) {
    let is_routed = |path: &str| {
        let mut routes = catalog.routes.iter().flat_map(|&it| it.inner_routes().iter().chain([it]));
        routes.any(|route| route.path == path)
    };
    let flows = scheme.get_mut("flows").and_then(Value::as_object_mut).into_iter().flatten();
    let members = flows.filter_map(|(_, flow)| flow.as_object_mut()).flatten();
    for (_, url) in members.filter(|(name, _)| name.ends_with("Url")) {
        let Some(text) = url.as_str().filter(|text| text.starts_with('/')) else { continue };
        let path = text.split('?').next().unwrap_or(text);
        let prefix =
            scope.ancestors().map(ScopeExt::path).find(|it| is_routed(&format!("{it}{path}")));
        if let Some(prefix) = prefix.filter(|prefix| template::captures(prefix).next().is_none()) {
            *url = format!("{base}{prefix}{text}").into();
        }
    }
}
