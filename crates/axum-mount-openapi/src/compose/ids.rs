//! Operation ids. An id is the route's full name. It gets a suffix only if several operations would
//! share it. No id depends on the order of declaration.

use std::collections::HashMap;

use serde_json::Value;

use crate::catalog::{Catalog, Entry};
use crate::view::ScopeExt;

/// The operations of `listed`, each with its id. Links between operations are updated to the new ids.
pub(super) fn identified<'a>(catalog: &Catalog<'a>, listed: &[&Entry<'a>]) -> Vec<Value> {
    let mut ids = Vec::from_iter(listed.iter().map(|entry| plain_id(catalog, entry)));
    tell_apart(&mut ids, |index| listed[index].key());
    tell_apart(&mut ids, |index| words(&listed[index].path));
    while tell_apart(&mut ids, |index| index.to_string()) {}

    let operations = listed.iter().zip(&ids).map(|(entry, id)| {
        let mut operation = entry.operation.clone();
        operation["operationId"] = id.as_str().into();
        // If the link's target is mounted several times, use the nearest mount.
        relink(&mut operation, |written| {
            let targets = listed
                .iter()
                .zip(&ids)
                .filter(|(it, id)| it.operation["operationId"] == written || *id == written);
            let distance = |target: &Entry<'a>| {
                entry.scope.ancestors().position(|above| target.scope.is_within(above))
            };
            targets.min_by_key(|(target, _)| distance(target)).map(|(_, id)| id.clone())
        });
        operation
    });
    operations.collect()
}

fn plain_id(catalog: &Catalog<'_>, entry: &Entry<'_>) -> String {
    let name = entry.route.and_then(|route| catalog.routes[route].name.clone());
    let mut id = name.unwrap_or_else(|| match entry.operation["operationId"].as_str() {
        Some(own) => entry.scope.qualify(own),
        None => format!("{}_{}", entry.key(), words(&entry.path)),
    });
    for value in entry.scope.optional_prefixes().filter_map(|(_, value)| value) {
        id.extend(["_", value]);
    }
    id
}

/// Adds a suffix to each duplicate id, unless all its duplicates would get the same suffix. Returns
/// whether any id changed.
fn tell_apart(ids: &mut [String], suffix: impl Fn(usize) -> String) -> bool {
    let mut sharers = HashMap::<_, Vec<_>>::new();
    for (index, id) in ids.iter().enumerate() {
        sharers.entry(id.clone()).or_default().push(index);
    }
    sharers.retain(|_, group| group.iter().any(|&index| suffix(index) != suffix(group[0])));
    for &index in sharers.values().flatten() {
        ids[index] += &format!("_{}", suffix(index));
    }
    !sharers.is_empty()
}

fn words(path: &str) -> String {
    let words = path.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    Some(Vec::from_iter(words).join("_")).filter(|words| !words.is_empty()).unwrap_or("root".into())
}

/// Renames the targets of the responses' links, and drops a link whose target is not listed.
fn relink(operation: &mut Value, renamed: impl Fn(&str) -> Option<String>) {
    let responses =
        operation.get_mut("responses").and_then(Value::as_object_mut).into_iter().flatten();
    for links in responses.filter_map(|(_, response)| response.get_mut("links")?.as_object_mut()) {
        links.retain(|_, link| match link["operationId"].as_str().map(&renamed) {
            Some(Some(id)) => {
                link["operationId"] = id.into();
                true
            }
            Some(None) => false,
            None => true,
        });
    }
}
