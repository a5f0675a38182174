//! Keeping a link by path within the optional prefix that the request has.

use super::{Urls, target::Extras};
use crate::{
    base::{ScopeId, pattern::Pattern},
    site::Scope,
};

impl Urls {
    /// `out[start..]` is a path within `mount`. As a link by name would, it gets each optional prefix
    /// between the mount and the serving scope, if what it leads to is served below that too.
    pub(super) fn insert_optional_prefixes(
        &self,
        out: &mut String,
        start: usize,
        mount: ScopeId,
        extras: &Extras,
    ) {
        let site = self.site();
        let below_mount = site.ancestors(self.serving()).take_while(|&id| id != mount);
        let scopes = Vec::from_iter(below_mount.map(|id| &site.scopes[id]));
        // How many more segments the path has so far than the request's own.
        let mut shift = 0;
        for scope in scopes.into_iter().rev() {
            let Some(parent) = scope.parent.map(|parent| &site.scopes[parent]) else { continue };
            let Some((name, carried)) = scope.optional.get(parent.optional.len()) else { continue };
            let param = extras.params.iter().rfind(|param| param.name == **name);
            let wanted = param.map_or(carried.as_deref(), |param| param.value.as_deref());

            let has_a_value = |scope: &Scope| {
                scope.optional.iter().any(|(other, value)| other == name && value.is_some())
            };
            let is_served_with_one = |path: &str| self.servers_of(path).any(has_a_value);
            let inserted =
                wanted.filter(|_| !is_served_with_one(&out[start..])).and_then(|value| {
                    let depth = parent.prefix.len().checked_add_signed(shift)?;
                    let mut path = out[start..].to_owned();
                    let at =
                        path.match_indices('/').map(|(at, _)| at).chain([path.len()]).nth(depth)?;
                    path.insert_str(at, &Pattern::prefix(value).ok()?.shape());
                    is_served_with_one(&path).then_some(path)
                });
            shift += isize::from(inserted.is_some()) - isize::from(carried.is_some());
            if let Some(path) = inserted {
                out.replace_range(start.., &path);
            }
        }
    }

    /// The scopes that have a route, a plain router or a service for `path`.
    pub(super) fn servers_of(&self, path: &str) -> impl Iterator<Item = &Scope> {
        let site = self.site();
        site.entry_at(path).into_iter().flat_map(move |entry| {
            let entry = &site.entries[entry];
            let owners = entry.owners.iter().map(|&owner| &site.scopes[owner]);
            let routed = entry.routes.iter().map(|&route| site.scope_of_route(route));
            routed.chain(owners.filter(|owner| owner.mounted.is_some()))
        })
    }
}
