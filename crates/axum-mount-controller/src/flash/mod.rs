//! Messages for the next page that a visitor sees.

mod audience;
mod caching;
mod cookie;
mod provided;

use std::fmt;

use axum_mount_core::Problem;
use axum_mount_core::internal::{Item, Precedence, Rule, Unresolved};

use self::cookie::FlashKey;
pub use self::provided::Flash;

const MIN_SECRET_BYTES: usize = 32;

/// One flash message. It displays as its text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FlashMessage {
    /// The kind of message, such as `notice` or `alert`. It is typically used as a CSS class.
    pub kind: String,
    /// The message, as plain text.
    pub text: String,
}

impl fmt::Display for FlashMessage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

pub(crate) fn rule(secret: &[u8]) -> Item {
    let length = secret.len();
    let key = (length >= MIN_SECRET_BYTES).then(|| FlashKey::new(secret));
    let too_short = move || {
        Unresolved::Invalid(
            Problem::error(format!("the flash secret has {length} bytes"))
                .with_help(format!("give it at least {MIN_SECRET_BYTES} random ones")),
        )
    };
    Item::Rule(
        Rule::new(Precedence::Set, move |_, _| key.clone().ok_or_else(too_short))
            .provides::<Flash>(),
    )
}
