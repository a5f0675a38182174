//! The routes of one path that a request may reach, by its host name, version and method.

use axum::http::{Method, request::Parts};

use crate::{
    base::{ScopeId, request_host},
    site::{Entry, Route, Site},
};

#[derive(Clone, Copy)]
pub(super) struct Candidates<'a> {
    pub(super) site: &'a Site,
    pub(super) entry: &'a Entry,
    pub(super) parts: &'a Parts,
    /// Whether to ignore versions that are chosen by a header. A CORS preflight does not have that
    /// header.
    pub(super) any_version: bool,
}

impl<'a> Candidates<'a> {
    #[inline]
    pub(super) fn new(site: &'a Site, entry: &'a Entry, parts: &'a Parts) -> Self {
        Self { site, entry, parts, any_version: false }
    }

    #[inline]
    pub(super) fn routes(self) -> impl DoubleEndedIterator<Item = &'a Route> + Clone {
        let all = self.entry.routes.iter().map(|&route| &self.site.routes[route]);
        all.filter(move |route| self.admits(route.scope))
    }

    /// The routes that could answer `method`, best first.
    #[inline]
    pub(super) fn taking(self, method: &'a Method) -> impl Iterator<Item = &'a Route> + Clone {
        let has = move |method| self.routes().filter(move |route| route.methods.contains(method));
        let for_head = has(&Method::GET).filter(move |_| method == Method::HEAD);
        has(method).chain(for_head).chain(self.routes().filter(|route| route.methods.is_empty()))
    }

    /// The route with the most filters and layers. If scopes share a path, its guards protect the
    /// `Allow` list.
    pub(super) fn most_guarded(self) -> Option<&'a Route> {
        self.routes().rev().max_by_key(|route| self.site.plans[route.outer_plan].steps.len())
    }

    /// Whether the request has the host name and the versions that the scope is limited to.
    #[inline]
    pub(super) fn admits(self, scope: ScopeId) -> bool {
        let conditions = &self.site.scopes[scope].conditions;
        let Parts { uri, headers, .. } = self.parts;
        conditions.host.as_ref().is_none_or(|host| {
            request_host(uri, headers)
                .is_some_and(|asked| asked.host().trim_end_matches('.').eq_ignore_ascii_case(host))
        }) && conditions.versions.iter().all(|(id, version)| {
            let versions = self.site.versions_of(*id);
            (self.any_version && versions.vary().is_some())
                || versions.requested(uri, headers).is_ok_and(|asked| asked == version)
        })
    }
}
