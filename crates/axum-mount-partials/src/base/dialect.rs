//! The markup with which htmx 2, htmx 4 and Turbo each change an element.

use std::fmt::{self, Display, Write};

use askama::filters::{Html, escape};
use axum::http::{HeaderMap, header::ACCEPT};
use axum_mount_core::internal::Asked;

pub(crate) const TURBO_STREAM: &str = "text/vnd.turbo-stream.html";

/// The id of a temporary element that marks an element's position while htmx 2 replaces it.
const PLACEHOLDER: &str = "axum-mount-placeholder";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Htmx2,
    Htmx4,
    Turbo,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Action {
    Append,
    Prepend,
    Before,
    After,
    Update,
    Replace,
    Remove,
}

impl Action {
    /// The name of the action in Turbo, and its name in htmx.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Append => ("append", "beforeend"),
            Self::Prepend => ("prepend", "afterbegin"),
            Self::Before => ("before", "beforebegin"),
            Self::After => ("after", "afterend"),
            Self::Update => ("update", "innerHTML"),
            Self::Replace => ("replace", "outerHTML"),
            Self::Remove => ("remove", "delete"),
        }
    }
}

impl Dialect {
    /// The dialect of a request in which htmx asks for a fragment.
    pub(crate) fn of_htmx(headers: &HeaderMap) -> Self {
        if Asked::is_from_htmx_4(headers) { Self::Htmx4 } else { Self::Htmx2 }
    }

    /// `None` if the request wants a whole page.
    pub(crate) fn of(headers: &HeaderMap) -> Option<Self> {
        if Asked::by(headers) == Asked::Fragment {
            return Some(Self::of_htmx(headers));
        }
        let mut accepted = headers.get_all(ACCEPT).iter().filter_map(|value| value.to_str().ok());
        accepted.any(|list| list.contains(TURBO_STREAM)).then_some(Self::Turbo)
    }

    pub(crate) fn write(
        self,
        out: &mut dyn Write,
        action: Action,
        id: &str,
        html: &str,
    ) -> fmt::Result {
        let ((stream, swap), selector) = (action.names(), Selector(id));
        match self {
            Self::Turbo => write!(
                out,
                r#"<turbo-stream action="{stream}" target="{}"><template>{html}</template></turbo-stream>"#,
                escape(id, Html).map_err(|_| fmt::Error)?
            ),
            Self::Htmx4 => write!(
                out,
                r#"<hx-partial hx-target="{selector}" hx-swap="{swap}">{html}</hx-partial>"#
            ),
            // With `outerHTML`, htmx 2 would insert the wrapper element too. So swap in a placeholder,
            // insert the content after it, and remove the placeholder.
            Self::Htmx2 if action == Action::Replace => {
                write!(
                    out,
                    r#"<template><i id="{PLACEHOLDER}" hx-swap-oob="{swap}:{selector}"></i></template>"#
                )?;
                self.write(out, Action::After, PLACEHOLDER, html)?;
                self.write(out, Action::Remove, PLACEHOLDER, "")
            }
            Self::Htmx2 => {
                let tag = wrapper_for(html);
                write!(
                    out,
                    r#"<template><{tag} hx-swap-oob="{swap}:{selector}">{html}</{tag}></template>"#
                )
            }
        }
    }

    pub(crate) fn write_title(self, out: &mut dyn Write, html: &str) -> fmt::Result {
        match self {
            Self::Htmx2 | Self::Htmx4 => write!(out, "<title>{html}</title>"),
            Self::Turbo => write!(
                out,
                r#"<turbo-stream action="update" targets="head title"><template>{html}</template></turbo-stream>"#
            ),
        }
    }
}

/// The tag to wrap `html` in. An HTML parser drops table tags, such as `<tr>`, outside their proper
/// parent.
fn wrapper_for(html: &str) -> &'static str {
    let mut rest = html.trim_start();
    while let Some((_, after)) = rest.strip_prefix("<!--").and_then(|it| it.split_once("-->")) {
        rest = after.trim_start();
    }
    let is_end = |c: char| c.is_ascii_whitespace() || c == '>' || c == '/';
    let tag = rest.strip_prefix('<').and_then(|tag| tag.split(is_end).next()).unwrap_or_default();
    match &*tag.to_ascii_lowercase() {
        "tr" => "tbody",
        "td" | "th" => "tr",
        "caption" | "colgroup" | "tbody" | "tfoot" | "thead" => "table",
        "col" => "colgroup",
        _ => "div",
    }
}

/// The CSS selector for an id. Every character that is special in CSS, htmx or HTML is escaped.
struct Selector<'a>(&'a str);

impl Display for Selector<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('#')?;
        self.0.char_indices().try_for_each(|(at, c)| match c {
            'a'..='z' | 'A'..='Z' | '_' => f.write_char(c),
            '0'..='9' | '-' if at > 0 => f.write_char(c),
            _ => write!(f, "\\{:06x}", u32::from(c)),
        })
    }
}
