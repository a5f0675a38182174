//! From the path that was matched to one plan, by host, version and method.

use axum::http::{
    HeaderValue, Method, StatusCode, header::ACCESS_CONTROL_REQUEST_METHOD, request::Parts,
};

use super::{
    Matched,
    candidates::Candidates,
    files::{is_read, or_file},
    slashes,
};
use crate::{
    base::{EntryId, Error, PlanId, ScopeId, VersionedBy},
    request::Answer,
    site::{Entry, Route, Site},
};

#[inline]
pub(super) fn choose(
    site: &Site,
    entry: &Entry,
    parts: &Parts,
    method: &Method,
) -> Option<(PlanId, Answer)> {
    let choice = Candidates::new(site, entry, parts);
    if method == Method::OPTIONS
        && let Some(announced) = parts.headers.get(ACCESS_CONTROL_REQUEST_METHOD)
        && let Ok(announced) = Method::from_bytes(announced.as_bytes())
    {
        return choice.for_preflight(&announced);
    }
    choice.for_method(method)
}

/// Axum has matched the path of `file`. A request other than `GET` or `HEAD` is routed as if the
/// file did not exist, unless that would give a 404.
pub(super) fn file_or_usual(site: &Site, file: EntryId, parts: &Parts) -> Matched {
    let candidates = Candidates::new(site, &site.entries[file], parts);
    let is_admitted = candidates.entry.owners.iter().any(|&owner| candidates.admits(owner));
    let has_an_answer = |usual: EntryId| {
        let chosen = choose(site, &site.entries[usual], parts, &parts.method);
        chosen.is_some_and(|(_, answer)| !matches!(answer, Answer::NotFound))
    };
    match is_admitted
        && (is_read(&parts.method) || !site.entry_at(parts.uri.path()).is_some_and(has_an_answer))
    {
        true => Matched::Entry(file),
        false => Matched::Other,
    }
}

impl Candidates<'_> {
    #[inline]
    fn for_method(self, method: &Method) -> Option<(PlanId, Answer)> {
        match self.taking(method).next() {
            Some(route) => Some((route.plan, Answer::Handler)),
            None => or_file(self, method, self.without_a_route()),
        }
    }

    /// Routes a CORS preflight by its `Access-Control-Request-Method`, if the route for that method
    /// has a layer that could answer it. An explicit `OPTIONS` route has priority.
    fn for_preflight(self, announced: &Method) -> Option<(PlanId, Answer)> {
        let lenient = Self { any_version: true, ..self };
        let layers =
            |plan: PlanId| self.site.plans[plan].steps.iter().filter(|it| it.is_layer()).count();
        for choice in [self, lenient] {
            if let Some(route) = choice.routes().find(|it| it.methods.contains(&Method::OPTIONS)) {
                return Some((route.plan, Answer::Handler));
            }
        }
        // The preflight does not say which version the real request will ask for, so consider all
        // versions.
        let usual = self.taking(announced).next();
        let others = lenient.taking(announced).filter(|route| !self.admits(route.scope));
        match others.chain(usual).max_by_key(|route| layers(route.plan)) {
            // A method router may have a layer of its own, and knows its own methods.
            Some(route) if route.methods.is_empty() => return Some((route.plan, Answer::Handler)),
            // List only this route's methods. The path's other routes may have guards that this
            // route lacks.
            Some(route) if layers(route.plan) > 0 => {
                return Some((route.plan, Answer::Allow(allow([route].into_iter()))));
            }
            _ => {}
        }
        let usual = self.for_method(&Method::OPTIONS);
        let owners = self.entry.owners.iter().filter(|&&id| lenient.admits(id) && !self.admits(id));
        let routers = owners.map(|&id| self.unrouted(id, None));
        let routers = routers.filter(|(_, answer)| matches!(answer, Answer::Mounted { .. }));
        let is_answer =
            |(_, answer): &(_, _)| !matches!(answer, Answer::Refusal(_) | Answer::NotFound);
        let best = routers.chain(usual.filter(is_answer)).max_by_key(|(plan, _)| layers(*plan));
        best.or_else(|| lenient.for_method(&Method::OPTIONS))
    }

    fn unrouted(self, scope: ScopeId, beside: Option<HeaderValue>) -> (PlanId, Answer) {
        match &self.site.scopes[scope] {
            scope if scope.mounted.is_none() => (scope.plan, Answer::NotFound),
            scope => (scope.plan, Answer::Mounted { part: None, beside }),
        }
    }

    fn without_a_route(self) -> Option<(PlanId, Answer)> {
        let site = self.site;
        let owner = self.entry.owners.iter().copied().find(|&owner| self.admits(owner));
        if let Some(plan) = self.most_guarded().map(|route| route.outer_plan) {
            let (scope, allow) = (site.plans[plan].scope, allow(self.routes()));
            // The scope's plain router may have the method that its routes lack.
            return Some(match owner == Some(scope) && site.scopes[scope].mounted.is_some() {
                true => self.unrouted(scope, Some(allow)),
                false => (plan, Answer::Allow(allow)),
            });
        }
        if let Some(redirect) = slashes::plan(site, owner, self.parts) {
            return Some(redirect);
        }
        match self.refused_version().or_else(|| self.unknown_version_in_path(owner?)) {
            Some((scope, error)) => Some((site.scopes[scope].plan, Answer::Refusal(error.into()))),
            None => Some(self.unrouted(owner?, None)),
        }
    }

    fn refused_version(self) -> Option<(ScopeId, Error)> {
        let site = self.site;
        let of_routes = self.entry.routes.iter().map(|&route| site.routes[route].scope);
        let scopes = of_routes.chain(self.entry.owners.first().copied());
        let mut conditions = scopes.flat_map(|scope| &site.scopes[scope].conditions.versions);
        conditions.find_map(|&(id, _)| {
            let (scope, versions) = &site.versions[id];
            let error = versions.requested(&self.parts.uri, &self.parts.headers).err()?;
            let counts = !(self.any_version && versions.vary().is_some());
            (counts && self.admits(*scope)).then_some((*scope, error))
        })
    }

    fn unknown_version_in_path(self, owner: ScopeId) -> Option<(ScopeId, Error)> {
        let (_, versions) = self.site.versions.iter().find(|(scope, _)| *scope == owner)?;
        let ours = matches!(versions.versioning.by, VersionedBy::Path)
            && self.site.scopes[owner].mounted.is_none();
        ours.then(|| {
            (owner, versions.refusal(StatusCode::NOT_FOUND, "unknown path or API version"))
        })
    }
}

fn allow<'a>(routes: impl Iterator<Item = &'a Route>) -> HeaderValue {
    allow_header(routes.flat_map(|route| &route.methods).map(Method::as_str))
}

pub(super) fn allow_header<'a>(methods: impl Iterator<Item = &'a str>) -> HeaderValue {
    let mut methods = Vec::from_iter(methods);
    methods.extend(methods.contains(&"GET").then_some("HEAD"));
    methods.push("OPTIONS");
    methods.sort_unstable();
    methods.dedup();
    HeaderValue::try_from(methods.join(", ")).expect("the names are tokens, or come from a header")
}
