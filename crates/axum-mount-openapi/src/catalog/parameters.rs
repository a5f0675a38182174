//! Path parameters: an operation has exactly one for each capture of its path.

use axum_mount_core::{Problem, RouteInfo, Scope};
use serde_json::{Value, json};

use super::{Entry, elements, template};
use crate::declare::Captures;
use crate::view::{ScopeExt, error};

/// Gives the operation one parameter for each capture. The description comes from the operation, or else
/// from the nearest scope that describes the capture.
pub(super) fn complete(entry: &mut Entry<'_>) -> Vec<Problem> {
    let Entry { method, path, scope, source, operation, .. } = entry;
    let (own, others): (Vec<_>, Vec<_>) =
        elements(&operation["parameters"]).partition(|it| source.follow(it)["in"] == "path");
    let own = Vec::from_iter(own.into_iter().map(|it| source.follow(it)));

    let names = own.iter().filter_map(|parameter| parameter["name"].as_str());
    let problems = names.filter(|name| !is_captured(name, path, *scope)).map(|name| {
        error(
            &source.place,
            format!(
                "{method} {path} documents the path parameter `{name}`, which it does not capture"
            ),
            "name it as the path does, or say where it is: `Query`, `Header` or `Cookie`",
        )
    });
    let problems = problems.collect();

    let names = Vec::from_iter(template::captures(path));
    let in_path = names.iter().enumerate().map(|(at, &name)| {
        // If two captures have the same name, the operation describes the last. The first belongs to the
        // prefix.
        let own = own.iter().filter(|_| !names[at + 1..].contains(&name));
        let inherited = scope.notes::<Captures>().flat_map(|note| &note.value.0);
        let described = own.copied().chain(inherited).find(|it| it["name"] == name);
        let mut parameter = described.cloned().unwrap_or_else(|| json!({ "name": name }));
        parameter["in"] = "path".into();
        parameter["required"] = true.into();
        if parameter.get("schema").or(parameter.get("content")).is_none() {
            parameter["schema"] = json!({ "type": "string" });
        }
        parameter
    });
    let mut all: Vec<Value> = in_path.chain(others.into_iter().cloned()).collect();
    *path = template::with_distinct_captures(path);
    for (parameter, name) in all.iter_mut().zip(template::captures(path)) {
        parameter["name"] = name.into();
    }
    if !all.is_empty() || operation.get("parameters").is_some() {
        operation["parameters"] = all.into();
    }
    problems
}

pub(super) fn check_descriptions(root: Scope<'_>, routes: &[&RouteInfo]) -> Vec<Problem> {
    let mut problems = Vec::new();
    for note in root.all_scopes().flat_map(Scope::own_notes::<Captures>) {
        let names = note.value.0.iter().filter_map(|parameter| parameter["name"].as_str());
        // A controller's description also reaches scopes without that capture, so one use anywhere is
        // enough.
        let is_used = |name: &&str| {
            routes.iter().any(|route| {
                is_captured(name, &route.path, route.scope())
                    && route
                        .scope()
                        .notes::<Captures>()
                        .any(|it| std::ptr::eq(it.value, note.value))
            })
        };
        problems.extend(names.filter(|name| !is_used(name)).map(|name| {
            error(
                &note.place(),
                format!("the capture `{name}` is described, and no path of the scope has it"),
                "name the field as the path names the capture",
            )
        }));
    }
    problems
}

/// An optional prefix also counts as a capture, although each of its values has a separate, literal
/// path.
fn is_captured(name: &str, path: &str, scope: Scope<'_>) -> bool {
    template::captures(path).any(|capture| capture == name)
        || scope.optional_prefixes().any(|(capture, _)| capture == name)
}
