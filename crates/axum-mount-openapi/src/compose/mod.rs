//! One document, made of the operations that a scope and a version select.

mod components;
mod head;
mod ids;
mod oauth;
mod selection;
mod spelling;

use axum_mount_core::{Problem, Scope};
use serde_json::{Value, json};

pub(crate) use self::selection::{Selection, scopes_named};
use crate::catalog::{Catalog, Entry, elements, push, template};

/// A document, which is valid only if there are no problems.
pub(crate) struct Composed<'a> {
    pub(crate) document: Value,
    pub(crate) problems: Vec<Problem>,
    /// For each problem that is a clash of two components, their scopes.
    pub(crate) clashes: Vec<[Scope<'a>; 2]>,
}

/// `base` is the public path at which the application's root lies.
pub(crate) fn compose<'a>(
    catalog: &Catalog<'a>,
    selection: &Selection<'a>,
    base: &str,
) -> Composed<'a> {
    let (listed, servers): (Vec<_>, Vec<_>) = list(catalog, selection, base).into_iter().unzip();
    let mut document = head::of(catalog, selection, &listed, base);
    let mut spellings = spelling::Spellings::default();
    for ((entry, mut operation), servers) in
        listed.iter().zip(ids::identified(catalog, &listed)).zip(servers)
    {
        if servers != json!([head::server(catalog.table, None, base)])
            && operation.get("servers").is_none()
        {
            operation["servers"] = servers;
        }
        let path = spellings.respell(&entry.path, &mut operation);
        document["paths"][path][entry.key()] = operation;
    }
    let (problems, clashes) = components::add(&mut document, catalog, selection, &listed, base);
    // Sort the keys, so that the output does not depend on hash map order or on serde_json's features.
    document.sort_all_objects();
    Composed { document, problems, clashes }
}

pub(crate) fn to_json(document: &Value) -> String {
    format!("{document:#}\n")
}

/// One entry for each method and path, with the servers that have it.
fn list<'c, 'a>(
    catalog: &'c Catalog<'a>,
    selection: &Selection<'a>,
    base: &str,
) -> Vec<(&'c Entry<'a>, Value)> {
    let mut entries = selection.entries(catalog);
    entries.sort_by_cached_key(|entry| {
        let versions = std::cmp::Reverse(entry.scope.required_versions().count());
        let shape = Vec::from_iter(template::shape(&entry.path));
        (shape, entry.method.as_str(), entry.scope.host(), versions, &entry.path)
    });
    let rivals =
        entries.chunk_by(|a, b| a.method == b.method && template::same_shape(&a.path, &b.path));
    let with_servers = rivals.map(|rivals| {
        let mut servers = json!([]);
        for entry in rivals.iter().filter(|entry| is_alike(entry, rivals[0])) {
            let server = head::server(catalog.table, entry.scope.host(), base);
            if elements(&servers).all(|listed| *listed != server) {
                push(&mut servers, server);
            }
        }
        (rivals[0], servers)
    });
    with_servers.collect()
}

/// Whether one operation can describe both entries, as when one module is mounted on two host names.
fn is_alike(a: &Entry<'_>, b: &Entry<'_>) -> bool {
    ["parameters", "requestBody", "responses", "security"]
        .iter()
        .all(|key| a.operation[key] == b.operation[key])
}
