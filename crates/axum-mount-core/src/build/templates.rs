//! Preparing links, so that making one is a lookup and a few copies.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{
    base::{RouteId, TargetId, pattern::Pattern},
    site::{Candidates, LinkIndex, LinkTemplate, Rivals, ScopeLinks, Site},
};

pub(super) fn link_index(site: &Site) -> LinkIndex {
    let mut index = LinkIndex::default();
    let mut namespaces = FxHashMap::default();
    let rivals = rivals(site);
    let template = |pattern: &Pattern, start: usize| {
        let shape = pattern.shape();
        let before = |at| shape.match_indices('/').nth(at).map(|(end, _)| &shape[..end]);
        LinkTemplate::new(&pattern.segments, start, |at| rivals.get(before(at)?).cloned())
    };

    for (id, scope) in site.scopes.with_ids() {
        let ids = (0..=scope.namespace.len()).rev().map(|depth| {
            let name = scope.namespace[..depth].join(".");
            *namespaces.entry(name).or_insert_with(|| index.names.push(FxHashMap::default()))
        });
        let (namespaces, prefix) = (ids.collect(), template(&scope.prefix, 0));
        let parent = scope.parent.filter(|&parent| {
            let parent = &site.scopes[parent];
            parent.prefix.len() == scope.prefix.len()
                && parent.conditions.host == scope.conditions.host
        });
        let place = parent.map_or(id, |parent| index.scopes[parent].place);
        index.scopes.push(ScopeLinks { namespaces, prefix, place });
    }
    index.routes = site.routes.map(|route| match route.name.is_some() || route.typed.is_some() {
        true => template(&route.pattern, site.scopes[route.scope].prefix.len()),
        false => LinkTemplate::default(),
    });

    for (name, routes) in &site.by_name {
        let target = add_target(&mut index, site, routes);
        let splits = name.match_indices('.').map(|(at, _)| (&name[..at], &name[at + 1..]));
        for (namespace, rest) in
            splits.filter(|(start, _)| !start.is_empty()).chain([("", &**name)])
        {
            if let Some(&namespace) = namespaces.get(namespace) {
                index.names[namespace].insert(rest.into(), target);
            }
        }
    }
    for (&id, routes) in &site.by_type {
        let target = add_target(&mut index, site, routes);
        index.types.insert(id, target);
        if let Some(typed) = routes.iter().find_map(|&route| site.routes[route].typed) {
            index.type_names.entry(typed.name).or_default().push(id);
        }
    }
    index
}

fn add_target(index: &mut LinkIndex, site: &Site, routes: &[RouteId]) -> TargetId {
    let has_optional = routes.iter().any(|&route| !site.scope_of_route(route).optional.is_empty());
    index.targets.push(Candidates { routes: routes.into(), has_optional, ..Candidates::default() })
}

/// For each path shape that is followed by a capture, the literal segments that follow it in other
/// paths.
fn rivals(site: &Site) -> FxHashMap<String, Arc<Rivals>> {
    let shapes = Vec::from_iter(site.entries.iter().map(|entry| entry.pattern.shape()));
    let steps = site.entries.iter().zip(&shapes).flat_map(|(entry, shape)| {
        shape.match_indices('/').map(|(end, _)| &shape[..end]).zip(&entry.pattern.segments)
    });
    let captures = steps.clone().filter(|(_, segment)| segment.capture.is_some());
    let mut found = FxHashMap::from_iter(captures.map(|(before, _)| (before, None::<Rivals>)));
    for (before, segment) in steps.filter(|(_, segment)| !segment.literal.is_empty()) {
        if let Some(rivals) = found.get_mut(before) {
            rivals.get_or_insert_default().add(segment);
        }
    }
    found.into_iter().filter_map(|(before, rivals)| Some((before.into(), rivals?.into()))).collect()
}
