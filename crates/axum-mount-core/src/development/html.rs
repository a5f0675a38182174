//! Writing the development pages with no template engine, which a JSON-only service does not have.
//!
//! Markup comes only from the literals that [`html!`] is given, and all else is escaped.

use std::fmt::{self, Display, Write};

use axum::{
    http::header::{CACHE_CONTROL, CONTENT_SECURITY_POLICY},
    response::{self, IntoResponse, Response},
};

use crate::base::{Escaped, Nonce};

/// Nothing comes from the network, and the only script is the reloader's.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; \
                      script-src 'self'; connect-src 'self'";

/// Appends markup to an [`Html`], with each `{}` replaced by an argument as text.
macro_rules! html {
    ($out:expr, $markup:literal $(, $text:expr)* $(,)?) => {
        // A format that comes from `concat!` cannot capture variables, which would go unescaped.
        $out.push_markup(format_args!(concat!($markup) $(, $crate::base::Escaped(&$text))*))
    };
}
pub(super) use html;

#[derive(Debug, Default)]
pub(crate) struct Html(String);

impl Html {
    /// For [`html!`] alone.
    pub(super) fn push_markup(&mut self, markup: fmt::Arguments<'_>) {
        // A `Display` that fails loses its own text, which is better than losing the page.
        _ = self.0.write_fmt(markup);
    }

    pub(super) fn method(&mut self, method: &str) {
        html!(self, r#"<span class="method" data-method="{0}">{0}</span>"#, method);
    }

    /// A route's pattern with its captures marked, as a link if there is a `url`.
    pub(super) fn path(&mut self, pattern: &str, url: Option<&str>) {
        if let Some(url) = url {
            return html!(self, r#"<a href="{}"><code>{}</code></a>"#, url, pattern);
        }
        html!(self, "<code>");
        for piece in pattern.split_inclusive('}') {
            match piece.split_once('{') {
                Some((literal, capture)) => html!(self, "{}<var>{{{}</var>", literal, capture),
                None => html!(self, "{}", piece),
            }
        }
        html!(self, "</code>");
    }

    /// A whole document with this as its body.
    pub(super) fn into_page(self, title: impl Display, nonce: Option<&Nonce>) -> Response {
        let page = format!(
            r#"<!doctype html><html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{}</title><link rel="icon" href="data:,"><style{}>{}</style></head>
<body>{}<footer>axum-mount shows this page in development only.</footer></body></html>"#,
            Escaped(title),
            nonce.map(|nonce| format!(r#" nonce="{nonce}""#)).unwrap_or_default(),
            include_str!("style.css"),
            self.0,
        );
        let headers = [(CACHE_CONTROL, "no-store"), (CONTENT_SECURITY_POLICY, POLICY)];
        (headers, response::Html(page)).into_response()
    }
}
