//! A site together with a state. One built router can be cloned and given several.

use std::{
    cell::Cell,
    sync::{Arc, OnceLock},
};

use super::Site;
use crate::{
    base::{OpaqueId, Table, ViewpointId},
    declare::{Opaque, Stateless, functions::State},
};

pub(crate) struct Instance {
    pub(crate) site: Arc<Site>,
    /// Set while the host calls `with_state`, and so before any request.
    state: OnceLock<Arc<State>>,
    /// Whether our router is mounted in another application, which gives it the state once for its
    /// real routes and once more, here, for the requests that it has to match by itself.
    pub(crate) is_second_copy: bool,
    /// Those that take the host's state, once they have it.
    opaques: Table<OpaqueId, OnceLock<Stateless>>,
}

pub(crate) struct PlacedOpaque {
    pub(crate) opaque: Opaque,
    pub(crate) viewpoint: ViewpointId,
    /// For one that does without the host's state, and so is the same in every instance.
    pub(crate) shared: OnceLock<Stateless>,
}

thread_local!(static IS_SECOND_COPY: Cell<bool> = const { Cell::new(false) });

impl Instance {
    pub(crate) fn new(site: &Arc<Site>) -> Self {
        let (opaques, state) = (site.opaques.map(|_| OnceLock::new()), OnceLock::new());
        Self { site: site.clone(), state, is_second_copy: IS_SECOND_COPY.get(), opaques }
    }

    /// Takes the host's state, unless it has it, and passes it on to these routers at once.
    pub(crate) fn set_state(&self, state: Arc<State>, opaques: impl Iterator<Item = OpaqueId>) {
        if self.state.set(state).is_ok() {
            opaques.for_each(|id| _ = self.stateless(id));
        }
    }

    /// The state for a function that was declared at `viewpoint`.
    #[inline]
    pub(crate) fn state_at(&self, viewpoint: ViewpointId) -> &State {
        let own = self.site.viewpoints[viewpoint].state.as_ref();
        own.or_else(|| self.state.get()).map_or(&(), |state| &**state)
    }

    pub(crate) fn needs_hosts_state(&self, id: OpaqueId) -> bool {
        let PlacedOpaque { opaque, viewpoint, .. } = &self.site.opaques[id];
        opaque.takes_state && self.site.viewpoints[*viewpoint].state.is_none()
    }

    /// The router or service with its state applied. That is done once, so its layers are built once.
    pub(crate) fn stateless(&self, id: OpaqueId) -> &Stateless {
        let placed = &self.site.opaques[id];
        let cell = if self.needs_hosts_state(id) { &self.opaques[id] } else { &placed.shared };
        cell.get_or_init(|| {
            let outer = IS_SECOND_COPY.replace(true);
            let stateless = (placed.opaque.with_state)(self.state_at(placed.viewpoint));
            IS_SECOND_COPY.set(outer);
            stateless
        })
    }
}
