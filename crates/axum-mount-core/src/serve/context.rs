//! What one request knows about where it is being served.

#![allow(missing_docs, reason = "only the sibling crates see these items")]

use std::{
    any::{Any, type_name},
    fmt,
    sync::{
        Arc, Mutex, MutexGuard, OnceLock, PoisonError,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use axum::{
    extract::{NestedPath, RawPathParams},
    http::{Extensions, Uri, request::Parts},
    response::Response,
};

use super::{dispatch::Refusal, strip::Stripper};
use crate::{
    Error, Urls,
    declare::item::Erased,
    site::{Entry, EntryId, Origin, OriginId, Plan, PlanId, Scope, ScopeId, Site},
    values::describe,
};

/// The state of whichever application or extension declared a function.
pub type State = dyn Any + Send + Sync;

pub fn state_as<S: 'static>(state: &State) -> &S {
    state.downcast_ref().expect("an `App<S>` takes functions of `S`, and is served with an `S`")
}

tokio::task_local! {
    /// Lets `IntoResponse`, which is given no request, render a page with its links.
    pub(super) static CURRENT: Context;
}

#[derive(Clone)]
pub struct Context(Arc<Shared<State>>);

struct Shared<S: ?Sized> {
    arrival: Arrival,
    /// The origin of the function that is running. One runs at a time.
    origin: AtomicUsize,
    /// The innermost scope whose guards the request has met.
    reached: AtomicUsize,
    /// Few requests have any.
    locals: OnceLock<Box<Mutex<Locals>>>,
    state: S,
}

/// What was settled before the first step ran.
pub(crate) struct Arrival {
    pub(crate) site: Arc<Site>,
    pub(crate) entry: EntryId,
    pub(crate) plan: PlanId,
    pub(crate) uri: Uri,
    pub(crate) outer: Outer,
    pub(super) refusal: Option<Box<Refusal>>,
    /// Whether the request came as a POST that asked for another method.
    pub(super) overridden: bool,
}

/// The part of the path that lies in front of a route's own.
#[derive(Default)]
pub(crate) struct Outer {
    /// The pattern at which the host nested our router: a start of this, of the given length.
    pub(super) host_nest: Option<(NestedPath, usize)>,
    pub(crate) host_captures: usize,
    /// All the captures, the host's first. Kept only if the host or a prefix has some.
    pub(super) captures: Option<RawPathParams>,
}

impl Outer {
    #[inline]
    pub(crate) fn is_nested(&self) -> bool {
        self.host_nest.is_some()
    }

    pub(crate) fn host_nest(&self) -> &str {
        self.host_nest.as_ref().and_then(|(path, len)| path.as_str().get(..*len)).unwrap_or("")
    }

    pub(crate) fn captures(&self) -> impl Iterator<Item = (&str, &str)> {
        self.captures.iter().flatten()
    }

    /// The values of our own patterns' captures, in order.
    pub(crate) fn values(&self) -> impl Iterator<Item = &str> {
        self.captures().skip(self.host_captures).map(|(_, value)| value)
    }
}

#[derive(Default)]
struct Locals {
    values: Extensions,
    on_response: Vec<Box<Change>>,
}

type Change = dyn FnOnce(&Context, &mut Response) + Send;

/// The context as a request carries it, with the progress of that copy of the request.
#[derive(Clone)]
pub(super) struct Cursor {
    pub(super) context: Context,
    /// The step with which to go on once a layer calls its inner service.
    pub(super) next: usize,
}

impl Context {
    pub(super) fn new<S: Any + Send + Sync>(arrival: Arrival, state: S) -> Self {
        let (origin, reached, locals) = Default::default();
        Self(Arc::new(Shared { arrival, origin, reached, locals, state }))
    }

    #[inline]
    pub fn of(parts: &Parts) -> Result<&Self, Error> {
        let cursor = parts.extensions.get::<Cursor>();
        cursor.map(|cursor| &cursor.context).ok_or_else(|| {
            Error::other(
                "this extractor works only on a route of an `App`, or in a router that one mounts",
            )
        })
    }

    pub fn current() -> Option<Self> {
        CURRENT.try_with(Self::clone).ok()
    }

    /// A value of the scope that serves the request.
    /// The error names it as what the extractor `E` needs.
    pub fn value<T: 'static, E>(&self) -> Result<&T, Error> {
        self.scope().values.get().ok_or_else(|| {
            let (what, help) = describe(type_name::<E>());
            Error::other(format!("{what} is missing; {help}"))
        })
    }

    /// A value of the innermost scope that the request has entered. After a halt that is not the
    /// scope which would have served it.
    pub fn reached_value<T: 'static>(&self) -> Option<&T> {
        self.reached().values.get()
    }

    pub(super) fn reached(&self) -> &Scope {
        &self.site().scopes[self.0.reached.load(Relaxed)]
    }

    pub fn urls(&self) -> Urls {
        Urls::in_request(self.clone(), self.origin().scope)
    }

    /// The state for the function that is running.
    #[inline]
    pub fn state(&self) -> &State {
        self.origin().state.as_deref().unwrap_or(&self.0.state)
    }

    /// Calls a function that was declared at `origin`, amid another's turn.
    pub async fn call_from<T>(
        &self,
        origin: OriginId,
        function: &dyn Erased<T>,
        parts: &mut Parts,
    ) -> T {
        let uri = parts.uri.clone();
        let _there = self.visit(origin, &mut parts.uri);
        let output = function.call(parts, self.state()).await;
        parts.uri = uri;
        output
    }

    /// Sees the request from `origin` until the guard is dropped, and makes `uri` fit that.
    pub(super) fn visit<'c>(
        &'c self,
        origin: OriginId,
        uri: &mut Uri,
    ) -> impl Drop + Send + use<'c> {
        struct Return<'a>(&'a Context, usize);
        impl Drop for Return<'_> {
            fn drop(&mut self) {
                self.0.0.origin.store(self.1, Relaxed);
            }
        }
        let depth = || self.site().scopes[self.origin().scope].prefix.len();
        let mut stripper = Stripper::at(depth());
        let guard = Return(self, self.0.origin.swap(origin.0, Relaxed));
        stripper.strip_to(depth(), uri, self);
        guard
    }

    /// Works on the request's one `T`. `change` must not call back into the context.
    pub fn with_local<T, R>(&self, change: impl FnOnce(&mut T) -> R) -> R
    where
        T: Clone + Default + Send + Sync + 'static,
    {
        change(self.locals().values.get_or_insert_default())
    }

    /// Changes the final response, after every filter and layer.
    pub fn on_response(&self, change: impl FnOnce(&Context, &mut Response) + Send + 'static) {
        self.locals().on_response.push(Box::new(change));
    }

    pub(super) fn finish(&self, response: &mut Response) {
        if self.0.locals.get().is_none() {
            return;
        }
        let changes = std::mem::take(&mut self.locals().on_response);
        changes.into_iter().for_each(|change| change(self, response));
    }

    fn locals(&self) -> MutexGuard<'_, Locals> {
        self.0.locals.get_or_init(Box::default).lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline]
    pub(super) fn stand_at(&self, origin: OriginId, reached: ScopeId) {
        self.0.origin.store(origin.0, Relaxed);
        self.0.reached.store(reached, Relaxed);
    }

    #[inline]
    pub(crate) fn arrival(&self) -> &Arrival {
        &self.0.arrival
    }

    #[inline]
    pub(crate) fn site(&self) -> &Site {
        &self.arrival().site
    }

    #[inline]
    pub(crate) fn entry(&self) -> &Entry {
        &self.site().entries[self.arrival().entry]
    }

    #[inline]
    pub(crate) fn plan(&self) -> &Plan {
        &self.site().plans[self.arrival().plan]
    }

    /// The scope that serves the request.
    #[inline]
    pub(crate) fn scope(&self) -> &Scope {
        &self.site().scopes[self.plan().scope]
    }

    #[inline]
    pub(crate) fn origin(&self) -> &Origin {
        &self.site().origins[self.0.origin.load(Relaxed)]
    }

    /// The captures of the serving scope's prefix, by that scope's names for them.
    pub(crate) fn prefix_captures(&self) -> impl Iterator<Item = (&str, &str)> {
        self.scope().prefix.captures().zip(self.arrival().outer.values())
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context").finish_non_exhaustive()
    }
}
