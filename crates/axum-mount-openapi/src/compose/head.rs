//! The parts of a document other than its paths and components: `info`, `servers`, `tags` and so on.

use std::collections::BTreeSet;

use axum::http::Uri;
use axum_mount_core::RouteTable;
use serde_json::{Value, json};

use super::Selection;
use crate::catalog::{Catalog, Entry, elements, how_to_ask, media_type, members, push};

pub(super) fn of<'a>(
    catalog: &Catalog<'a>,
    selection: &Selection<'a>,
    listed: &[&Entry<'a>],
    base: &str,
) -> Value {
    let subject = selection.scopes()[0];
    let above = subject
        .ancestors()
        .flat_map(|scope| catalog.documents.iter().filter(move |it| it.scope == scope));
    let within = selection.documents(catalog);
    // For the document of one version, a document merged inside that version comes first.
    let of_version = within.iter().copied().filter(|it| {
        it.scope.parent() == Some(subject)
            && it.scope.required_versions().count() > subject.required_versions().count()
    });
    let above = Vec::from_iter(of_version.chain(above.map(|source| &**source)));
    let chosen = selection.chosen(catalog);
    let version = subject.version().or(chosen.first().map(|version| version.name));

    let mut document = json!({
        "openapi": "3.1.0",
        "info": { "title": "API", "version": version.unwrap_or("0") },
        "servers": [server(catalog.table, None, base)],
        "paths": {},
    });
    if let Some(titled) = above.iter().find(|source| source.has_title()) {
        for (key, value) in members(&titled.document) {
            if matches!(&**key, "info" | "externalDocs" | "jsonSchemaDialect")
                || key.starts_with("x-")
            {
                document[key] = value.clone();
            }
        }
    }
    // Use only the root's `servers`. A module's `servers` were written without knowing its mount.
    let at_the_root = above.iter().filter(|source| source.scope == catalog.root);
    for server in at_the_root.flat_map(|source| elements(&source.document["servers"])) {
        if elements(&document["servers"]).all(|listed| listed["url"] != server["url"]) {
            push(&mut document["servers"], server.clone());
        }
    }
    for source in &within {
        if source.document["openapi"] == "3.2.0" {
            document["openapi"] = "3.2.0".into();
        }
        for (name, webhook) in members(&source.document["webhooks"]) {
            document["webhooks"][name] = webhook.clone();
        }
    }
    let used = listed.iter().flat_map(|entry| elements(&entry.operation["tags"]));
    let mut used = BTreeSet::from_iter(used.filter_map(Value::as_str));
    for tag in above.iter().chain(&within).flat_map(|source| elements(&source.document["tags"])) {
        if tag["name"].as_str().is_some_and(|name| used.remove(name)) {
            push(&mut document["tags"], tag.clone());
        }
    }
    for version in chosen {
        let description = &mut document["info"]["description"];
        let before = description.as_str().unwrap_or_default();
        *description = format!("{before}\n\n{}", how_to_ask(version)).trim_start().into();
        if let Some(media_type) = media_type(version) {
            push(&mut document["x-accept"], media_type.into());
        }
    }
    document
}

/// A server object. Its URL is the application's origin, with `host` as the host name if given, followed
/// by `base`.
pub(super) fn server(table: &RouteTable, host: Option<&str>, base: &str) -> Value {
    let origin = match (table.origin(), host) {
        (Some(origin), Some(host)) => {
            let uri = origin.parse::<Uri>().unwrap_or_default();
            origin.replacen(
                &format!("//{}", uri.host().unwrap_or_default()),
                &format!("//{host}"),
                1,
            )
        }
        (None, Some(host)) => format!("//{host}"),
        (origin, None) => origin.unwrap_or_default(),
    };
    let url = origin + base;
    json!({ "url": if url.is_empty() { "/" } else { &url } })
}
