//! The inspector's markup.

use axum::{
    http::header::{CACHE_CONTROL, CONTENT_SECURITY_POLICY},
    response::{Html, IntoResponse, Response},
};
use axum_mount_core::{Error, Nonce, RouteInfo, RouteTable, ScopeInfo, Urls};

use super::{
    rows::{Row, is_prefixed_form, rows},
    search::Search,
};
use crate::html::{html, nonce_attribute};

/// The page loads nothing from other sites. Its only scripts are the search box and live reload.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; \
                      script-src 'self'; connect-src 'self'";

const HEAD: &str = r#"<!doctype html><html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Routes</title><link rel="icon" href="data:,">"#;

pub(super) struct Page<'a> {
    pub(super) table: &'a RouteTable,
    pub(super) search: Search,
    pub(super) urls: Urls,
}

impl Page<'_> {
    pub(super) fn respond(&self, nonce: Option<&Nonce>) -> Result<Response, Error> {
        let nonce = nonce_attribute(nonce);
        let mut out =
            format!("{HEAD}<style{nonce}>{}</style></head><body>", include_str!("style.css"));
        html!(
            out,
            r##"<header class="bar"><h1>Routes</h1>
            <form role="search"><input type="search" name="q" value="{}" aria-label="Search"
            placeholder="Search paths, names, filters and files" autocomplete="off" autofocus></form>
            <nav><a href="#routes">Routes</a> <a href="#scopes">Scopes</a></nav></header>
            <main id="results">"##,
            self.search.text,
        );
        self.write_warnings(&mut out);
        self.write_routes(&mut out);
        html!(out, r#"<section id="scopes"><h2>Scopes</h2>"#);
        match self.search.finds_scope(self.table.root()) {
            true => self.write_scopes(&mut out, std::slice::from_ref(self.table.root()), &[]),
            false => html!(out, r#"<p class="note">No scope matches.</p>"#),
        }
        let script = self.urls.url("/search.js")?;
        html!(out, r#"</section></main><script type="module" src="{}""#, script);
        out.extend([&nonce, "></script>"]);
        html!(
            out,
            "<footer>axum-mount shows this page in development only.</footer></body></html>"
        );
        let headers = [(CACHE_CONTROL, "no-store"), (CONTENT_SECURITY_POLICY, POLICY)];
        Ok((headers, Html(out)).into_response())
    }

    fn write_warnings(&self, out: &mut String) {
        let warnings = self.table.warnings();
        if warnings.is_empty() {
            return;
        }
        let count = warnings.len();
        html!(out, r#"<section id="warnings"><h2>Warnings <small>{}</small></h2>"#, count);
        for warning in warnings {
            html!(out, r#"<pre class="warning">{}</pre>"#, warning);
        }
        html!(out, "</section>");
    }

    fn write_routes(&self, out: &mut String) {
        let rows = rows(self.table);
        let finds = |row: &&Row<'_>| {
            [&row.route]
                .into_iter()
                .chain(&row.other_forms)
                .any(|route| self.search.finds_route(route))
        };
        let found = Vec::from_iter(rows.iter().filter(finds));
        html!(
            out,
            r#"<section id="routes"><h2>Routes <small>{} of {}</small></h2>"#,
            found.len(),
            rows.len(),
        );
        if found.is_empty() {
            return html!(out, r#"<p class="note">No route matches.</p></section>"#);
        }
        let shared = Shared::by(self.table);
        if !(shared.layers.is_empty() && shared.filters.is_empty()) {
            html!(out, r#"<p class="note">Every route also has"#);
            write_tags(out, "layer", &shared.layers);
            write_tags(out, "filter", &shared.filters);
            html!(out, "</p>");
        }
        html!(
            out,
            r#"<div class="table"><table><thead><tr><th>Method<th>Path<th>Name<th>Declared by
            <th>Layers and filters<tbody>"#
        );
        found.into_iter().for_each(|row| self.write_route(out, row, &shared));
        html!(out, "</table></div></section>");
    }

    fn write_method_and_path(&self, out: &mut String, route: &RouteInfo) {
        html!(out, r#"<span class="method" data-method="{0}">{0}</span><td>"#, route.method);
        match self.link_to(route) {
            Some(url) => html!(out, r#"<a href="{}"><code>{}</code></a>"#, url, route.path),
            None => write_pattern(out, &route.path),
        }
    }

    /// The route's public URL, if it is a `GET` route with no captures and no host name.
    fn link_to(&self, route: &RouteInfo) -> Option<String> {
        let is_plain = route.method == "GET" && route.host.is_none() && !route.path.contains('{');
        let root = self.urls.within_scope(self.table.root_scope());
        is_plain.then(|| root.url(&*route.path).ok())?
    }

    fn write_route(&self, out: &mut String, row: &Row<'_>, shared: &Shared) {
        let route = row.route;
        html!(out, "<tr><td>");
        self.write_method_and_path(out, route);
        for limit in route.host.iter().chain(&route.version) {
            html!(out, r#" <span class="tag">{}</span>"#, limit);
        }
        if !row.other_forms.is_empty() {
            let paths = Vec::from_iter(row.other_forms.iter().map(|form| &*form.path));
            html!(out, "<small>also {}</small>", paths.join(", "));
        }
        html!(
            out,
            "<td><code>{}</code><td>{}<small>{}</small><td>",
            route.name.as_deref().unwrap_or_default(),
            route.extension.as_deref().unwrap_or_default(),
            route.location,
        );
        write_tags(out, "layer", &without(&route.layers, &shared.layers));
        write_tags(out, "filter", &without(&route.filters, &shared.filters));
        for name in &route.skipped {
            html!(out, r#" <span class="tag skipped">skips {}</span>"#, name);
        }
        for inner in route.inner_routes().iter().filter(|inner| self.search.finds_route(inner)) {
            html!(out, r#"<tr class="inner"><td>"#);
            self.write_method_and_path(out, inner);
            html!(out, r#"<td colspan="3" class="note">in the router above"#);
        }
    }

    /// Each scope shows the filters that it adds to those `inherited`.
    fn write_scopes(&self, out: &mut String, scopes: &[ScopeInfo], inherited: &[String]) {
        html!(out, r#"<ul class="tree">"#);
        let originals = scopes.iter().filter(|scope| !is_prefixed_form(scope.scope()));
        for scope in originals.filter(|scope| self.search.finds_scope(scope)) {
            html!(out, "<li>");
            write_pattern(out, &scope.prefix);
            if let Some(name) = &scope.name {
                html!(out, r#" <span class="note">as <code>{}</code></span>"#, name);
            }
            write_tags(out, "extension", &scope.extensions);
            write_tags(out, "filter", &without(&scope.filters, inherited));
            if !scope.children.is_empty() {
                self.write_scopes(out, &scope.children, &scope.filters);
            }
        }
        html!(out, "</ul>");
    }
}

/// The layers and filters that every route has. The page lists them once, above the table.
#[derive(Default)]
struct Shared {
    layers: Vec<String>,
    filters: Vec<String>,
}

impl Shared {
    fn by(table: &RouteTable) -> Self {
        let own = |route: &RouteInfo| Self {
            layers: route.layers.clone(),
            filters: route.filters.clone(),
        };
        let both = |a: Vec<String>, b: &[String]| without(&a, &without(&a, b));
        let shared = table.iter().map(own).reduce(|a, b| Self {
            layers: both(a.layers, &b.layers),
            filters: both(a.filters, &b.filters),
        });
        shared.unwrap_or_default()
    }
}

/// Removes one occurrence from `names` for each of `others`. Names can repeat: all `from_fn` layers have
/// the same name.
fn without(names: &[String], others: &[String]) -> Vec<String> {
    let mut names = names.to_vec();
    for other in others {
        if let Some(at) = names.iter().position(|name| name == other) {
            names.remove(at);
        }
    }
    names
}

/// Writes a path pattern, with each capture in a `<var>` element.
fn write_pattern(out: &mut String, pattern: &str) {
    html!(out, "<code>");
    for piece in pattern.split_inclusive('}') {
        match piece.split_once('{') {
            Some((literal, capture)) => html!(out, "{}<var>{{{}</var>", literal, capture),
            None => html!(out, "{}", piece),
        }
    }
    html!(out, "</code>");
}

fn write_tags(out: &mut String, kind: &str, names: &[String]) {
    for name in names {
        html!(out, r#" <span class="tag {0}" title="{0}">{1}</span>"#, kind, name);
    }
}
