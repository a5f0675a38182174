//! The check that `build` runs. It composes the documents, reports their problems, and caches the
//! documents that are served.

use axum_mount_core::{Problem, RouteTable, check_every_app};

use crate::view::ScopeExt;
use crate::{
    catalog::{Catalog, hidden_by},
    compose::{Selection, compose},
    declare::has_any_note,
    serve,
};

// A mounted `OpenApiRouter` leaves a note without calling this crate, so the check is registered for
// every app.
check_every_app!(review);

fn review(table: &RouteTable) -> Vec<Problem> {
    let root = table.root_scope();
    if !root.descendants().any(has_any_note) {
        return Vec::new();
    }
    let mut catalog = Catalog::new(table);
    let mut problems = std::mem::take(&mut catalog.problems);
    let apart = serve::kept_apart(&catalog);
    // Every operation is in the root's documents, or in those of the scope that hides it.
    for scope in root.all_scopes().filter(|&scope| scope == root || hidden_by(scope) == Some(scope))
    {
        let selection = Selection::of(scope).without(&apart);
        for version in selection.versions(&catalog).into_iter().map(Some).chain([None]) {
            problems.extend(compose(&catalog, &selection.in_version(version), "").problems);
        }
    }
    problems.extend(serve::prepare(&catalog));
    problems
}
