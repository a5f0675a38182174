//! Documents how to request a version that is chosen by header, query or media type.

use axum::http::StatusCode;
use axum_mount_core::{RequiredVersion, VersionedBy};
use serde_json::json;

use super::{Entry, elements, push, responses};

pub(super) fn apply(entry: &mut Entry<'_>) {
    for version in entry.scope.required_versions() {
        match version.by {
            VersionedBy::Query(name) => add_parameter(entry, name, "query", version),
            VersionedBy::Header(name) => add_parameter(entry, name, "header", version),
            _ => offer_media_type(entry, version),
        }
        // An unknown version in a query gets a 400. That is not documented, as a 400 has many other
        // causes.
        if !matches!(version.by, VersionedBy::Query(_)) {
            let above =
                entry.scope.ancestors().find(|it| it.required_versions().all(|it| it != version));
            let refusal = json!({ "description": "The request names no known version." });
            responses::add_refusal(
                entry,
                StatusCode::NOT_ACCEPTABLE,
                refusal,
                above.unwrap_or(entry.scope),
            );
        }
    }
}

/// A sentence for `info.description` that tells how to request the version.
pub(crate) fn how_to_ask(version: RequiredVersion<'_>) -> String {
    let name = version.name;
    let with = match version.by {
        VersionedBy::Header(header) => format!("the header `{header}: {name}`"),
        VersionedBy::Query(parameter) => format!("the query `{parameter}={name}`"),
        _ => format!("the header `Accept: {}`", media_type(version).unwrap_or_default()),
    };
    let default =
        if version.is_default { " A request that names no version gets it too." } else { "" };
    format!("Ask for version `{name}` with {with}.{default}")
}

pub(crate) fn media_type(version: RequiredVersion<'_>) -> Option<String> {
    match version.by {
        VersionedBy::Vendor(vendor) => {
            Some(format!("application/vnd.{vendor}-{}+json", version.name))
        }
        _ => None,
    }
}

fn add_parameter(entry: &mut Entry<'_>, name: &str, place: &str, version: RequiredVersion<'_>) {
    let parameters = &mut entry.operation["parameters"];
    let others = elements(parameters).filter(|it| {
        it["in"] != place
            || it["name"].as_str().is_none_or(|other| !other.eq_ignore_ascii_case(name))
    });
    *parameters = others.cloned().collect();
    let parameter = json!({
        "name": name,
        "in": place,
        "description": "The version of the API.",
        "required": !version.is_default,
        "schema": { "type": "string", "enum": [version.name], "default": version.name },
    });
    push(parameters, parameter);
}

/// OpenAPI ignores a parameter called `Accept`: clients make that header from the responses' types.
fn offer_media_type(entry: &mut Entry<'_>, version: RequiredVersion<'_>) {
    let Some(media_type) = media_type(version) else { return };
    for (_, response) in responses::responses(entry).filter(|(status, _)| status.starts_with('2')) {
        if let Some(json) = response.pointer("/content/application~1json").cloned() {
            response["content"][&media_type] = json;
        }
    }
}
