//! Every operation of the application, with its mounted path and the details that its scopes add. Each
//! document is a selection from this catalog.

mod contribution;
mod guards;
mod merged;
mod parameters;
mod responses;
pub(crate) mod template;
mod versions;

use std::sync::Arc;

use axum::http::Method;
use axum_mount_core::{Problem, RouteInfo, RouteKind, RouteTable, Scope};
use serde_json::{Value, json};
use utoipa::openapi::OpenApi;

pub(crate) use self::{
    contribution::{ComponentName, Contribution, SECURITY_SCHEMES},
    guards::description_of,
    merged::operations_of,
    responses::{PROBLEM, problem_schema},
    versions::{how_to_ask, media_type},
};
use crate::declare::{Deprecated, Description, Hidden, Tag};
use crate::view::{ScopeExt, error};

pub(crate) struct Catalog<'a> {
    pub(crate) table: &'a RouteTable,
    pub(crate) root: Scope<'a>,
    /// Sorted by path. Static files are not among them.
    pub(crate) routes: Vec<&'a RouteInfo>,
    /// The merged documents. Within a scope, the document with the highest precedence is first.
    pub(crate) documents: Vec<Arc<Contribution<'a>>>,
    pub(crate) entries: Vec<Entry<'a>>,
    pub(crate) problems: Vec<Problem>,
}

/// One method on one path.
pub(crate) struct Entry<'a> {
    pub(crate) method: Method,
    /// The full path, in OpenAPI's syntax.
    pub(crate) path: String,
    pub(crate) scope: Scope<'a>,
    /// The route's index in `Catalog::routes`. `None` if the application has no route for the operation,
    /// as when the outer router serves it.
    pub(crate) route: Option<usize>,
    pub(crate) source: Arc<Contribution<'a>>,
    pub(crate) operation: Value,
}

impl<'a> Catalog<'a> {
    pub(crate) fn new(table: &'a RouteTable) -> Self {
        let root = table.root_scope();
        let documents = root.all_scopes().flat_map(Scope::own_notes::<OpenApi>);
        let mut catalog = Self {
            root,
            table,
            routes: table.iter().filter(|route| route.kind() != RouteKind::Files).collect(),
            documents: documents.map(|note| Arc::new(Contribution::of_document(&note))).collect(),
            entries: Vec::new(),
            problems: Vec::new(),
        };
        catalog.add_routes();
        catalog.add_merged();
        let Self { routes, entries, problems, .. } = &mut catalog;
        for entry in entries {
            problems.extend(parameters::complete(entry));
            label(entry);
            responses::add_default(entry);
            if let Some(route) = entry.route {
                guards::apply(entry, routes[route]);
                versions::apply(entry);
                responses::add_problem_details(entry);
            }
            responses::tidy(entry);
        }
        problems.extend(parameters::check_descriptions(root, routes));
        problems.extend(guards::check_descriptions(root));
        catalog
    }

    fn add_routes(&mut self) {
        for (index, &route) in self.routes.iter().enumerate() {
            let notes = Vec::from_iter(route.scope().own_notes::<Description>());
            let Some(last) = notes.first() else { continue };
            let takes = |method: &&Method| route.opaque || route.method == method.as_str();
            let methods =
                Vec::from_iter(merged::METHODS.iter().filter(takes).filter_map(|method| {
                    let note = notes.iter().find(|note| note.value.methods.contains(method));
                    Some((method, note.or((!route.opaque).then_some(last))?))
                }));
            if methods.is_empty() && route.opaque {
                self.problems.push(error(
                    &last.place(),
                    format!(
                        "the operation of {} names no method, and its route has none",
                        route.path
                    ),
                    "use `operation!`, or declare the route with `get`, `post` or their like",
                ));
            }
            self.entries.extend(methods.into_iter().map(|(method, note)| Entry {
                method: method.clone(),
                path: template::of(&route.path),
                scope: route.scope(),
                route: Some(index),
                source: Arc::new(Contribution::of_operation(note)),
                operation: note.value.operation.clone(),
            }));
        }
    }
}

impl Entry<'_> {
    /// The method in lower case, which is its key in an OpenAPI path item.
    pub(crate) fn key(&self) -> String {
        self.method.as_str().to_ascii_lowercase()
    }
}

/// The nearest scope, this one or above, that is hidden.
pub(crate) fn hidden_by(scope: Scope<'_>) -> Option<Scope<'_>> {
    scope.notes::<Hidden>().next().map(|note| note.scope)
}

/// The elements of an array. Any other value has none.
pub(crate) fn elements(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

/// The members of an object. Any other value has none.
pub(crate) fn members(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}

/// Appends to an array. Any other value is first replaced by an empty array.
pub(crate) fn push(array: &mut Value, element: Value) {
    match array {
        Value::Array(elements) => elements.push(element),
        _ => *array = json!([element]),
    }
}

fn label(Entry { scope, operation, .. }: &mut Entry<'_>) {
    if elements(&operation["tags"]).next().is_none() {
        let given = scope.notes::<Tag>().next().map(|tag| tag.value.0.clone());
        if let Some(tag) = given.or_else(|| scope.mount().ancestors().find_map(Scope::name)) {
            operation["tags"] = json!([tag]);
        }
    }
    if scope.notes::<Deprecated>().next().is_some() {
        operation["deprecated"] = true.into();
    }
}
