//! What is decided about a request before any of its steps runs, and never changes after.

use std::sync::{Arc, Mutex, OnceLock};

use axum::{
    extract::NestedPath,
    http::{HeaderValue, Method, Uri},
};
use rustc_hash::FxHashSet;

use super::{HostNest, Position, carried::Carried};
use crate::{
    axum_compat::{
        ListedPath, RouterPart,
        probe::{self, Nesting},
    },
    base::{EntryId, Error, Nonce, PlanId, PublicOrigin, ScopeId, pattern::strip},
    site::{Entry, Instance, Plan, Route, Scope, Site},
};

pub(crate) struct Routing {
    pub(crate) instance: Arc<Instance>,
    pub(crate) entry: EntryId,
    pub(crate) plan: PlanId,
    pub(crate) answer: Answer,
    pub(crate) method: Method,
    /// Whether `method` comes from a POST's method override, here or in an outer application.
    pub(crate) overridden: bool,
    /// The URI as it reached the application, without the prefix of an outer `nest`.
    pub(crate) uri: Uri,
    /// The URI as the client sent it, if that differs from `uri`.
    pub(crate) original: Option<Box<Uri>>,
    /// The path that Axum matched, if a layer of the outer router has rewritten it since.
    pub(crate) matched: Option<String>,
    pub(crate) host_nest: Option<Box<HostNest>>,
    /// The innermost scope on the request's way to which links can be made. It is the one that
    /// serves, unless a capture in a prefix is empty, dots or not UTF-8.
    pub(crate) linkable: Option<ScopeId>,
    pub(crate) carried: OnceLock<Box<Carried>>,
    /// The first nonce found in the request's extensions, and the nonce that a layer replaced it
    /// with.
    pub(crate) nonces: [OnceLock<Nonce>; 2],
    /// Set once the request has reached the layer around a relocated router or service.
    pub(crate) watch: OnceLock<Arc<Watch>>,
}

/// What is recorded for a request to a relocated router or service.
#[derive(Debug)]
pub(crate) struct Watch {
    /// The URLs made so far.
    pub(crate) links: Mutex<FxHashSet<Box<str>>>,
    /// The `Referer` header before the prefix was stripped from it.
    pub(crate) referer: Option<HeaderValue>,
}

/// What answers a request that passes all its plan's steps.
pub(crate) enum Answer {
    Handler,
    /// The scope's plain router or service.
    Mounted {
        /// The route or fallback to call directly. With `None` the router matches the path itself.
        part: Option<RouterPart>,
        /// The methods that the scope's own routes have on this path.
        beside: Option<HeaderValue>,
    },
    /// A 405, or a 204 for `OPTIONS`.
    Allow(HeaderValue),
    /// A 308 to the same path with or without a trailing slash.
    OtherSlash,
    NotFound,
    /// A 404 for a path that belongs to no scope. The application's error handlers must not handle
    /// it.
    Unowned,
    Refusal(Box<Error>),
}

impl Routing {
    #[inline]
    pub(crate) fn site(&self) -> &Site {
        &self.instance.site
    }

    #[inline]
    pub(crate) fn entry(&self) -> &Entry {
        &self.site().entries[self.entry]
    }

    #[inline]
    pub(crate) fn plan(&self) -> &Plan {
        &self.site().plans[self.plan]
    }

    #[inline]
    pub(crate) fn route(&self) -> Option<&Route> {
        self.plan().route.map(|route| &self.site().routes[route])
    }

    /// The scope that serves the request.
    #[inline]
    pub(crate) fn scope(&self) -> &Scope {
        self.site().scope_of_plan(self.plan)
    }

    /// The innermost scope that the request has entered, and can link to. If a guard rejects the
    /// request, this may be a scope around the serving scope.
    #[inline]
    pub(crate) fn reached(&self, position: Position) -> Option<&Scope> {
        Some(&self.site().scopes[self.linkable?.min(position.reached)])
    }

    /// The path that fits the entry's pattern, from which every capture is read.
    #[inline]
    pub(crate) fn path(&self) -> &str {
        self.matched.as_deref().unwrap_or_else(|| self.uri.path())
    }

    /// The request's path below the scope's prefix, as it reached our router.
    #[inline]
    pub(crate) fn own_path(&self) -> &str {
        match strip(&self.scope().prefix.segments, self.uri.path()) {
            Some("") => "/",
            rest => rest.unwrap_or(self.uri.path()),
        }
    }

    /// The path of the scope's plain router that matches `own_path`.
    pub(crate) fn routers_path(&self) -> Option<&ListedPath> {
        let listing = self.site().listing_of(self.plan().scope)?;
        Some(&listing.paths[listing.find(self.own_path())?])
    }

    pub(crate) fn nonce(&self) -> Option<&Nonce> {
        self.nonces.iter().rev().find_map(OnceLock::get)
    }

    pub(crate) fn original_uri(&self) -> &Uri {
        self.original.as_deref().unwrap_or(&self.uri)
    }

    /// The base path, followed by the path as the client sent it.
    pub(crate) fn public_path(&self) -> String {
        // Two leading slashes would make it another site's address.
        [self.base_path(), "/", self.original_uri().path().trim_start_matches(['/', '\\'])].concat()
    }

    /// The captures of the route, or else of the scope's prefix, still encoded.
    #[inline]
    pub(crate) fn captures(&self) -> impl Iterator<Item = (&str, &str)> + Clone {
        self.route().map_or(&self.scope().prefix, |route| &route.pattern).captures_in(self.path())
    }

    /// The captures of the outer router's `nest`, still encoded.
    pub(crate) fn host_captures(&self) -> impl Iterator<Item = (&str, &str)> + Clone {
        self.host_nest.iter().flat_map(|nest| nest.captures())
    }

    #[inline]
    pub(crate) fn has_host_captures(&self) -> bool {
        self.host_captures().next().is_some()
    }

    pub(crate) fn host_pattern(&self) -> Option<&NestedPath> {
        self.host_nest.as_ref()?.pattern.as_ref()
    }

    pub(crate) fn host_prefix(&self) -> &str {
        self.host_nest.as_ref().map_or("", |nest| nest.prefix())
    }

    /// The routing of the outer application, if it has mounted this application as a plain router.
    pub(crate) fn outer(&self) -> Option<&Self> {
        Some(self.host_nest.as_ref()?.app.as_ref()?.routing())
    }

    /// This routing, and then the routing of each outer application.
    #[inline]
    pub(crate) fn and_outer(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |routing| routing.outer())
    }

    pub(crate) fn base_path(&self) -> &str {
        let outer = self.outer().filter(|_| self.site().base_path.is_empty());
        outer.map_or(&self.site().base_path, Self::base_path)
    }

    pub(crate) fn public_origin(&self) -> Option<&PublicOrigin> {
        self.site().public_origin.as_ref().or_else(|| self.outer()?.public_origin())
    }

    #[inline]
    pub(crate) fn nesting<'a>(&self, scope: &'a Scope) -> &'a Nesting {
        let host = self.host_pattern();
        scope.nesting.get_or_make(host, || probe::nesting(host, &scope.prefix))
    }
}
