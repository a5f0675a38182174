//! Putting a [`Door`] behind every path, once the host's state is known.
//!
//! Axum gives the state to handlers only, and a mounted router's routes can only be given layers.
//! Yet the filters in front of those routes need the state. So each path first gets a *stand-in*,
//! which answers any request by saying which door belongs there and, if it is a handler, with what
//! state. One last layer around them all asks each, and replaces it by that door.
//!
//! Axum applies that layer when the host calls `with_state`, and again for each copy of the router
//! that is given a state. Every such call meets the same number of stand-ins, which is how the doors
//! of one call come to share one [`Instance`].

use std::{
    convert::Infallible,
    future::{Ready, ready},
    sync::{Arc, Mutex, OnceLock, PoisonError, RwLock, Weak},
    thread::{self, ThreadId},
};

use axum::{
    Router,
    body::Body,
    extract::Request,
    handler::Handler,
    response::Response,
    routing::{MethodRouter, Route, any},
};
use futures_util::FutureExt;
use rustc_hash::FxHashMap;
use tower::{Layer, Service, layer::layer_fn, service_fn};

use crate::{
    base::ScopeId,
    declare::functions::State,
    serve::{Door, Instances, Via},
    site::{Instance, Site},
};

#[derive(Clone)]
pub(super) struct Doors(Arc<Shared>);

struct Shared {
    site: Arc<Site>,
    /// The only instance, if the state is `()`.
    only: Option<Arc<Instance>>,
    /// Each stand-in that is waiting for the state holds a clone of the one for its [`Kind`].
    waiting: [Arc<()>; 2],
    /// How many stand-ins one call of `with_state` meets, of each [`Kind`]. Unset while assembling.
    expected: OnceLock<[usize; 2]>,
    under_way: Mutex<FxHashMap<ThreadId, Progress>>,
    live: Arc<RwLock<Vec<Weak<Instance>>>>,
}

#[derive(Clone, Copy)]
enum Kind {
    Handler,
    MountedRoute,
}

/// One thread's call of `with_state`. It meets each stand-in twice if the host has nested us twice.
#[derive(Default)]
struct Progress {
    met: [usize; 2],
    instances: Vec<Arc<Instance>>,
}

/// What a stand-in answers.
#[derive(Clone)]
struct Report {
    via: Via,
    state: Option<Arc<State>>,
}

#[derive(Clone)]
struct StandIn {
    via: Via,
    _waiting: Option<Arc<()>>,
}

impl<S: Send + Sync + 'static> Handler<Self, S> for StandIn {
    type Future = Ready<Response>;

    fn call(self, _: Request, state: S) -> Self::Future {
        ready(Report { via: self.via, state: Some(Arc::new(state)) }.into())
    }
}

impl From<Report> for Response {
    fn from(report: Report) -> Self {
        let mut response = Self::default();
        response.extensions_mut().insert(report);
        response
    }
}

impl Doors {
    pub(super) fn new(site: &Arc<Site>, is_stateless: bool) -> Self {
        let only = is_stateless.then(|| Arc::new(Instance::new(site)));
        only.iter().for_each(|only| only.set_state(Arc::new(()), site.opaques.ids()));
        let (waiting, expected, under_way, live) = Default::default();
        Self(Arc::new(Shared { site: site.clone(), only, waiting, expected, under_way, live }))
    }

    /// It takes every method as a fallback, which lets the host's handlers merge into the same path.
    pub(super) fn stand_in<S: Clone + Send + Sync + 'static>(&self, via: Via) -> MethodRouter<S> {
        any(self.counted(via))
    }

    fn counted(&self, via: Via) -> StandIn {
        StandIn { via, _waiting: Some(self.0.waiting[Kind::Handler as usize].clone()) }
    }

    /// The routes of the scope's plain router, each behind a stand-in that will hand it to its door.
    pub(super) fn routes<S: Clone + Send + Sync + 'static>(
        &self,
        id: ScopeId,
    ) -> Option<Router<S>> {
        let site = &self.0.site;
        let opaque = site.scopes[id].mounted.as_ref()?.opaque;
        let given = site.opaques[opaque].opaque.router.as_ref()?;
        let instance = self.0.only.clone().unwrap_or_else(|| Arc::new(Instance::new(site)));
        let router = if self.0.only.is_none() && instance.needs_hosts_state(opaque) {
            given.downcast_ref::<Router<S>>()?.clone()
        } else {
            instance.stateless(opaque).router.clone()?.with_state(())
        };
        let (waiting, alone) =
            (self.0.waiting[Kind::MountedRoute as usize].clone(), site.entry_of_lone_router(id));
        let layer = layer_fn(move |route: Route| {
            let _held_until_now = &waiting;
            let report = Report {
                via: Via::Router { scope: id, route: Arc::new(route), alone },
                state: None,
            };
            service_fn(move |_: Request| ready(Ok::<Response, Infallible>(report.clone().into())))
        });
        router.has_routes().then(|| router.reset_fallback().route_layer(layer))
    }

    /// Finishes a router that has stand-ins only.
    pub(super) fn open<S: Clone + Send + Sync + 'static>(self, mut router: Router<S>) -> Router<S> {
        let site = &self.0.site;
        let has_mounted_routes = site.opaques.iter().any(|placed| placed.opaque.router.is_some());
        if has_mounted_routes {
            router = router.method_not_allowed_fallback(self.counted(Via::OtherMethod));
        }
        if self.0.only.is_none() && (has_mounted_routes || !site.shared_files.is_empty()) {
            // No request has a space in its path. This only makes sure of one handler.
            let unreachable = format!("/ {:p}", Arc::as_ptr(site));
            router = router.route(&unreachable, self.stand_in(Via::Substitute));
        }
        let router = match site.fallback {
            // It is not counted, as Axum keeps it several times over, and `nest` drops one of those.
            Some(entry) => router
                .fallback(StandIn { via: Via::Entry(entry), _waiting: None })
                .layer(self.clone()),
            None if router.has_routes() => router.route_layer(self.clone()),
            None => router,
        };
        let _ =
            self.0.expected.set(self.0.waiting.each_ref().map(|held| Arc::strong_count(held) - 1));

        let Some((entry, _)) = site.unowned else { return router };
        // This is still Axum's default fallback, so it gives way to any that the host has.
        let instances = match &self.0.only {
            Some(only) => Instances::One(only.clone()),
            // The filters in front of a file may need the state, which a fallback is not given.
            None if !site.shared_files.is_empty() => Instances::AnyOf(self.0.live.clone()),
            None => Instances::One(Arc::new(Instance::new(site))),
        };
        let door = Door { instances, via: Via::Entry(entry) };
        router.merge(Router::new().layer(layer_fn(move |_| door.clone())))
    }
}

/// As a layer, it replaces a stand-in by its door.
impl Layer<Route> for Doors {
    type Service = Door;

    fn layer(&self, mut stand_in: Route) -> Door {
        let shared = &self.0;
        let answer = stand_in.call(Request::new(Body::empty())).now_or_never();
        let report = answer.and_then(|Ok(mut response)| response.extensions_mut().remove());
        let Report { via, state } =
            report.expect("every path has a stand-in, which answers at once");
        let instance = match (&shared.only, shared.expected.get(), state) {
            (Some(only), ..) => only.clone(),
            (_, _, Some(state)) if matches!(via, Via::Entry(id) if shared.site.fallback == Some(id)) =>
            {
                let (site, instance) = (&shared.site, Instance::new(&shared.site));
                let owners = site.fallback.iter().flat_map(|&entry| &site.entries[entry].owners);
                let mounted = owners.filter_map(|&owner| site.scopes[owner].mounted.as_ref());
                instance.set_state(state, mounted.map(|mounted| mounted.opaque));
                Arc::new(instance)
            }
            (_, Some(expected), None) => shared.join(expected, Kind::MountedRoute),
            (_, Some(expected), Some(state)) => {
                let instance = shared.join(expected, Kind::Handler);
                instance.set_state(state, shared.site.opaques.ids());
                instance
            }
            (_, None, _) => return Door { instances: Instances::AnyOf(shared.live.clone()), via },
        };
        Door { instances: Instances::One(instance), via }
    }
}

impl Shared {
    /// The instance for the call of `with_state` that is under way on this thread.
    fn join(&self, expected: &[usize; 2], kind: Kind) -> Arc<Instance> {
        let kind = kind as usize;
        let mut under_way = self.under_way.lock().unwrap_or_else(PoisonError::into_inner);
        let progress = under_way.entry(thread::current().id()).or_default();
        let round = progress.met[kind] / expected[kind].max(1);
        progress.met[kind] += 1;
        if round == progress.instances.len() {
            progress.instances.push(self.new_instance());
        }
        let instance = progress.instances[round].clone();
        if progress.met == expected.map(|count| count * progress.instances.len()) {
            under_way.remove(&thread::current().id());
        }
        instance
    }

    fn new_instance(&self) -> Arc<Instance> {
        let instance = Arc::new(Instance::new(&self.site));
        let mut live = self.live.write().unwrap_or_else(PoisonError::into_inner);
        live.retain(|earlier| earlier.strong_count() > 0);
        live.push(Arc::downgrade(&instance));
        instance
    }
}
