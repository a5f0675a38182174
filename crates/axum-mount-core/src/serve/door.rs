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
};
use tower::Service;

use super::{
    arrive::{Via, arrive},
    files::file_or_usual,
    run::Run,
};
use crate::{
    base::{EntryId, Error},
    declare::functions::MethodOverride,
    request::{Answer, Context, Routing},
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

impl Service<Request> for Door {
    type Response = axum::response::Response;
    type Error = Infallible;
    type Future = Run;

    fn poll_ready(&mut self, _: &mut task::Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: Request) -> Run {
        let Some(picked) = self.instances.pick() else { return unknown_state() };
        let entry = match self.via {
            Via::Entry(entry) | Via::Router { alone: Some(entry), .. } => Some(entry),
            Via::File(file) => return self.at_file(&picked.0, file, request),
            _ => picked.0.site.entry_at(request.uri().path()),
        };
        let Some(entry) = entry else { return Run::answer(StatusCode::NOT_FOUND) };
        match picked.0.site.entries[entry].method_override {
            Some(MethodOverride(find)) if request.method() == Method::POST => {
                let door = self.clone();
                Run::unframed(Box::pin(async move {
                    let (request, asked) = find(request).await;
                    door.open(picked, entry, request, asked).await.into_response()
                }))
            }
            _ => self.open(picked, entry, request, None),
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
        "the built router is nested twice or was given two states, so this route of a mounted router \
         cannot tell which state to give the filters; build the application once for each use, or \
         mount that router with `mount_service`",
    ))
}

impl Door {
    #[inline(never)]
    fn at_file(&self, instance: &Instance, file: EntryId, request: Request) -> Run {
        let (parts, body) = request.into_parts();
        let via = file_or_usual(&instance.site, file, &parts);
        Self { instances: self.instances.clone(), via }.call(Request::from_parts(parts, body))
    }

    #[inline]
    fn open(
        &self,
        (instance, is_certain): (Arc<Instance>, bool),
        entry: EntryId,
        request: Request,
        asked: Option<Method>,
    ) -> Run {
        let (mut parts, body) = request.into_parts();
        match arrive(instance, &self.via, entry, &mut parts, asked) {
            None => Run::answer(StatusCode::NOT_FOUND),
            Some(routing) if !is_certain && needs_the_right_state(&routing) => unknown_state(),
            Some(routing) => {
                let hides_allow = matches!(self.via, Via::OtherMethod);
                Run::start(Context::new(routing), parts, body, hides_allow)
            }
        }
    }
}

/// The route that Axum has matched takes no state, but whatever else may run could.
fn needs_the_right_state(routing: &Routing) -> bool {
    let is_that_route = matches!(routing.answer, Answer::Mounted { matched: Some(_), .. });
    let runs_nothing = matches!(routing.answer, Answer::Unowned);
    let is_file = routing.site().files_of(routing.plan().scope).is_some();
    !runs_nothing
        && (!(is_that_route || is_file) || routing.overridden || routing.scope().takes_state)
}
