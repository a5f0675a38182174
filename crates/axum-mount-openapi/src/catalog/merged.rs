//! Matches the operations of a merged utoipa document to the routes that serve them.

use axum::http::Method;
use axum_mount_core::{Problem, RouteInfo, Scope};
use serde_json::Value;

use super::{Catalog, Contribution, Entry, elements, hidden_by, push, template};
use crate::declare::Hidden;
use crate::view::{ScopeExt, is_mounted};

/// The methods that OpenAPI 3.1 can describe.
pub(super) static METHODS: [Method; 8] = [
    Method::GET,
    Method::PUT,
    Method::POST,
    Method::DELETE,
    Method::OPTIONS,
    Method::HEAD,
    Method::PATCH,
    Method::TRACE,
];

pub(crate) fn operations_of(item: &Value) -> Vec<(Method, Value)> {
    let operation = |method: &Method| item.get(method.as_str().to_ascii_lowercase()).cloned();
    METHODS.iter().filter_map(|method| Some((method.clone(), operation(method)?))).collect()
}

impl<'a> Catalog<'a> {
    pub(super) fn add_merged(&mut self) {
        // Innermost first, so that a module's document wins over the document of an outer scope.
        let mut sources = self.documents.clone();
        sources.sort_by_key(|source| std::cmp::Reverse(source.scope.ancestors().count()));
        for source in sources {
            for (path, item) in super::members(&source.document["paths"]) {
                let path = template::join(&source.scope.path(), &template::encoded(path));
                for (method, mut operation) in operations_of(item) {
                    inherit(&mut operation, item, &source);
                    let entry = |route, scope, path| Entry {
                        method: method.clone(),
                        path,
                        scope,
                        route,
                        source: source.clone(),
                        operation: operation.clone(),
                    };
                    let serving = self.serving(source.scope, &path, &method);
                    // A path below a hidden scope's prefix stays hidden, even if an outer document lists
                    // it.
                    if let Some(hidden) = hidden_owner(source.scope, &path)
                        && serving
                            .iter()
                            .map(|&index| self.routes[index])
                            .all(|route| is_mounted(route) && !route.scope().is_within(hidden))
                    {
                        self.entries.push(entry(None, hidden, path.clone()));
                        continue;
                    }
                    if serving.is_empty() {
                        self.entries.push(entry(None, source.scope, path.clone()));
                    }
                    for index in serving {
                        let route = self.routes[index];
                        if let Some(owner) = owner_inside(route, &path) {
                            let what = format!(
                                "{method} {path} of a mounted router is hidden by the scope at {}",
                                owner.prefix()
                            );
                            let help = "a scope owns every path below its prefix; to guard the router's route, put the guard on its mount";
                            self.problems
                                .push(Problem::advice(what).at(owner.place()).with_help(help));
                            continue;
                        }
                        let path = if is_mounted(route) {
                            path.clone()
                        } else {
                            template::of(&route.path)
                        };
                        let is_same = |it: &Entry<'_>| {
                            it.route == Some(index) && it.method == method && it.path == path
                        };
                        if !self.entries.iter().any(is_same) {
                            self.entries.push(entry(Some(index), route.scope(), path));
                        }
                    }
                }
            }
        }
    }

    /// The indexes of the routes that serve an operation from a document of `scope`. There are several
    /// if host names or versions share a path.
    fn serving(&self, scope: Scope<'a>, path: &str, method: &Method) -> Vec<usize> {
        let claims = self.routes.iter().map(|&route| {
            // A route outside `scope` can take a path from a plain router, and then gets its operation.
            // But it must not reveal an operation of a hidden scope.
            let is_rival = !is_mounted(route)
                && hidden_by(scope).is_none_or(|hidden| route.scope().is_within(hidden))
                && route.scope().is_unversioned_form() == scope.is_unversioned_form()
                && route.scope().host() == scope.host()
                && route.scope().required_versions().eq(scope.required_versions());
            Claim::of(route, path, method).filter(|_| is_rival || route.scope().is_within(scope))
        });
        let claims = Vec::from_iter(claims);
        let best = claims.iter().copied().max().flatten();
        (0..claims.len()).filter(|&index| best.is_some() && claims[index] == best).collect()
    }
}

/// How a route matches a request, from lowest to highest precedence.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Prefix { segments: usize },
    AnyMethod,
    HeadOfGet,
    Method,
}

impl Claim {
    fn of(route: &RouteInfo, path: &str, method: &Method) -> Option<Self> {
        if is_mounted(route) {
            let prefix = route.scope().path();
            let segments = prefix.matches('/').count();
            return template::is_below(path, &prefix).then_some(Self::Prefix { segments });
        }
        let claim = match &*route.method {
            _ if route.opaque => Self::AnyMethod,
            "GET" if method == Method::HEAD => Self::HeadOfGet,
            own if own == method.as_str() => Self::Method,
            _ => return None,
        };
        template::same_shape(&route.path, path).then_some(claim)
    }
}

/// A scope that takes `path` away from a mounted router, because its prefix extends the router's.
fn owner_inside<'a>(route: &'a RouteInfo, path: &str) -> Option<Scope<'a>> {
    let router = route.scope();
    let is_rival = |scope: &Scope<'_>| {
        scope.path().matches('/').count() > router.path().matches('/').count()
            && template::is_below(&scope.path(), &router.path())
            && template::is_below(path, &scope.path())
            && scope.host() == router.host()
            && scope.required_versions().eq(router.required_versions())
    };
    router.all_scopes().take_while(|_| is_mounted(route)).find(is_rival)
}

/// A hidden scope inside `outer` that has a prefix of its own, if `path` starts with that prefix.
fn hidden_owner<'a>(outer: Scope<'a>, path: &str) -> Option<Scope<'a>> {
    let hidden = outer.all_scopes().filter(|scope| scope.own_notes::<Hidden>().next().is_some());
    hidden.filter(|&scope| scope != outer && scope.is_within(outer)).find(|scope| {
        let prefix = scope.path();
        scope.parent().is_some_and(|parent| parent.path() != prefix)
            && template::starts_with(path, &prefix)
    })
}

/// Copies into an operation the values that it inherits from its path item and its document. The
/// operation is later used without them.
fn inherit(operation: &mut Value, item: &Value, source: &Contribution<'_>) {
    let defaults = [
        ("summary", item),
        ("description", item),
        ("servers", item),
        ("security", &source.document),
    ];
    for (key, holder) in defaults {
        if let (None, Some(value)) = (operation.get(key), holder.get(key)) {
            operation[key] = value.clone();
        }
    }
    for parameter in elements(&item["parameters"]) {
        let shared = source.follow(parameter);
        let replaces = |own: &Value| own["name"] == shared["name"] && own["in"] == shared["in"];
        if !elements(&operation["parameters"]).map(|own| source.follow(own)).any(replaces) {
            push(&mut operation["parameters"], parameter.clone());
        }
    }
}
