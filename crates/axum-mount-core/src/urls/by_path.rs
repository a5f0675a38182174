//! Links by path. Like links by name, they keep the request's optional prefix and host name.

use percent_encoding::{percent_decode_str, utf8_percent_encode};

use super::{
    Urls,
    fill::{PathSoFar, check_params},
    prefix::Host,
    target::Extras,
};
use crate::base::UrlErrorKind;
use crate::{
    base::{
        ScopeId, UrlError,
        pattern::{LITERAL, Pattern, is_dots},
    },
    site::Scope,
};

impl Urls {
    pub(super) fn write_path(
        &self,
        out: &mut String,
        below: ScopeId,
        text: &str,
        extras: &Extras,
        host: Host,
    ) -> Result<(), UrlError> {
        let (text, fragment) = text.split_once('#').map_or((text, None), |(a, b)| (a, Some(b)));
        let (path, query) = text.split_once('?').unwrap_or((text, ""));
        if path.contains("//") || path.split('/').any(is_dots) {
            return Err(UrlError::new(
                UrlErrorKind::InvalidValue,
                format!("the path {path:?} has an empty, `.` or `..` segment"),
            ));
        }
        let site = self.site();
        let (scope, serving) = (&site.scopes[below], &site.scopes[self.serving()]);
        let optional = if host == Host::Own { &*serving.optional } else { &[] };
        let optional = scope.optional.iter().chain(optional).map(|(name, _)| &**name);
        check_params(&extras.params, scope.prefix.captures().chain(optional))?;

        let begin = out.len();
        let PathSoFar { start, .. } = self.write_prefix(out, below, &extras.params, Host::Any)?;
        if path != "/" {
            out.extend(utf8_percent_encode(path, LITERAL));
        }
        if host == Host::Own && serving.optional.len() > scope.optional.len() {
            self.insert_optional_prefixes(out, start, below, extras);
        }
        self.close_path(out, start);
        // The mount accepts any host name, but the serving group inside it is limited to one. A
        // link that leaves the group then needs the main origin.
        let own_host = &serving.conditions.host;
        if host == Host::Own
            && !self.absolute
            && scope.conditions.host.is_none()
            && own_host.is_some()
            && self.request().is_some()
            && self.servers_of(&out[start..]).all(|server| server.conditions.host != *own_host)
        {
            let mut origin = String::new();
            self.write_origin(&mut origin, None, own_host.as_deref(), host)?;
            out.insert_str(begin, &origin);
        }
        // The text's own query and fragment come as URL text, so their `%` is left alone.
        let query = utf8_percent_encode(query, LITERAL).to_string();
        let fragment = fragment.map(|text| percent_decode_str(text).decode_utf8_lossy());
        self.write_tail(out, scope, extras, &query, fragment.as_deref())
    }

    /// Inserts the optional prefixes that lie between `mount` and the serving scope into the path
    /// `out[start..]`. A prefix is inserted only if the path's target is also served below it.
    fn insert_optional_prefixes(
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
    fn servers_of(&self, path: &str) -> impl Iterator<Item = &Scope> {
        let site = self.site();
        site.entry_at(path).into_iter().flat_map(move |entry| {
            let entry = &site.entries[entry];
            let owners = entry.owners.iter().map(|&owner| &site.scopes[owner]);
            let routed = entry.routes.iter().map(|&route| site.scope_of_route(route));
            routed.chain(owners.filter(|owner| owner.mounted.is_some()))
        })
    }
}
