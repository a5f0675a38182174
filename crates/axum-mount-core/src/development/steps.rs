//! Which filters and layers a request has met.
//!
//! The position of an error shows which guards the request had passed. If an after filter or a
//! layer fails, it does not show which inner steps ran first. So in development each step is also
//! recorded in a `Trail`.

use std::sync::Arc;

use serde::Serialize;

use super::{Html, html};
use crate::{
    base::{ScopeId, StepId},
    declare::item::StepKind,
    request::{Answer, Context},
    site::{Route, Step},
};

#[derive(Clone, Default)]
struct Trail(Vec<StepId>);

impl Context {
    #[cold]
    pub(crate) fn note_step(&self, step: &Step) {
        // A layer that retries meets the same steps again.
        self.with_local(|Trail(trail)| {
            if !trail.contains(&step.id) {
                trail.push(step.id);
            }
        });
    }
}

/// The point in its plan at which a request's error arose.
pub(crate) struct Stop<'a> {
    pub(super) context: &'a Context,
    /// The steps in front of that point.
    ahead: &'a [Arc<Step>],
    /// `None` at the endpoint.
    step: Option<&'a Step>,
}

#[derive(Serialize)]
pub(super) struct StepSummary {
    kind: &'static str,
    name: String,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    failed: bool,
}

impl<'a> Stop<'a> {
    pub(crate) fn at(context: &'a Context) -> Self {
        let steps = &context.routing().plan().steps;
        // Each step has a viewpoint of its own.
        let at = steps.iter().position(|step| step.viewpoint == context.position.viewpoint);
        let (ahead, rest) = steps.split_at(at.unwrap_or(steps.len()));
        Self { context, ahead, step: rest.first().map(|step| &**step) }
    }

    pub(crate) fn is_at_endpoint(&self) -> bool {
        self.step.is_none()
    }

    /// Whether the request has passed every before filter and layer of `route`. For a path that no
    /// scope owns, the root's layers are ignored. They wrap every route, so no route could be
    /// listed otherwise.
    pub(super) fn has_passed_guards_of(&self, route: &Route) -> bool {
        let routing = self.context.routing();
        let guards = |step: &&Arc<Step>| {
            let is_spared = matches!(routing.answer, Answer::Unowned)
                && step.scope == ScopeId::ROOT
                && step.is_layer();
            !is_spared
                && !matches!(step.kind, StepKind::After(_))
                && (route.methods.is_empty()
                    || route.methods.iter().any(|method| step.covers_method(method)))
        };
        routing.site().plans[route.plan].steps.iter().filter(guards).all(|guard| {
            guard.covers_method(&routing.method) && self.ahead.iter().any(|it| it.id == guard.id)
        })
    }

    /// In the order in which they started.
    pub(super) fn steps_run(&self) -> Vec<StepSummary> {
        let steps = &self.context.routing().plan().steps;
        let Trail(trail) = self.context.with_local(|trail: &mut Trail| trail.clone());
        let run = trail.into_iter().filter_map(|id| steps.iter().find(|step| step.id == id));
        let summaries = run.map(|step| StepSummary {
            kind: match step.kind {
                StepKind::Layer(_) => "layer",
                StepKind::Before { .. } => "before",
                StepKind::After(_) => "after",
            },
            name: step.name.text.to_string(),
            failed: self.step.is_some_and(|stop| stop.id == step.id),
        });
        summaries.collect()
    }
}

impl StepSummary {
    pub(super) fn write_section(steps: &[Self], out: &mut Html) {
        html!(out, "<section><h2>Filters and layers that ran</h2>");
        if steps.is_empty() {
            return html!(out, r#"<p class="note">None.</p></section>"#);
        }
        html!(out, r#"<ol class="rows">"#);
        for Self { kind, name, failed } in steps {
            html!(out, r#"<li><span class="kind">{}</span> <code>{}</code>"#, kind, name);
            if *failed {
                html!(out, r#" <span class="tag failed">the error arose here</span>"#);
            }
        }
        html!(out, "</ol></section>");
    }
}
