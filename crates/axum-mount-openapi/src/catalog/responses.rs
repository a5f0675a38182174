//! Documents the error responses of guards and versions, and the bodies that `problem_details` gives
//! them.

use std::any::type_name_of_val;

use axum::http::StatusCode;
use axum_mount_controller::problem_details;
use axum_mount_core::Scope;
use serde_json::{Value, json};

use super::{Entry, members};

/// Adds an error response, merged with any response that the operation has for that status code. The
/// error handlers of `halted_in`, the scope that rejects the request, decide its body.
pub(super) fn add_refusal(
    entry: &mut Entry<'_>,
    status: StatusCode,
    mut response: Value,
    halted_in: Scope<'_>,
) {
    if response.get("content").is_none() {
        // An empty `content` stops `add_problem_details` from applying the error handlers of inner
        // scopes.
        response["content"] =
            if sends_problem(halted_in, Some(status)) { problem() } else { json!({}) };
    }
    let Some(own) = entry.operation["responses"].get(status.as_str()) else {
        return add(entry, status.as_str(), response);
    };
    let mut both = entry.source.follow(own).clone();
    if both.get("content").is_none() && sends_problem(entry.scope, Some(status)) {
        both["content"] = problem();
    }
    merge(&mut both, &response);
    entry.operation["responses"][status.as_str()] = both;
}

/// Merges the description, headers and bodies of the response `other` into `own`.
fn merge(own: &mut Value, other: &Value) {
    let [first, second] = [&*own, other].map(|it| it["description"].as_str().unwrap_or_default());
    if !first.contains(second) {
        own["description"] = format!("{first}\n\n{second}").trim_start().into();
    }
    for (name, header) in members(&other["headers"]) {
        if own.get("headers").and_then(|headers| headers.get(name)).is_none() {
            own["headers"][name] = header.clone();
        }
    }
    for (media_type, body) in members(&other["content"]) {
        let listed = &mut own["content"][media_type];
        if listed.is_null() {
            *listed = body.clone();
        } else if listed["schema"] != body["schema"] {
            // With no schema, a body may be anything.
            let schemas = [&*listed, body].map(|it| it.get("schema").cloned().unwrap_or(json!({})));
            listed["schema"] = json!({ "anyOf": schemas });
        }
    }
}

/// Adds a `default` response if there is no other, because client generators reject an operation without
/// responses.
pub(super) fn add_default(entry: &mut Entry<'_>) {
    if responses(entry).all(|(status, _)| status.starts_with("x-")) {
        add(entry, "default", json!({ "description": "The response is not documented." }));
    }
}

pub(super) fn add_problem_details(entry: &mut Entry<'_>) {
    let scope = entry.scope;
    let takes_all = sends_problem(scope, None);
    for status in scope.error_handlers().map_while(|handler| handler.status) {
        if takes_all != sends_problem(scope, Some(status)) {
            add(entry, status.as_str(), json!({}));
        }
    }
    if takes_all {
        let mut content = problem();
        if !scope.restyles_plain_errors() {
            // Without `restyle_plain_errors`, Axum's rejections stay plain text.
            content["text/plain"] = json!({ "schema": { "type": "string" } });
        }
        add(entry, "4XX", json!({ "description": "The request is refused.", "content": content }));
        add(
            entry,
            "5XX",
            json!({ "description": "The service has failed.", "content": problem() }),
        );
    }
    for (status, response) in responses(entry) {
        let status = status.parse::<StatusCode>().ok().filter(|status| status.as_u16() >= 400);
        let is_bare = response.get("content").or(response.get("$ref")).is_none();
        if is_bare && status.is_some() && sends_problem(scope, status) {
            response["content"] = problem();
        }
    }
}

/// Removes empty `content` objects, and gives each response the description that OpenAPI 3.1 requires.
pub(super) fn tidy(entry: &mut Entry<'_>) {
    for (status, response) in responses(entry).filter(|(status, _)| !status.starts_with("x-")) {
        let Some(response) = response.as_object_mut().filter(|it| !it.contains_key("$ref")) else {
            continue;
        };
        response.retain(|key, value| key != "content" || members(value).next().is_some());
        if response.get("description").is_none_or(|text| text == "") {
            let reason =
                status.parse::<StatusCode>().ok().and_then(|status| status.canonical_reason());
            response.insert("description".into(), reason.unwrap_or_default().into());
        }
    }
}

pub(super) fn responses<'e>(
    entry: &'e mut Entry<'_>,
) -> impl Iterator<Item = (&'e String, &'e mut Value)> {
    entry.operation.get_mut("responses").and_then(Value::as_object_mut).into_iter().flatten()
}

fn add(entry: &mut Entry<'_>, status: &str, response: Value) {
    let place = &mut entry.operation["responses"][status];
    if place.is_null() {
        *place = response;
    }
}

/// Whether `problem_details` handles errors with this status code. For `None`, whether it is the
/// catch-all.
fn sends_problem(scope: Scope<'_>, status: Option<StatusCode>) -> bool {
    let handler =
        scope.error_handlers().find(|handler| handler.status.is_none() || handler.status == status);
    handler.is_some_and(|handler| handler.type_name == type_name_of_val(&problem_details))
}

fn problem() -> Value {
    json!({ "application/problem+json": { "schema": { "$ref": format!("#/components/schemas/{PROBLEM}") } } })
}

/// The component name of [`problem_schema`]. The dot prevents a clash with the name of a Rust type.
pub(crate) const PROBLEM: &str = "rfc9457.Problem";

pub(crate) fn problem_schema() -> Value {
    json!({
        "type": "object",
        "description": "What went wrong, as RFC 9457 lays it out.",
        "required": ["type", "title", "status"],
        "properties": {
            "type": { "type": "string", "format": "uri-reference", "examples": ["about:blank"] },
            "title": { "type": "string" },
            "status": { "type": "integer", "format": "int32" },
            "detail": { "type": "string" },
        },
    })
}
