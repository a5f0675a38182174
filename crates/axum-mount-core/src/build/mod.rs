//! Resolving the tree of declarations into a [`Site`], once, and finding every problem in it.

mod advice;
mod children;
mod claims;
mod deferred;
mod describe;
mod entries;
mod files;
mod flatten;
mod forms;
mod inherit;
mod links;
mod plans;
mod routes;
mod slashes;
mod steps;
mod templates;
mod tree;

use std::{any::Any, sync::Arc};

use crate::{
    base::{Place, Problem, ScopeId, StepId},
    declare::item::{Block, Need},
    site::Site,
};

/// A site, which may be served only if no problem is an error.
pub(crate) struct Built {
    pub(crate) site: Site,
    pub(crate) problems: Vec<Problem>,
    pub(crate) hooks: Vec<Hook>,
}

/// Something to run once the application is complete.
pub(crate) struct Hook {
    pub(crate) value: Arc<dyn Any + Send + Sync>,
    pub(crate) place: Place,
}

#[derive(Default)]
struct Builder {
    site: Site,
    problems: Vec<Problem>,
    once: forms::Once,
    claims: Vec<claims::Claim>,
    next_step: StepId,
    deferred_ids: deferred::Ids,
    /// The mounts that were named explicitly.
    named_mounts: Vec<ScopeId>,
    /// Checks that have to wait until every route is known.
    link_needs: Vec<(ScopeId, Need, Place)>,
    limited_routes: Vec<(ScopeId, String, Place)>,
    hooks: Vec<Hook>,
}

pub(crate) fn build(root: &Block) -> Built {
    let mut builder = Builder::default();
    builder.add_root(root);
    builder.replace_controller_routes();
    builder.add_entries();
    builder.add_shared_files();
    builder.add_slash_entries();
    builder.add_plans();
    builder.watch_unowned_paths();
    builder.index_links();
    builder.give_advice();
    let Builder { site, problems, hooks, .. } = builder;
    Built { site, problems, hooks }
}
