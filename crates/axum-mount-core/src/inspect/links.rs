//! Where a link would lead, with no request and no values for its captures.

use axum::http::{HeaderMap, HeaderValue, Method, header::ACCEPT};
use percent_encoding::{percent_decode_str, utf8_percent_encode};
use rustc_hash::FxHashMap;

use super::LinkOrigin;
use crate::{
    base::{
        EntryId, UrlError,
        pattern::{LITERAL, Pattern},
    },
    declare::{functions::MethodOverride, values::Key},
    site::{Lookup, Scope, Wanted, qualify, table},
};

/// A placeholder for the value of a prefix's capture. No route has it as a literal segment.
const ANY_VALUE: &str = "%00";

/// A path that has routes.
#[derive(Clone, Copy)]
pub struct RoutedPath(EntryId);

/// The captures of a link's target.
pub struct Captured<'a> {
    pattern: &'a Pattern,
    /// The path of the route, if the target is one.
    pub path: Option<RoutedPath>,
    /// The captures that `param` may fill in.
    pub known: Vec<&'a str>,
    /// The captures that `param` must fill in.
    pub required: Vec<&'a str>,
}

/// `None` if no route has the name or the type. An error if some do, but not exactly one from here.
type Found<'a> = Option<Result<Captured<'a>, UrlError>>;

/// What answers a path.
pub enum Reached<'a> {
    /// A route, or a file that shares its prefix with routes.
    Route(Option<RoutedPath>),
    /// A plain router or service, at `origin`, which is asked for `rest`.
    Service {
        origin: LinkOrigin<'a>,
        rest: String,
    },
    Nothing,
    /// No scope handles the path, but the outer router may.
    Host,
}

impl Captured<'_> {
    pub fn pattern(&self) -> String {
        self.pattern.to_string()
    }
}

impl<'a> LinkOrigin<'a> {
    /// The origin that `Urls::within` gives.
    pub fn within(self, name: &str) -> Option<Self> {
        let is_known = self.is_among(&self.from.site.by_namespace, name);
        let from = is_known.then(|| self.lookup().scope(name))?.ok()?;
        Some(Self { from: table::Scope::new(self.from.site, from), confined: true, ..self })
    }

    pub fn named_route(self, name: &str) -> Found<'a> {
        self.route(Wanted::Name(name), self.is_among(&self.from.site.by_name, name))
    }

    pub fn typed_route(self, key: Key) -> Found<'a> {
        let name = crate::base::names::without_paths(key.name);
        self.route(Wanted::Type(key.id, &name), self.from.site.by_type.contains_key(&key.id))
    }

    /// The captures of a link to a path, which are those of the mount's prefix, and the optional
    /// prefixes of the request.
    pub fn mount_captures(self) -> Captured<'a> {
        let mount = self.from.site.mount_of(self.from.id);
        let mut captured = self.captured(mount, &mount.prefix, false);
        captured.known.extend(
            self.from.site.scopes[self.serving.id].optional.iter().map(|(name, _)| &**name),
        );
        captured
    }

    /// `path` is within the mount, and has no query.
    pub fn reach(self, path: &str) -> Reached<'a> {
        let (site, mount) = (self.from.site, self.from.site.mount_of(self.from.id));
        let mut whole = fill(&mount.prefix, 0, std::iter::repeat(ANY_VALUE));
        whole.extend(utf8_percent_encode(path, LITERAL));
        let id = site.entry_at(&whole);
        let entry = id.map(|id| &site.entries[id]);
        let navigation = HeaderMap::from_iter([(ACCEPT, HeaderValue::from_static("text/html"))]);
        let is_file = site.shared_files.iter().any(|&id| site.has_file(id, &whole, &navigation));
        if is_file || entry.is_some_and(|entry| !entry.routes.is_empty()) {
            return Reached::Route(id.filter(|_| !is_file).map(RoutedPath));
        }
        let Some(&id) = entry.and_then(|entry| entry.owners.first()) else { return Reached::Host };
        let owner = &site.scopes[id];
        if owner.mounted.is_some() {
            let rest = whole.splitn(owner.prefix.len() + 2, '/').nth(owner.prefix.len() + 1);
            let rest = percent_decode_str(rest.unwrap_or_default()).decode_utf8_lossy().into();
            return Reached::Service { origin: Self::of(table::Scope::new(site, id)), rest };
        }
        // The outer router's routes are unknown, and would win over a prefix that starts with a
        // capture.
        let starts_with_text = owner.prefix.segments.first().is_some_and(|it| it.capture.is_none());
        if starts_with_text || !mount.prefix.is_root() { Reached::Nothing } else { Reached::Host }
    }

    /// Whether method override is enabled for `method` on the path. `None` if nothing there accepts
    /// `method`.
    pub fn overrides_to(self, RoutedPath(entry): RoutedPath, method: &Method) -> Option<bool> {
        let (site, entry) = (self.from.site, &self.from.site.entries[entry]);
        let routes = entry.routes.iter().map(|&route| &site.routes[route]);
        let routes = routes.filter(|it| it.methods.is_empty() || it.methods.contains(method));
        let routers = entry.owners.iter().filter(|&&owner| {
            site.scopes[owner].mounted.is_some() && site.files_of(owner).is_none()
        });
        let scopes = routes.map(|route| route.scope).chain(routers.copied());
        scopes.map(|scope| site.scopes[scope].values.get::<MethodOverride>().is_some()).max()
    }

    /// Every route's name, as briefly as it can be written from here.
    pub fn route_names(self) -> Vec<String> {
        self.names(&self.from.site.by_name)
    }

    /// Every scope's name, likewise.
    pub fn scope_names(self) -> Vec<String> {
        self.names(&self.from.site.by_namespace)
    }

    /// The paths of the routes and prefix-sharing files in the mount. Captures take their values
    /// from `like`.
    pub fn paths(self, like: &str) -> Vec<String> {
        let prefix = &self.from.site.mount_of(self.from.id).prefix;
        let files =
            self.from.site.entries.iter().filter(|entry| entry.is_file).map(|entry| &entry.pattern);
        let all = self.from.site.routes.iter().map(|route| &route.pattern).chain(files);
        let within = all.filter(|pattern| pattern.is_below(prefix));
        let paths = within.map(|pattern| fill(pattern, prefix.len(), like.split('/').skip(1)));
        paths.map(|path| percent_decode_str(&path).decode_utf8_lossy().into()).collect()
    }

    fn lookup(self) -> Lookup<'a> {
        Lookup {
            site: self.from.site,
            from: self.from.id,
            serving: self.serving.id,
            bound: None,
            confined: self.confined,
        }
    }

    fn route(self, wanted: Wanted<'_>, exists: bool) -> Found<'a> {
        // A failed lookup lists the candidates, which is too slow to do from every scope.
        let found = exists.then(|| self.lookup().route(wanted, &[]))?;
        let is_typed = matches!(wanted, Wanted::Type(..));
        Some(found.map(|route| {
            let captured =
                self.captured(&self.from.site.scopes[route.scope], &route.pattern, is_typed);
            Captured { path: Some(RoutedPath(route.entry)), ..captured }
        }))
    }

    fn captured(self, scope: &'a Scope, pattern: &'a Pattern, is_typed: bool) -> Captured<'a> {
        let carried = &self.from.site.scopes[self.serving.id].prefix;
        let own = || pattern.captures().skip(scope.prefix_captures).filter(|_| !is_typed);
        let optional = scope.optional.iter().map(|(name, _)| &**name);
        let not_carried =
            scope.prefix.captures().filter(|name| carried.captures().all(|it| it != *name));
        Captured {
            pattern,
            path: None,
            known: scope.prefix.captures().chain(own()).chain(optional).collect(),
            required: not_carried.chain(own()).collect(),
        }
    }

    /// The namespace prefixes under which a name is looked up from here, longest first.
    fn namespaces(self) -> impl Iterator<Item = String> {
        let namespace = &self.from.site.scopes[self.from.id].namespace;
        (0..=namespace.len()).rev().map(|depth| qualify(&namespace[..depth], ""))
    }

    fn is_among<T>(self, index: &FxHashMap<String, T>, name: &str) -> bool {
        self.namespaces().any(|namespace| index.contains_key(&(namespace + name)))
    }

    fn names<T>(self, index: &FxHashMap<String, T>) -> Vec<String> {
        let namespaces = Vec::from_iter(self.namespaces());
        let shortest =
            |name: &String| namespaces.iter().find_map(|it| name.strip_prefix(it)).map(Into::into);
        index.keys().filter_map(shortest).collect()
    }
}

/// A pattern's segments after the first `skipped`. A capture takes the value at its position.
fn fill<'v>(
    pattern: &Pattern,
    skipped: usize,
    mut values: impl Iterator<Item = &'v str>,
) -> String {
    let mut path = String::new();
    for segment in &pattern.segments[skipped..] {
        let value = values.next().filter(|_| segment.capture.is_some());
        path.extend(["/", value.unwrap_or(&segment.literal)]);
    }
    path
}
