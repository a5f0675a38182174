//! A filter or a layer that a request meets on its way in.

use std::{fmt, sync::Arc};

use super::Scope;
use crate::{
    declare::item::StepKind,
    site::{self, Site},
};

/// A before filter or a layer. Either can reject a request.
///
/// ```
/// use axum::http::Method;
/// use axum_mount::prelude::*;
///
/// async fn require_login() {}
///
/// let mut app: App = App::new();
/// app.group("/admin", |admin| _ = admin.get("/", async || "").name("admin")).before(require_login);
///
/// let table = app.resolve()?.routes();
/// let step = table.find("admin").unwrap().steps(&Method::GET).next().unwrap();
/// assert_eq!(step.name(), "require_login");
/// assert_eq!(step.scope().prefix(), "/admin");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Step<'a> {
    scope: Scope<'a>,
    step: &'a site::Step,
}

impl<'a> Step<'a> {
    /// The result is `None` for an after filter.
    pub(super) fn new(site: &'a Arc<Site>, step: &'a site::Step) -> Option<Self> {
        let scope = Scope::new(site, step.scope);
        (!matches!(step.kind, StepKind::After(_))).then_some(Self { scope, step })
    }

    /// Its name in the route table.
    pub fn name(self) -> &'a str {
        &self.step.name.text
    }

    /// The scope that declared it.
    pub fn scope(self) -> Scope<'a> {
        self.scope
    }

    /// Whether two steps are known to be the same. They are if they come from one declaration or
    /// one plain function, or were explicitly given the same name. Two closures, or two `from_fn`
    /// layers, may have the same default name and still differ.
    pub fn is_same_as(self, other: Self) -> bool {
        let (ours, theirs) = (self.step, other.step);
        let is_family = ours.name.family.is_some() && ours.name.family == theirs.name.family;
        ours.declaration == theirs.declaration || (is_family && self.name() == other.name())
    }
}

impl fmt::Debug for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Step").field("name", &self.name()).finish_non_exhaustive()
    }
}

pub(super) fn names<'a>(steps: impl Iterator<Item = &'a Arc<site::Step>>) -> Vec<String> {
    steps.map(|step| step.name.text.to_string()).collect()
}

/// In the order in which they run.
pub(super) fn filter_names<'a>(
    steps: impl DoubleEndedIterator<Item = &'a Arc<site::Step>> + Clone,
) -> Vec<String> {
    let before = steps.clone().filter(|step| matches!(step.kind, StepKind::Before { .. }));
    names(before.chain(steps.rev().filter(|step| matches!(step.kind, StepKind::After(_)))))
}
