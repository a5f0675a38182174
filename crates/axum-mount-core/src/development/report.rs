//! What every report has in common, and the choice between a page and JSON.
//!
//! The JSON is RFC 9457's problem details, with the report's own fields beside the standard ones.

use axum::{
    http::{
        HeaderMap, StatusCode,
        header::{CACHE_CONTROL, CONTENT_TYPE},
    },
    response::{IntoResponse, Response},
};
use serde::Serialize;

use super::{Html, html};
use crate::{
    base::{
        Error,
        accept::{MediaRange, accepted_ranges},
    },
    request::Context,
    urls::Urls,
};

pub(crate) trait Report: Serialize {
    /// The page's class, which sets its colour.
    const TONE: &str;

    fn headline(&self) -> &str;

    fn write(&self, out: &mut Html, urls: &Urls);
}

#[derive(Serialize)]
struct ProblemDetails<R> {
    r#type: &'static str,
    title: &'static str,
    status: u16,
    request: String,
    #[serde(flatten)]
    report: R,
}

pub(crate) fn respond<R: Report>(
    context: &Context,
    headers: &HeaderMap,
    status: StatusCode,
    report: R,
) -> Response {
    let routing = context.routing();
    let request = format!("{} {}", routing.method, routing.original_uri().path());
    let title = Error::new(status).title();
    if wants_json(headers) {
        let details = ProblemDetails {
            r#type: "about:blank",
            title,
            status: status.as_u16(),
            request,
            report,
        };
        let json = serde_json::to_string_pretty(&details).expect("a report is text and numbers");
        let headers = [(CONTENT_TYPE, "application/problem+json"), (CACHE_CONTROL, "no-store")];
        return (status, headers, json).into_response();
    }
    let mut out = Html::default();
    html!(
        out,
        r#"<header class="{}"><p class="status">{} {}</p><h1>{}</h1><p><code>{}</code></p></header><main>"#,
        R::TONE,
        status.as_u16(),
        title,
        report.headline(),
        request,
    );
    report.write(&mut out, &context.urls());
    html!(out, "</main>");
    (status, out.into_page(format_args!("{title}: {request}"), context.routing().nonce()))
        .into_response()
}

/// Whether to answer with JSON. If `Accept` names neither JSON nor HTML, `Content-Type` decides.
fn wants_json(headers: &HeaderMap) -> bool {
    let is_json = |subtype: &str| {
        subtype.rsplit(['/', '+']).next().is_some_and(|last| last.eq_ignore_ascii_case("json"))
    };
    let ranges = accepted_ranges(headers).unwrap_or_default();
    let weight = |names: &dyn Fn(&&MediaRange<'_>) -> bool| {
        ranges.iter().filter(names).map(|range| range.weight).max()
    };
    let html = weight(&|range| range.subtype.eq_ignore_ascii_case("html"));
    match (weight(&|range| is_json(range.subtype)), html) {
        (None, None) => {
            let sent = headers.get(CONTENT_TYPE).and_then(|value| value.to_str().ok());
            sent.and_then(|sent| sent.split(';').next()).is_some_and(|sent| is_json(sent.trim()))
        }
        (json, html) => json.unwrap_or(0) > html.unwrap_or(0),
    }
}
