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

use super::{DoorMatch, Matched, arrive::arrive, choose::file_or_usual, run::Run};
use crate::{
    base::{EntryId, Error},
    declare::functions::MethodOverride,
    request::{Answer, Context, Routing},
    site::Instance,
};

#[derive(Clone)]
pub(crate) struct Door {
    pub(crate) instances: Instances,
    pub(crate) door_match: DoorMatch,
}

#[derive(Clone)]
pub(crate) enum Instances {
    One(Arc<Instance>),
    /// For Axum's default fallback, which all clones of the built router share. It cannot tell
    /// which clone, and so which state, a request came through.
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
        let entry = match self.door_match.matched {
            Matched::Entry(entry) | Matched::LoneRouter(entry) => Some(entry),
            Matched::File(file) => return self.at_file(&picked.0, file, request),
            Matched::Other => picked.0.site.entry_at(request.uri().path()),
        };
        let Some(entry) = entry else { return Run::answer(StatusCode::NOT_FOUND) };
        let door_match = self.door_match;
        match picked.0.site.entries[entry].method_override {
            Some(MethodOverride(find)) if request.method() == Method::POST => {
                Run::unframed(Box::pin(async move {
                    let (request, asked) = find(request).await;
                    open(picked, door_match, entry, request, asked).await.into_response()
                }))
            }
            _ => open(picked, door_match, entry, request, None),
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
                let mut live = all.iter().filter_map(Weak::upgrade);
                Some((live.next()?, live.next().is_none()))
            }
        }
    }
}

fn unknown_state() -> Run {
    Run::answer(Error::other(
        "the built router was given its state more than once, so a root file that was added after \
         `build` cannot tell which state to give its filters; give those files a prefix",
    ))
}

impl Door {
    pub(crate) fn new(instance: Arc<Instance>, door_match: DoorMatch) -> Self {
        Self { instances: Instances::One(instance), door_match }
    }

    #[inline(never)]
    fn at_file(&self, instance: &Instance, file: EntryId, request: Request) -> Run {
        let (parts, body) = request.into_parts();
        let door_match =
            DoorMatch { matched: file_or_usual(&instance.site, file, &parts), ..self.door_match };
        Self { instances: self.instances.clone(), door_match }
            .call(Request::from_parts(parts, body))
    }
}

#[inline]
fn open(
    (instance, is_certain): (Arc<Instance>, bool),
    door_match: DoorMatch,
    entry: EntryId,
    request: Request,
    asked: Option<Method>,
) -> Run {
    let (mut parts, body) = request.into_parts();
    match arrive(instance, door_match, entry, &mut parts, asked) {
        None => Run::answer(StatusCode::NOT_FOUND),
        Some(routing) if !is_certain && may_read_state(&routing) => unknown_state(),
        Some(routing) => Run::start(Context::new(routing), parts, body),
    }
}

fn may_read_state(routing: &Routing) -> bool {
    !matches!(routing.answer, Answer::Unowned) && routing.scope().takes_state
}
