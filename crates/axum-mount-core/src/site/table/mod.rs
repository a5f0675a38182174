//! The route table and the tree of scopes, as data.

mod listing;
mod route;
mod scope;

use std::sync::Arc;

use serde::Serialize;

pub use self::{route::RouteInfo, scope::ScopeInfo};
use super::{Kind, Site, Step};
use crate::{
    base::{Problem, ScopeId},
    declare::item::StepKind,
};

/// Every route of an application, sorted by path.
///
/// It displays as an aligned listing, and serializes as an array of [`RouteInfo`].
#[derive(Clone, Debug, Serialize)]
#[serde(transparent)]
pub struct RouteTable {
    routes: Vec<RouteInfo>,
    #[serde(skip)]
    root: ScopeInfo,
    #[serde(skip)]
    warnings: Vec<Problem>,
}

impl RouteTable {
    pub(crate) fn new(site: &Site) -> Self {
        let mut routes =
            Vec::from_iter(site.routes.iter().flat_map(|route| RouteInfo::of_route(site, route)));
        let mut children = site.scopes.map(|_| Vec::new());
        for (id, scope) in site.scopes.with_ids() {
            routes.extend(RouteInfo::of_mounted(site, scope));
            if let Some(parent) = scope.parent.filter(|_| scope.kind != Kind::Route) {
                children[parent].push(id);
            }
        }
        routes.sort_by(|a, b| a.path.cmp(&b.path));
        Self {
            routes,
            root: ScopeInfo::new(site, ScopeId::ROOT, &children),
            warnings: site.warnings.clone(),
        }
    }

    /// The routes, in order.
    pub fn iter(&self) -> std::slice::Iter<'_, RouteInfo> {
        self.routes.iter()
    }

    /// The first route with this name in full.
    pub fn find(&self, name: &str) -> Option<&RouteInfo> {
        self.iter().find(|route| route.name.as_deref() == Some(name))
    }

    /// The tree of mounts and groups.
    pub fn root(&self) -> &ScopeInfo {
        &self.root
    }

    /// The same as [`Resolved::warnings`](crate::Resolved::warnings), for a hook to read.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }
}

impl<'a> IntoIterator for &'a RouteTable {
    type Item = &'a RouteInfo;
    type IntoIter = std::slice::Iter<'a, RouteInfo>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

fn names<'a>(steps: impl Iterator<Item = &'a Arc<Step>>) -> Vec<String> {
    steps.map(|step| step.name.text.to_string()).collect()
}

fn filter_names<'a>(steps: impl DoubleEndedIterator<Item = &'a Arc<Step>> + Clone) -> Vec<String> {
    let before = steps.clone().filter(|step| matches!(step.kind, StepKind::Before { .. }));
    names(before.chain(steps.rev().filter(|step| matches!(step.kind, StepKind::After(_)))))
}
