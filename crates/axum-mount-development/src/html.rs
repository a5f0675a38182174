//! Writing HTML without a template engine, because a JSON-only service does not depend on one.

use std::fmt::{self, Display, Write};

use axum_mount_core::Nonce;

/// The `nonce` attribute with a leading space, or an empty string if there is no nonce.
pub(crate) fn nonce_attribute(nonce: Option<&Nonce>) -> String {
    nonce.map(|nonce| format!(r#" nonce="{nonce}""#)).unwrap_or_default()
}

/// Appends markup to a `String`. Each `{}` is replaced by an argument, which is HTML-escaped.
macro_rules! html {
    ($out:expr, $markup:literal $(, $text:expr)* $(,)?) => {
        // A format that comes from `concat!` cannot capture variables, which would go unescaped.
        $out.push_str(&format!(concat!($markup) $(, $crate::html::Escaped(&$text))*))
    };
}
pub(crate) use html;

/// Text that is safe in an element and in a quoted attribute.
pub(crate) struct Escaped<T>(pub(crate) T);

impl<T: Display> Display for Escaped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.to_string().chars().try_for_each(|c| match c {
            '&' | '<' | '>' | '"' | '\'' => write!(f, "&#{};", u32::from(c)),
            _ => f.write_char(c),
        })
    }
}
