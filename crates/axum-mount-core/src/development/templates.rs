//! The templates that were being rendered when a request failed.
//!
//! They are recorded outside the error, so that an error handler sees the same error in every
//! environment. A record is matched to its error by the text of the cause.

#![allow(missing_docs, reason = "only the sibling crates see these items")]

use serde::Serialize;

use super::{Html, html};
use crate::{base::Error, request::Context};

#[derive(Clone, Debug, Serialize)]
pub struct FailedTemplate {
    /// The type that has the template.
    pub name: String,
    /// The crate that has the type.
    pub package: &'static str,
    /// Its path without the extension, unless it is written inline.
    pub path: Option<&'static str>,
    /// The calls that fail in this way, each as `file:line`.
    pub locations: Vec<String>,
}

#[derive(Clone)]
struct FailedRender {
    /// `None` for a panic.
    cause: Option<String>,
    /// Innermost first.
    templates: Vec<FailedTemplate>,
    /// The nesting depth of the last template in `templates`.
    depth: usize,
}

impl Context {
    /// A failure passes outwards through each template that is running, so `depth` counts down.
    pub fn note_failed_template(
        &self,
        mut template: FailedTemplate,
        depth: usize,
        cause: Option<String>,
    ) {
        self.with_local(|renders: &mut Vec<FailedRender>| match renders.last_mut() {
            Some(render) if render.depth == depth + 1 && render.cause == cause => {
                // This template failed because the inner template did, so its own locations do not
                // apply.
                template.locations.clear();
                render.templates.push(template);
                render.depth = depth;
            }
            _ => renders.push(FailedRender { cause, templates: vec![template], depth }),
        });
    }

    /// Removes and returns the templates of the latest failed render that matches `error`.
    pub(super) fn take_failed_templates(&self, error: &Error) -> Vec<FailedTemplate> {
        let causes = Vec::from_iter(error.causes().map(ToString::to_string));
        let fits = |render: &FailedRender| match &render.cause {
            Some(cause) => causes.contains(cause),
            None => error.panic_message().is_some(),
        };
        self.with_local(|renders: &mut Vec<FailedRender>| {
            let at = renders.iter().rposition(fits);
            at.map(|at| renders.remove(at).templates).unwrap_or_default()
        })
    }
}

impl FailedTemplate {
    pub(super) fn write(&self, out: &mut Html) {
        let Self { name, package, path, locations } = self;
        match (&locations[..], path) {
            ([], None) => html!(out, "<code>{}</code>", name),
            ([], Some(path)) => html!(out, "<code>{}</code>", path),
            _ => html!(out, "<code><b>{}</b></code>", locations.join(" or ")),
        }
        let kind = if path.is_some() { "template" } else { "inline source" };
        html!(out, "<small>the {} of {}, in the crate {}</small>", kind, name, package);
    }
}
