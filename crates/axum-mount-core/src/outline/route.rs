//! Whatever answers requests, and the filters and layers on the way to it.

use axum::http::Method;

use super::ScopeView;
use crate::{
    declare::item::StepKind,
    site::{Mounted, Plan, RouteInfo, Site, Step},
};

/// One row of the route table.
pub struct RouteView<'a> {
    pub info: RouteInfo,
    pub scope: ScopeView<'a>,
    plan: &'a Plan,
}

impl<'a> RouteView<'a> {
    pub(super) fn all(site: &'a Site) -> Vec<Self> {
        let routes = site
            .routes
            .iter()
            .flat_map(|route| RouteInfo::of_route(site, route).map(|info| (info, route.plan)));
        let serves_files = |it: &Mounted| site.opaques[it.opaque].opaque.files.is_some();
        let mounted = site
            .scopes
            .iter()
            .filter(|scope| !scope.mounted.as_ref().is_some_and(serves_files))
            .filter_map(|scope| Some((RouteInfo::of_mounted(site, scope)?, scope.plan)));
        let view = |(info, plan)| {
            let plan: &Plan = &site.plans[plan];
            Self { info, scope: ScopeView { site, id: plan.scope }, plan }
        };
        routes.chain(mounted).map(view).collect()
    }

    /// Whether this is a plain router or service, which has every path below its scope.
    pub fn is_mounted(&self) -> bool {
        self.plan.route.is_none()
    }

    /// What a request with this method meets on its way in.
    pub fn steps(&self, method: &Method) -> impl Iterator<Item = StepView<'a>> {
        let steps = self.plan.steps.iter().filter(move |step| step.covers_method(method));
        steps.filter_map(|step| StepView::new(self.scope.site, step))
    }
}

/// A before filter or a layer.
#[derive(Clone, Copy)]
pub struct StepView<'a> {
    /// Where it was declared.
    pub scope: ScopeView<'a>,
    step: &'a Step,
}

impl<'a> StepView<'a> {
    pub(super) fn new(site: &'a Site, step: &'a Step) -> Option<Self> {
        let scope = ScopeView { site, id: step.scope };
        (!matches!(step.kind, StepKind::After(_))).then_some(Self { scope, step })
    }

    pub fn name(self) -> &'a str {
        &self.step.name.text
    }

    pub fn is_layer(self) -> bool {
        self.step.is_layer()
    }

    /// Whether a namesake is known to be the same thing, as `skip` judges it.
    pub fn is_like(self, other: Self) -> bool {
        let (ours, theirs) = (self.step, other.step);
        ours.declaration == theirs.declaration
            || (ours.name.family.is_some() && ours.name.family == theirs.name.family)
    }
}
