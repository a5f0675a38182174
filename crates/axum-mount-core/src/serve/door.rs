//! Where a request comes in: the one service that Axum is given for every path.

use std::{
    convert::Infallible,
    sync::{Arc, PoisonError, RwLock, Weak},
    task::{self, Poll},
};

use axum::{
    extract::Request,
    http::{Method, StatusCode},
    response::IntoResponse,
    routing::Route as AxumRoute,
};
use tower::Service;

use super::{
    arrive::{match_again, place_rewritten, refuse_unlinkable, route},
    run::Run,
};
use crate::{
    base::{EntryId, Error, ScopeId},
    declare::functions::MethodOverride,
    request::{Answer, Context},
    site::Instance,
};

#[derive(Clone)]
pub(crate) struct Door {
    pub(crate) instances: Instances,
    pub(crate) via: Via,
}

#[derive(Clone)]
pub(crate) enum Instances {
    One(Arc<Instance>),
    /// A route that takes no state is the same in every copy of the built router, and cannot tell
    /// which of them it is in.
    AnyOf(Arc<RwLock<Vec<Weak<Instance>>>>),
}

/// What Axum has matched.
#[derive(Clone)]
pub(crate) enum Via {
    Entry(EntryId),
    /// A route of this scope's plain router. One of ours may still come first, unless `alone` has
    /// the entry of a prefix below which there is nothing else.
    Router {
        scope: ScopeId,
        route: Arc<AxumRoute>,
        alone: Option<EntryId>,
    },
    /// The path of such a route, with a method that it lacks.
    OtherMethod,
    /// A path that takes the place of an entry's, which Axum could not take beside a plain router's.
    Substitute,
}

impl Service<Request> for Door {
    type Response = axum::response::Response;
    type Error = Infallible;
    type Future = Run;

    fn poll_ready(&mut self, _: &mut task::Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: Request) -> Run {
        let Some((instance, is_certain)) = self.instances.pick() else { return unknown_state() };
        let entry = match self.via {
            Via::Entry(entry) | Via::Router { alone: Some(entry), .. } => Some(entry),
            _ => instance.site.entry_at(request.uri().path()),
        };
        let Some(entry) = entry else { return Run::answer(StatusCode::NOT_FOUND) };
        match instance.site.entries[entry].method_override {
            Some(MethodOverride(find)) if request.method() == Method::POST => {
                let door = self.clone();
                Run::unframed(Box::pin(async move {
                    let (request, asked) = find(request).await;
                    door.open(instance, is_certain, entry, request, asked).await.into_response()
                }))
            }
            _ => self.open(instance, is_certain, entry, request, None),
        }
    }
}

impl Instances {
    /// An instance, and whether it is sure to be the right one.
    #[inline]
    fn pick(&self) -> Option<(Arc<Instance>, bool)> {
        match self {
            Self::One(instance) => Some((instance.clone(), true)),
            Self::AnyOf(all) => {
                let all = all.read().unwrap_or_else(PoisonError::into_inner);
                [false, true].into_iter().find_map(|is_second_copy| {
                    let live = all.iter().filter_map(Weak::upgrade);
                    let mut live =
                        live.filter(|instance| instance.is_second_copy == is_second_copy);
                    Some((live.next()?, live.next().is_none()))
                })
            }
        }
    }
}

fn unknown_state() -> Run {
    Run::answer(Error::other(
        "the built router was given its state more than once, and this route of a mounted router \
         cannot tell which one to give the filters; build the application once for each use, or \
         mount that router with `mount_service`",
    ))
}

impl Door {
    #[inline]
    fn open(
        &self,
        instance: Arc<Instance>,
        is_certain: bool,
        entry: EntryId,
        request: Request,
        asked: Option<Method>,
    ) -> Run {
        let (mut parts, body) = request.into_parts();
        let Some(mut routing) = route(instance, entry, &mut parts, asked) else {
            return Run::answer(StatusCode::NOT_FOUND);
        };
        let is_ours = matches!(self.via, Via::Entry(_));
        let is_rewritten =
            routing.original.is_some() && place_rewritten(&mut routing, is_ours, &mut parts);
        refuse_unlinkable(&mut routing);

        let mut needs_state = true;
        if let Via::Router { scope, route: axums, .. } = &self.via
            && *scope == routing.plan().scope
        {
            // A router sees its own captures only, so below others it has to match by itself.
            let has_captures =
                routing.scope().prefix_captures + routing.host_captures().count() > 0;
            let is_direct = !has_captures && !is_rewritten && !routing.overridden;
            let has_functions = routing.scope().has_functions;
            if let Answer::Mounted { matched, route, .. } = &mut routing.answer {
                (*matched, *route) = (!routing.overridden, is_direct.then(|| axums.clone()));
                needs_state = has_functions || routing.overridden;
            }
        }
        if needs_state && !is_certain {
            return unknown_state();
        }
        // An application around ours hides its prefix's captures from Axum, which `nest` does not.
        let took_another_path = routing.plan().route.is_some() && !is_ours;
        if took_another_path || routing.outer().is_some() && routing.host_captures().count() > 0 {
            match_again(&routing, &mut parts, took_another_path);
        }
        let hides_allow = matches!(self.via, Via::OtherMethod);
        Run::start(Context::new(routing), parts, body, hides_allow)
    }
}
