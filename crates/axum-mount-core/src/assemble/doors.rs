//! Routing every path to a [`Door`], the service through which requests enter, once the state is
//! known.

use std::{
    any::TypeId,
    convert::Infallible,
    sync::{Arc, PoisonError, RwLock, Weak},
};

use axum::{
    Router,
    routing::{Route, any, any_service},
};
use tower::layer::layer_fn;

use crate::{
    axum_compat::state::{PerCall, StateReporter, state_of},
    serve::{Door, DoorMatch, Instances},
    site::{Instance, Site},
};

struct Doors {
    site: Arc<Site>,
    /// The only instance, if the state is `()`.
    only: Option<Arc<Instance>>,
    per_call: PerCall<Instance>,
    /// The instances that calls of `with_state` have made, for the door in Axum's default fallback.
    live: Arc<RwLock<Vec<Weak<Instance>>>>,
}

/// A router with a door at each of `paths`. The paths must not conflict.
pub(super) fn router<S>(site: &Arc<Site>, mut paths: Vec<(String, DoorMatch)>) -> Router<S>
where
    S: Clone + Send + Sync + 'static,
{
    let is_stateless = TypeId::of::<S>() == TypeId::of::<()>();
    if !is_stateless && paths.is_empty() && !site.shared_files.is_empty() {
        // Axum gives the state only to routes, so add a dummy route. No request has a space in its
        // path.
        paths.push((format!("/ {:p}", Arc::as_ptr(site)), DoorMatch::OTHER));
    }
    let doors = Arc::new(Doors {
        site: site.clone(),
        only: is_stateless.then(|| Instance::new(site, Arc::new(()))),
        per_call: PerCall::new(paths.len()),
        live: Arc::default(),
    });
    paths.into_iter().fold(fallback(&doors), |router, (path, door_match)| {
        // `any` registers a method fallback. So the outer router's handlers can be merged into the
        // same path, and Axum does not add `Allow` to a guard's rejection.
        let methods = match &doors.only {
            // Use a service: Axum builds the outer router's layers once around a service, but once
            // per connection around a handler that has not been given a state.
            Some(only) => any_service(Door::new(only.clone(), door_match)),
            None => {
                let doors = doors.clone();
                let door = move |reporter| Door::new(doors.instance_for_path(reporter), door_match);
                any(StateReporter).layer::<_, Infallible>(layer_fn(door))
            }
        };
        router.route(&path, methods)
    })
}

/// A router with no paths, and with the fallback that the site needs.
fn fallback<S: Clone + Send + Sync + 'static>(doors: &Arc<Doors>) -> Router<S> {
    let site = &doors.site;
    if let Some(entry) = site.fallback {
        let doors = doors.clone();
        return Router::new().fallback(StateReporter).layer(layer_fn(move |reporter| {
            let shared = doors.only.clone().or_else(|| doors.per_call.for_fallback());
            let own = || Instance::new(&doors.site, state_of(reporter));
            Door::new(shared.unwrap_or_else(own), DoorMatch::entry(entry))
        }));
    }
    let Some((entry, _)) = site.unowned else { return Router::new() };
    // This is still Axum's default fallback, so the outer router's fallback replaces it. It does
    // not get the state, which only the filters in front of a file can need.
    let instances = match &doors.only {
        None if !site.shared_files.is_empty() => Instances::AnyOf(doors.live.clone()),
        only => Instances::One(only.clone().unwrap_or_else(|| Instance::new(site, Arc::new(())))),
    };
    let door = Door { instances, door_match: DoorMatch::entry(entry) };
    Router::new().layer(layer_fn(move |_| door.clone()))
}

impl Doors {
    fn instance_for_path(&self, reporter: Route) -> Arc<Instance> {
        self.per_call.for_next_path(|| {
            let instance = Instance::new(&self.site, state_of(reporter));
            let mut live = self.live.write().unwrap_or_else(PoisonError::into_inner);
            live.retain(|earlier| earlier.strong_count() > 0);
            live.push(Arc::downgrade(&instance));
            instance
        })
    }
}
