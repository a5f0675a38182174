//! A route, as a report shows it.

use axum::http::Method;
use serde::Serialize;

use super::{Html, html};
use crate::{
    base::ViewpointId,
    request::{Answer, Routing},
    site::Route,
    urls::{ScopeAccess, Urls},
};

#[derive(PartialEq, Serialize)]
pub(super) struct RouteSummary {
    method: String,
    path: String,
    name: Option<String>,
    extension: Option<String>,
    location: String,
}

impl RouteSummary {
    pub(super) fn of(route: &Route) -> Self {
        let methods = Vec::from_iter(route.methods.iter().map(Method::as_str));
        Self {
            method: if methods.is_empty() { "*".into() } else { methods.join(", ") },
            path: route.pattern.to_string(),
            name: route.name.clone(),
            extension: route.owner.as_deref().map(Into::into),
            location: format!("{}:{}", route.at.file(), route.at.line()),
        }
    }

    /// The route, or the plain router or service, that a request was meant for.
    pub(super) fn chosen(routing: &Routing) -> Option<Self> {
        let scope = routing.scope();
        match routing.answer {
            Answer::Handler => routing.route().map(Self::of),
            Answer::Mounted { .. } => Some(Self {
                method: "*".into(),
                path: format!("{}/*", scope.prefix.to_string().trim_end_matches('/')),
                name: None,
                extension: scope.owner.as_deref().map(Into::into),
                location: format!("{}:{}", scope.at.file(), scope.at.line()),
            }),
            _ => None,
        }
    }

    pub(super) fn write_section(routes: &[Self], heading: &str, out: &mut Html, urls: &Urls) {
        if routes.is_empty() {
            return;
        }
        html!(
            out,
            r#"<section><h2>{}</h2><div class="table"><table>
            <thead><tr><th>Method<th>Path<th>Name<th>Declared by<tbody>"#,
            heading,
        );
        for Self { method, path, name, extension, location } in routes {
            html!(out, "<tr><td>");
            out.method(method);
            html!(out, "<td>");
            out.path(path, link_to_route(urls, method, path).as_deref());
            let [name, extension] = [name, extension].map(|it| it.as_deref().unwrap_or_default());
            html!(out, "<td><code>{}</code><td>{}<small>{}</small>", name, extension, location);
        }
        html!(out, "</table></div></section>");
    }
}

/// The public URL of a route, if it is a `GET` route with no captures.
fn link_to_route(urls: &Urls, method: &str, pattern: &str) -> Option<String> {
    let root = ViewpointId::default();
    (method == "GET" && !pattern.contains('{')).then(|| urls.url_below(root, pattern).ok())?
}
