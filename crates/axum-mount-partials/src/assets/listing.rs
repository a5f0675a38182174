//! Asking which assets there are, for the check of templates. An error lists them all.

use std::sync::Arc;

use axum_mount_core::internal::{Inspection, Item, Place, Precedence, Rule};

use super::{Sets, Store};

/// The value of the scope that serves a set of assets.
struct Served(Arc<Store>);

pub(super) fn served(store: &Arc<Store>) -> Item {
    Item::Rule(Rule::constant(Precedence::Set, Served(store.clone())))
}

/// Whether `view.asset(file)` would work.
pub(crate) fn find_linked(
    app: Inspection<'_>,
    place: Place,
    file: &str,
) -> Result<(), Vec<String>> {
    let sets = app.value_here::<Sets>(place).into_iter().flat_map(|sets| &sets.0);
    let files = sets.map(|set| &set.store.fingerprints);
    match files.clone().any(|files| files.contains_key(file.trim_start_matches('/'))) {
        true => Ok(()),
        false => Err(files.flat_map(|files| files.keys().cloned()).collect()),
    }
}

/// Whether the service at `place` may have `path`. Any that does not serve assets may.
pub(crate) fn find_served(
    app: Inspection<'_>,
    place: Place,
    path: &str,
) -> Result<(), Vec<String>> {
    let Some(Served(store)) = app.value(place) else { return Ok(()) };
    let index = format!("{}/index.html", path.trim_end_matches('/'));
    let has = |file: &str| store.fingerprints.contains_key(file.trim_start_matches('/'));
    match has(path) || has(&index) {
        true => Ok(()),
        false => Err(store.fingerprints.keys().cloned().collect()),
    }
}
