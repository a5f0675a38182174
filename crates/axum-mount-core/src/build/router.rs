//! Handing the entries to Axum: one `nest` for each prefix, however deep its scope lies.

use std::{collections::BTreeMap, sync::Arc};

use axum::{Router, routing::any};

use crate::{
    pattern::spell,
    serve::{Dispatch, StatefulRouters},
    site::Site,
};

pub(super) fn assemble<S: Clone + Send + Sync + 'static>(site: &Arc<Site>) -> Router<S> {
    let mut router = Router::new();
    let mut nests = BTreeMap::<&str, Vec<_>>::new();
    for (id, entry) in site.entries.iter().enumerate() {
        let dispatch = Dispatch::new(site, id);
        let cache = StatefulRouters::layer::<S>(site, entry);
        if site.fallback == Some(id) {
            router = router.fallback(dispatch);
            router = cache.into_iter().fold(router, Router::layer);
        } else {
            // Taking every method as a fallback lets the host's handlers merge into the same path.
            let methods =
                cache.into_iter().fold(any(dispatch), |methods, cache| methods.layer(cache));
            let path = spell(&entry.pattern.segments[entry.nest_depth..]).to_string();
            nests.entry(&entry.nest).or_default().push((path, methods));
        }
    }
    for (prefix, routes) in nests {
        let add = |router: Router<S>, (path, methods): (String, _)| router.route(&path, methods);
        router = match prefix {
            "" => routes.into_iter().fold(router, add),
            _ => router.nest(prefix, routes.into_iter().fold(Router::new(), add)),
        };
    }
    router
}
