//! What `build` does: it composes the documents, reports their mistakes, and keeps those that are served.

use axum_mount_core::{
    Problem,
    internal::{Review, ScopeView},
};

use crate::{
    catalog::{Catalog, hidden_by},
    compose::{Selection, compose},
    serve,
};

inventory::submit!(Review(review));

fn review(root: ScopeView<'_>) -> Vec<Problem> {
    let mut catalog = Catalog::new(root);
    let mut problems = std::mem::take(&mut catalog.problems);
    // Every operation is in the root's documents, or in those of the scope that hides it.
    for scope in root.all_scopes().filter(|&scope| scope == root || hidden_by(scope) == Some(scope))
    {
        let selection = Selection::of(scope);
        for version in selection.versions(&catalog).into_iter().map(Some).chain([None]) {
            problems.extend(compose(&catalog, &selection.in_version(version), "").problems);
        }
    }
    problems.extend(serve::prepare(&catalog));
    problems
}
