//! Messages for the next page that a visitor sees.

mod cookie;
mod provided;

use std::{fmt, sync::Arc};

use axum_mount_core::internal::{Item, Mistake, Precedence, Rule, Unresolved};

pub use self::provided::Flash;

const MIN_SECRET_BYTES: usize = 32;

/// One flash message. It displays as its text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FlashMessage {
    /// What sort of message it is, such as `notice` or `alert`: a CSS class, typically.
    pub kind: String,
    /// The message, as plain text.
    pub text: String,
}

impl fmt::Display for FlashMessage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

#[derive(Clone)]
struct FlashKey(Arc<::cookie::Key>);

pub(crate) fn rule(secret: &[u8]) -> Item {
    let length = secret.len();
    let key =
        (length >= MIN_SECRET_BYTES).then(|| FlashKey(::cookie::Key::derive_from(secret).into()));
    let too_short = move || {
        Unresolved::Invalid(Mistake::new(
            format!("the flash secret has {length} bytes"),
            format!("give it at least {MIN_SECRET_BYTES} random ones"),
        ))
    };
    Item::Rule(
        Rule::new(Precedence::Set, move |_, _| key.clone().ok_or_else(too_short))
            .provides::<Flash>(),
    )
}
