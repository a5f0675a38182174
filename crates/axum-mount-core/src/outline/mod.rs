//! A read-only view of the resolved application, from which OpenAPI documents are made.

#![allow(missing_docs, missing_debug_implementations, reason = "only the sibling crates see these")]

mod note;
mod route;
mod scope;

pub use self::{
    note::{Author, Noted},
    route::{RouteView, StepView},
    scope::{ScopeView, VersionView},
};
use crate::{base::Problem, site::Site};

/// A check that is given the root scope. It registers at link time, as a mounted `OpenApiRouter`
/// leaves a note without calling the crate that reads it.
pub struct Review(pub fn(ScopeView<'_>) -> Vec<Problem>);

inventory::collect!(Review);

pub(crate) fn review(site: &Site) -> Vec<Problem> {
    let reviews = inventory::iter::<Review>.into_iter().filter(|_| !site.notes.is_empty());
    reviews.flat_map(|review| review.0(ScopeView::root(site))).collect()
}
