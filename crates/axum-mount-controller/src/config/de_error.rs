//! The deserialization error type. Unlike serde's usual messages, it does not quote the value.

use std::{cell::RefCell, fmt};

use serde::de::{self, Expected, Unexpected};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Why {
    /// The type expected the value that is described.
    Expected(String),
    /// Like `Expected`, but the type was given a [probe](super::node::Reading::Probe).
    Probed(String),
    Length(String),
    Missing(&'static str),
    Twice(&'static str),
    UnknownField(String, &'static [&'static str]),
    UnknownVariant(&'static [&'static str]),
    /// A custom message from the type, which may quote the value.
    Custom(String),
}

#[derive(Debug)]
pub(super) struct DeError {
    pub(super) why: Why,
    /// The innermost key that is known to contain the bad value, and the slots at and below that key.
    pub(super) place: Option<(Vec<String>, Vec<usize>)>,
}

thread_local! {
    /// Records each error when it is created. An untagged enum discards the errors of its variants, and
    /// serde's error constructors take no context, so only a thread-local can collect them.
    static HEARD: RefCell<Option<Vec<Why>>> = const { RefCell::new(None) };
}

/// Calls `read`, and also returns every error that was created during the call.
pub(super) fn listen<T>(read: impl FnOnce() -> T) -> (T, Vec<Why>) {
    let outer = HEARD.replace(Some(Vec::new()));
    let value = read();
    (value, HEARD.replace(outer).unwrap_or_default())
}

impl DeError {
    pub(super) fn expected(what: impl fmt::Display) -> Self {
        Why::Expected(what.to_string()).into()
    }
}

impl From<Why> for DeError {
    fn from(why: Why) -> Self {
        HEARD.with_borrow_mut(|heard| heard.iter_mut().for_each(|heard| heard.push(why.clone())));
        Self { why, place: None }
    }
}

impl de::Error for DeError {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Why::Custom(message.to_string()).into()
    }

    fn invalid_type(given: Unexpected<'_>, expected: &dyn Expected) -> Self {
        match given {
            Unexpected::NewtypeStruct | Unexpected::Bytes(_) => {
                Why::Probed(expected.to_string()).into()
            }
            _ => Self::expected(expected),
        }
    }

    fn invalid_value(given: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::invalid_type(given, expected)
    }

    fn invalid_length(_: usize, expected: &dyn Expected) -> Self {
        Why::Length(expected.to_string()).into()
    }

    fn unknown_variant(_: &str, variants: &'static [&'static str]) -> Self {
        Why::UnknownVariant(variants).into()
    }

    fn unknown_field(field: &str, fields: &'static [&'static str]) -> Self {
        Why::UnknownField(field.into(), fields).into()
    }

    fn missing_field(field: &'static str) -> Self {
        Why::Missing(field).into()
    }

    fn duplicate_field(field: &'static str) -> Self {
        Why::Twice(field).into()
    }
}

impl fmt::Display for DeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = |names: &[&str]| format!("[{}]", names.join(", "));
        match &self.why {
            Why::Expected(what) | Why::Probed(what) | Why::Length(what) => {
                write!(f, "expected {what}")
            }
            Why::Missing(field) => write!(f, "missing field `{field}`"),
            Why::Twice(field) => write!(f, "`{field}` is given twice"),
            Why::UnknownField(field, []) => write!(f, "unknown field `{field}`"),
            Why::UnknownField(field, fields) => {
                write!(f, "unknown field `{field}`, expected one of {}", listed(fields))
            }
            Why::UnknownVariant(variants) => write!(f, "expected one of {}", listed(variants)),
            Why::Custom(message) => f.write_str(message),
        }
    }
}

impl std::error::Error for DeError {}
