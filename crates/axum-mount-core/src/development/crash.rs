//! The report on an unhandled error, a failed render, a panic or a failed error handler.

use axum::http::HeaderMap;
use serde::Serialize;

use super::{
    FailedTemplate, Html, Stop, html, report::Report, routes::RouteSummary, secrets::Secrets,
    steps::StepSummary,
};
use crate::{base::Error, request::Context, urls::Urls};

#[derive(Serialize)]
pub(crate) struct Crash {
    #[serde(flatten)]
    failure: Failure,
    /// Set if `failure` is an error handler's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    while_handling: Option<Handled>,
    route: Option<RouteSummary>,
    filters: Vec<StepSummary>,
}

#[derive(Serialize)]
struct Failure {
    #[serde(skip_serializing_if = "Option::is_none")]
    detail: Option<String>,
    /// Outermost first.
    causes: Vec<String>,
    /// Innermost first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    templates: Vec<FailedTemplate>,
}

#[derive(Serialize)]
struct Handled {
    status: u16,
    #[serde(flatten)]
    failure: Failure,
}

impl Crash {
    /// `second` is set if the error handler for `error` failed too. If `error` is a guard's
    /// rejection (`is_refusal`), the report does not name the route behind the guard.
    pub(crate) fn new(
        stop: &Stop<'_>,
        headers: &HeaderMap,
        (error, second): (&Error, Option<&Error>),
        is_refusal: bool,
    ) -> Self {
        let routing = stop.context.routing();
        let secrets = Secrets::of(routing.original_uri(), headers);
        let describe = |error| Failure::new(stop.context, error, &secrets);
        Self {
            failure: describe(second.unwrap_or(error)),
            while_handling: second
                .map(|_| Handled { status: error.status().as_u16(), failure: describe(error) }),
            route: RouteSummary::chosen(routing).filter(|_| !is_refusal),
            filters: stop.steps_run(),
        }
    }
}

impl Report for Crash {
    const TONE: &str = "failed";

    fn headline(&self) -> &str {
        let Failure { causes, detail, .. } = &self.failure;
        // The first clause says what is wrong, and the whole is shown below.
        let first = causes.first().or(detail.as_ref()).and_then(|text| text.lines().next());
        first.and_then(|line| line.split("; ").next()).unwrap_or("An error status with no cause")
    }

    fn write(&self, out: &mut Html, urls: &Urls) {
        match &self.while_handling {
            None => self.failure.write(out, "Causes"),
            Some(Handled { status, failure }) => {
                self.failure.write(out, "The error handler failed");
                failure.write(out, &format!("It was handling a {status}"));
            }
        }
        RouteSummary::write_section(self.route.as_slice(), "Route", out, urls);
        StepSummary::write_section(&self.filters, out);
    }
}

impl Failure {
    fn new(context: &Context, error: &Error, secrets: &Secrets) -> Self {
        let mut causes = Vec::from_iter(error.causes().map(|it| secrets.blank(&it.to_string())));
        // A wrapper may say just what its source says.
        causes.dedup();
        let detail = error.detail().map(|detail| secrets.blank(detail));
        Self { detail, causes, templates: context.take_failed_templates(error) }
    }

    fn write(&self, out: &mut Html, heading: &str) {
        html!(out, r#"<section><h2>{}</h2><ol class="rows">"#, heading);
        for (at, cause) in self.causes.iter().enumerate() {
            let kind = if at == 0 { "error" } else { "caused by" };
            html!(out, r#"<li><span class="kind">{}</span> <pre>{}</pre>"#, kind, cause);
        }
        if self.causes.is_empty() {
            html!(out, r#"<li class="note">No cause was given."#);
        }
        if let Some(detail) = &self.detail {
            html!(out, r#"<li><span class="kind">detail</span> <pre>{}</pre>"#, detail);
        }
        for (at, template) in self.templates.iter().enumerate() {
            let kind = if at == 0 { "template" } else { "inside" };
            html!(out, r#"<li><span class="kind">{}</span> <span>"#, kind);
            template.write(out);
            html!(out, "</span>");
        }
        html!(out, "</ol></section>");
    }
}
