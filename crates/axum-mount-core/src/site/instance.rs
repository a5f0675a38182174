//! A site together with a state. One built router can be cloned and given several.

use std::sync::{Arc, OnceLock};

use super::{RouteTable, Site};
use crate::{
    base::{OpaqueId, Table, ViewpointId},
    declare::{Opaque, Stateless, functions::State},
};

pub(crate) struct Instance {
    pub(crate) site: Arc<Site>,
    /// For handlers to extract.
    pub(crate) table: RouteTable,
    state: Arc<State>,
    /// The plain routers and services that take the host's state, once it has been applied.
    opaques: Table<OpaqueId, OnceLock<Stateless>>,
}

pub(crate) struct PlacedOpaque {
    pub(crate) opaque: Opaque,
    /// Used only to find the state, since all the forms of a scope share one `PlacedOpaque`.
    pub(crate) viewpoint: ViewpointId,
    /// The service for all instances, if it does not take the host's state.
    pub(crate) shared: OnceLock<Stateless>,
}

impl Instance {
    pub(crate) fn new(site: &Arc<Site>, state: Arc<State>) -> Arc<Self> {
        Arc::new(Self {
            site: site.clone(),
            table: RouteTable::new(site),
            state,
            opaques: site.opaques.map(|_| OnceLock::new()),
        })
    }

    /// The state for a function that was declared at `viewpoint`.
    #[inline]
    pub(crate) fn state_at(&self, viewpoint: ViewpointId) -> &State {
        &**self.site.viewpoints[viewpoint].state.as_ref().unwrap_or(&self.state)
    }

    /// The router or service with its state applied, which is when Axum builds its middleware.
    /// That happens once, at its first request, since some middleware needs a running runtime.
    #[inline]
    pub(crate) fn stateless(&self, id: OpaqueId) -> &Stateless {
        let PlacedOpaque { opaque, viewpoint, shared } = &self.site.opaques[id];
        let takes_ours = opaque.takes_state && self.site.viewpoints[*viewpoint].state.is_none();
        let cell = if takes_ours { &self.opaques[id] } else { shared };
        cell.get_or_init(|| (opaque.with_state)(self.state_at(*viewpoint)))
    }
}
