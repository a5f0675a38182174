//! Handing the entries to Axum: one `nest` for each prefix, however deep its scope lies.

use std::{collections::BTreeMap, sync::Arc};

use axum::{
    Router,
    routing::{MethodRouter, any},
};

use crate::{
    pattern::spell,
    serve::{Dispatch, StatefulRouters},
    site::{EntryId, Site},
};

pub(super) fn assemble<S: Clone + Send + Sync + 'static>(site: &Arc<Site>) -> Router<S> {
    let cache = |id: EntryId| StatefulRouters::layer::<S>(site, &site.entries[id]).into_iter();
    let add = |router: Router<S>, id: EntryId| {
        let entry = &site.entries[id];
        // Taking every method as a fallback lets the host's handlers merge into the same path.
        let methods = cache(id).fold(any(Dispatch::new(site, id)), MethodRouter::layer);
        router.route(&spell(&entry.pattern.segments[entry.nest_depth..]).to_string(), methods)
    };
    let mut router = Router::new();
    if let Some(id) = site.fallback {
        router = cache(id).fold(router.fallback(Dispatch::new(site, id)), Router::layer);
    }
    let mut nests = BTreeMap::<&str, Vec<_>>::new();
    for id in (0..site.entries.len()).filter(|&id| site.fallback != Some(id)) {
        nests.entry(&site.entries[id].nest).or_default().push(id);
    }
    nests.into_iter().fold(router, |router, (prefix, ids)| match prefix {
        "" => ids.into_iter().fold(router, add),
        _ => router.nest(prefix, ids.into_iter().fold(Router::new(), add)),
    })
}
