//! Writing HTML with no template engine, which a JSON-only service does not have.

use std::fmt::{self, Display, Write};

use axum_mount_core::Nonce;

/// With a space in front, or nothing.
pub(crate) fn nonce_attribute(nonce: Option<&Nonce>) -> String {
    nonce.map(|nonce| format!(r#" nonce="{nonce}""#)).unwrap_or_default()
}

/// Appends markup to a `String`, with each `{}` replaced by an argument as text.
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
