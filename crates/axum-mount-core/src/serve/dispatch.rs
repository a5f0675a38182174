//! From the path that Axum matched to one plan, by host, version and method.

use std::sync::Arc;

use axum::{
    extract::{FromRequestParts, NestedPath, OriginalUri, RawPathParams, Request},
    handler::Handler,
    http::{HeaderMap, HeaderValue, Method, StatusCode, Uri, header},
    response::{IntoResponse, Response},
};
use futures_util::{FutureExt, future::BoxFuture};

use super::{
    context::{Arrival, Context, Outer},
    run::Run,
};
use crate::{
    Error,
    site::{Entry, EntryId, PlanId, Route, ScopeId, Site},
    urls::{is_routable, request_host},
    version::By,
};

/// A scope's value that finds the method which a POST asks for, and leaves its body whole.
#[derive(Clone, Copy, Debug)]
pub struct MethodOverride(pub fn(Request) -> BoxFuture<'static, (Request, Option<Method>)>);

/// An answer of ours in place of a handler's. It still passes through the plan's steps.
pub(super) enum Refusal {
    Method { allow: HeaderValue },
    Version(Error),
}

impl Refusal {
    pub(super) fn respond(&self, method: &Method) -> Response {
        match self {
            Self::Method { allow } => {
                let asked = method == Method::OPTIONS;
                let status =
                    if asked { StatusCode::NO_CONTENT } else { StatusCode::METHOD_NOT_ALLOWED };
                (status, [(header::ALLOW, allow.clone())]).into_response()
            }
            Self::Version(error) => error.clone().into_response(),
        }
    }
}

/// The handler that Axum is given for every entry.
#[derive(Clone)]
pub(crate) struct Dispatch {
    site: Arc<Site>,
    entry: EntryId,
}

impl<S: Send + Sync + 'static> Handler<Self, S> for Dispatch {
    type Future = Run;

    fn call(self, request: Request, state: S) -> Run {
        match self.site.entries[self.entry].method_override {
            Some(MethodOverride(find)) if request.method() == Method::POST => {
                Run::unplanned(async move {
                    let (request, method) = find(request).await;
                    self.start(request, method, state).await
                })
            }
            _ => self.start(request, None, state),
        }
    }
}

impl Dispatch {
    pub(crate) fn new(site: &Arc<Site>, entry: EntryId) -> Self {
        Self { site: site.clone(), entry }
    }

    #[inline]
    fn start<S: Send + Sync + 'static>(
        self,
        mut request: Request,
        asked: Option<Method>,
        state: S,
    ) -> Run {
        match self.arrive(&mut request, asked) {
            Some(arrival) => Run::start(Context::new(arrival, state), request),
            None => Run::unplanned(async { StatusCode::NOT_FOUND.into_response() }),
        }
    }

    #[inline]
    fn arrive(self, request: &mut Request, asked: Option<Method>) -> Option<Arrival> {
        let (site, entry) = (&*self.site, &self.site.entries[self.entry]);
        let outer = read_outer(entry, request);
        // A prefix whose capture is empty, dots or not UTF-8 cannot be linked to, and is not found.
        let usable = outer.captures().take_while(|(_, value)| is_routable(value)).count();
        let choice = Choice {
            site,
            entry,
            uri: request.uri(),
            headers: request.headers(),
            usable_captures: usable.checked_sub(outer.host_captures)?,
        };

        let allows_override = |(plan, _): &(PlanId, _)| {
            site.scopes[site.plans[*plan].scope].values.get::<MethodOverride>().is_some()
        };
        let overriding = asked
            .and_then(|method| Some((choice.choose(&method).filter(allows_override)?, method)));
        let overridden = overriding.is_some();
        let (plan, refusal) = match overriding {
            Some((chosen, method)) => {
                *request.method_mut() = method;
                chosen
            }
            None => choice.choose(request.method())?,
        };
        let original = request.extensions().get::<OriginalUri>();
        let uri = original.map_or(request.uri(), |original| &original.0).clone();
        Some(Arrival { site: self.site, entry: self.entry, plan, uri, outer, refusal, overridden })
    }
}

fn read_outer(entry: &Entry, request: &mut Request) -> Outer {
    let mut outer = Outer::default();
    if let Some(nested) = request.extensions().get::<NestedPath>()
        && let Some(len @ 1..) = nested.as_str().len().checked_sub(entry.nest.len())
    {
        outer.host_nest = Some((nested.clone(), len));
        let segments = outer.host_nest().split('/');
        outer.host_captures =
            segments.filter(|text| text.ends_with('}') && !text.ends_with("}}")).count();
    }
    if entry.has_prefix_captures || outer.host_captures > 0 {
        let (mut parts, body) = std::mem::take(request).into_parts();
        outer.captures =
            RawPathParams::from_request_parts(&mut parts, &()).now_or_never().and_then(Result::ok);
        *request = Request::from_parts(parts, body);
    }
    outer
}

struct Choice<'a> {
    site: &'a Site,
    entry: &'a Entry,
    uri: &'a Uri,
    headers: &'a HeaderMap,
    usable_captures: usize,
}

impl Choice<'_> {
    fn choose(&self, method: &Method) -> Option<(PlanId, Option<Box<Refusal>>)> {
        let site = self.site;
        let all = self.entry.routes.iter().map(|&route| &site.routes[route]);
        let routes = all.clone().filter(|route| self.admits(route.scope));
        let taking = |method| routes.clone().find(|route| route.methods.contains(method));
        let route = taking(method)
            .or_else(|| (method == Method::HEAD).then(|| taking(&Method::GET))?)
            .or_else(|| routes.clone().find(|route| route.methods.is_empty()));
        if let Some(route) = route {
            return Some((route.plan, None));
        }

        let owner = self.entry.owners.iter().copied().find(|&owner| self.admits(owner));
        // Where scopes share a path, the one with the most guards decides who may learn its methods.
        let guarded =
            routes.clone().rev().max_by_key(|route| site.plans[route.outer_plan].steps.len());
        if let Some(plan) = guarded.map(|route| route.outer_plan) {
            let scope = site.plans[plan].scope;
            // The scope's plain router may have the method that its routes lack.
            if owner == Some(scope) && site.scopes[scope].opaque.is_some() {
                return Some((scope, None));
            }
            return Some((plan, Some(Box::new(Refusal::Method { allow: allow(routes) }))));
        }

        let versioned = all.map(|route| route.scope).chain(self.entry.owners.first().copied());
        let mut conditions = versioned.flat_map(|scope| &site.scopes[scope].conditions.versions);
        let refusal = conditions.find_map(|&(id, _)| {
            let (scope, versions) = &site.versions[id];
            let error = versions.requested(self.uri, self.headers).err()?;
            self.admits(*scope).then_some((*scope, error))
        });
        match refusal.or_else(|| self.unknown_version_in_path(owner?)) {
            Some((scope, error)) => Some((scope, Some(Box::new(Refusal::Version(error))))),
            None => Some((owner?, None)),
        }
    }

    fn unknown_version_in_path(&self, owner: ScopeId) -> Option<(ScopeId, Error)> {
        let (_, versions) = self.site.versions.iter().find(|(scope, _)| *scope == owner)?;
        let ours =
            matches!(versions.versioning.by, By::Path) && self.site.scopes[owner].opaque.is_none();
        ours.then(|| {
            (owner, versions.refusal(StatusCode::NOT_FOUND, "unknown path or API version"))
        })
    }

    fn admits(&self, scope: ScopeId) -> bool {
        let scope = &self.site.scopes[scope];
        let Self { uri, headers, .. } = *self;
        scope.prefix_captures <= self.usable_captures
            && scope.conditions.host.as_ref().is_none_or(|host| {
                request_host(uri, headers).is_some_and(|asked| {
                    asked.host().trim_end_matches('.').eq_ignore_ascii_case(host)
                })
            })
            && scope.conditions.versions.iter().all(|(id, version)| {
                self.site.versions[*id]
                    .1
                    .requested(uri, headers)
                    .is_ok_and(|asked| asked == version)
            })
    }
}

fn allow<'a>(routes: impl Iterator<Item = &'a Route>) -> HeaderValue {
    let mut methods = Vec::from_iter(routes.flat_map(|route| &route.methods).map(Method::as_str));
    methods.extend(methods.contains(&"GET").then_some("HEAD"));
    methods.push("OPTIONS");
    methods.sort_unstable();
    methods.dedup();
    HeaderValue::try_from(methods.join(", ")).expect("a method's name is a token")
}
