//! A message with its arguments.

use std::{borrow::Cow, fmt};

use axum_mount_core::Scope;

use super::{Language, Messages};
use crate::Helper;

/// A message with its arguments, which is translated when it is printed. It is plain text, so a
/// template escapes it once.
///
/// If no language has the message, its key is printed. [`Translator`](super::Translator) has an example.
#[derive(Clone, Debug)]
#[must_use]
pub struct Text<'a> {
    scope: Option<Scope<'a>>,
    language: Option<&'a Language>,
    key: &'a str,
    arguments: Vec<(&'a str, Argument)>,
}

impl<'a> Text<'a> {
    #[doc(hidden)]
    #[inline]
    pub fn new(scope: Option<Scope<'a>>, language: Option<&'a Language>, key: &'a str) -> Self {
        Self { scope, language, key, arguments: Vec::new() }
    }

    /// Gives the message's `$name` a value: text, or a number, which can choose a plural form.
    #[inline]
    pub fn arg(mut self, name: &'a str, value: impl Into<Argument>) -> Self {
        self.arguments.push((name, value.into()));
        self
    }

    /// The translation, or `None` if no language has the message.
    pub fn get(&self) -> Option<String> {
        let mut text = String::new();
        self.write(&mut text)?.ok().map(|()| text)
    }

    #[inline]
    fn write(&self, out: &mut dyn fmt::Write) -> Option<fmt::Result> {
        let scope = self.scope?;
        let messages = scope.value::<Helper<dyn Messages>>()?;
        messages.write(out, scope, self.language, self.key, &self.arguments)
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f).unwrap_or_else(|| {
            tracing::warn!("no language has the message {:?}", self.key);
            f.write_str(self.key)
        })
    }
}

impl From<Text<'_>> for String {
    fn from(text: Text<'_>) -> Self {
        text.to_string()
    }
}

/// The value of a message's argument. Strings and numbers convert into one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Argument {
    /// Text, which is never read as markup or as a message.
    Text(String),
    /// A number.
    Number(f64),
}

/// Askama borrows a variable, even one that is a reference already.
impl<T: Clone + Into<Self>> From<&T> for Argument {
    fn from(value: &T) -> Self {
        value.clone().into()
    }
}

macro_rules! arguments {
    ($($type:ty),* => |$value:ident| $argument:expr) => {$(
        impl From<$type> for Argument {
            #[inline]
            fn from($value: $type) -> Self {
                $argument
            }
        }
    )*};
}
arguments!(String => |text| Self::Text(text));
arguments!(f64 => |number| Self::Number(number));
arguments!(&str, Cow<'_, str>, Text<'_> => |text| Self::Text(text.into()));
arguments!(i8, i16, i32, u8, u16, u32 => |number| Self::Number(number.into()));
// Convert through text, because a cast to `f64` would add digits: `0.1` would become `0.10000000149..`.
arguments!(f32 => |number| Self::Number(number.to_string().parse().unwrap_or(f64::NAN)));
// An `f64` cannot hold every digit of a large id, so a large integer is passed as text.
arguments!(i64, isize, u64, usize => |number| match (number as f64).abs() < (1_u64 << 53) as f64 {
    true => Self::Number(number as f64),
    false => Self::Text(number.to_string()),
});
