//! The inspector's markup.

use axum::response::Response;
use axum_mount_core::{
    Error, RouteInfo, RouteTable, ScopeInfo, Urls,
    internal::{Html, html, link_to_route},
};

use super::search::Search;

pub(super) struct Page<'a> {
    pub(super) table: &'a RouteTable,
    pub(super) search: Search,
    pub(super) urls: Urls,
}

impl Page<'_> {
    pub(super) fn respond(&self) -> Result<Response, Error> {
        let mut out = Html::default();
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
        html!(out, r#"</section></main><script type="module" src="{}"></script>"#, script);
        Ok(out.into_page("Routes"))
    }

    fn write_warnings(&self, out: &mut Html) {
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

    fn write_routes(&self, out: &mut Html) {
        let found =
            Vec::from_iter(self.table.iter().filter(|route| self.search.finds_route(route)));
        html!(
            out,
            r#"<section id="routes"><h2>Routes <small>{} of {}</small></h2>"#,
            found.len(),
            self.table.iter().len(),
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
        found.into_iter().for_each(|route| self.write_route(out, route, &shared));
        html!(out, "</table></div></section>");
    }

    fn write_method_and_path(&self, out: &mut Html, route: &RouteInfo) {
        out.method(&route.method);
        html!(out, "<td>");
        let url = link_to_route(&self.urls, &route.method, &route.path);
        out.path(&route.path, url.as_deref().filter(|_| route.host.is_none()));
    }

    fn write_route(&self, out: &mut Html, route: &RouteInfo, shared: &Shared) {
        html!(out, "<tr><td>");
        self.write_method_and_path(out, route);
        for limit in route.host.iter().chain(&route.version) {
            html!(out, r#" <span class="tag">{}</span>"#, limit);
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
    fn write_scopes(&self, out: &mut Html, scopes: &[ScopeInfo], inherited: &[String]) {
        html!(out, r#"<ul class="tree">"#);
        for scope in scopes.iter().filter(|scope| self.search.finds_scope(scope)) {
            html!(out, "<li>");
            out.path(&scope.prefix, None);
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

/// What every route has, and so is said once.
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

/// Names repeat, as every `from_fn` has the same, so each of `others` takes away just one.
fn without(names: &[String], others: &[String]) -> Vec<String> {
    let mut names = names.to_vec();
    for other in others {
        if let Some(at) = names.iter().position(|name| name == other) {
            names.remove(at);
        }
    }
    names
}

fn write_tags(out: &mut Html, kind: &str, names: &[String]) {
    for name in names {
        html!(out, r#" <span class="tag {0}" title="{0}">{1}</span>"#, kind, name);
    }
}
