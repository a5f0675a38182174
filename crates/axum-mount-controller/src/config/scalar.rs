//! Reading one value as the type that is asked for.
//!
//! Text converts to a number or a boolean, and a number or a boolean converts to text, if the type asks
//! for that. Nothing is rounded: `2.5` and `true` are not integers.

use ::config::{Value, ValueKind};
use serde::de::{
    Deserializer, IntoDeserializer, Visitor,
    value::{SeqDeserializer, StrDeserializer},
};

use super::{de_error::DeError, names};

pub(super) struct Scalar {
    value: Value,
    source: ScalarKind,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ScalarKind {
    /// A value that already has a type, such as a value from a file.
    Typed,
    /// A variable's text, or a piece of it.
    Text,
    /// A key from a variable's name.
    Name,
}

impl Scalar {
    pub(super) fn new(value: impl Into<ValueKind>, source: ScalarKind) -> Self {
        Self { value: Value::new(None, value), source }
    }

    /// The value without surrounding white space, such as a carriage return left by a script.
    fn trimmed(self) -> Value {
        match &self.value.kind {
            ValueKind::String(text) => text.trim().into(),
            _ => self.value,
        }
    }

    fn integer<T: std::str::FromStr>(self, kind: &str) -> Result<T, DeError> {
        let value = self.trimmed();
        let digits = value.to_string();
        let is_integer = !matches!(value.kind, ValueKind::Float(_))
            && (digits.parse::<i128>().is_ok() || digits.parse::<u128>().is_ok());
        if !is_integer {
            return Err(DeError::expected("an integer"));
        }
        let bits = size_of::<T>() * 8;
        digits.parse().map_err(|_| DeError::expected(format!("{kind} {bits} bit integer")))
    }
}

/// The items of `a, b`. A comma may follow the last.
pub(super) fn items(text: &str) -> Result<Vec<&str>, DeError> {
    let text = text.trim();
    // Brackets may also be part of an item, as in `[::1]:80`.
    let is_broken_list = text.strip_prefix('[').is_some_and(|rest| {
        rest.trim_start().starts_with(['"', '\'', '{', '['])
            || rest.find(']').is_none_or(|at| at + 1 == rest.len())
    });
    if is_broken_list {
        return Err(DeError::expected(r#"a list like `a,b` or `["a","b"]`"#));
    }
    Ok(text.split_terminator(',').map(str::trim).collect())
}

/// Parses a number or a boolean only if it prints back as exactly `text`. So `007` stays text.
pub(super) fn literal(text: &str) -> Value {
    let value = lenient(text);
    match value.kind {
        ValueKind::Float(float) if format!("{float:?}") == text && float.is_finite() => value,
        ValueKind::I64(_) | ValueKind::U64(_) | ValueKind::Boolean(_)
            if value.to_string() == text =>
        {
            value
        }
        _ => text.into(),
    }
}

/// Parses a number or a boolean as leniently as a field of that type would. Anything else stays text.
pub(super) fn lenient(text: &str) -> Value {
    let word = text.trim();
    let integer = word.parse::<i64>().map(Value::from).or(word.parse::<u64>().map(Value::from));
    let number = integer.ok().or(word.parse::<f64>().ok().map(Value::from));
    number.or(Value::from(word).into_bool().ok().map(Value::from)).unwrap_or_else(|| text.into())
}

macro_rules! integers {
    ($kind:literal: $($method:ident $visit:ident),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
            visitor.$visit(self.integer($kind)?)
        }
    )*};
}

macro_rules! strings {
    ($($method:ident),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
            let text = self.value.into_string().map_err(|_| DeError::expected("a string"))?;
            visitor.visit_string(text)
        }
    )*};
}

impl<'de> Deserializer<'de> for Scalar {
    type Error = DeError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        let value = match &self.value.kind {
            ValueKind::String(text) if self.source == ScalarKind::Text => literal(text),
            _ => self.value,
        };
        match value.kind {
            ValueKind::Boolean(value) => visitor.visit_bool(value),
            ValueKind::I64(value) => visitor.visit_i64(value),
            ValueKind::U64(value) => visitor.visit_u64(value),
            ValueKind::I128(value) => visitor.visit_i128(value),
            ValueKind::U128(value) => visitor.visit_u128(value),
            ValueKind::Float(value) => visitor.visit_f64(value),
            ValueKind::String(value) => visitor.visit_string(value),
            ValueKind::Array(items) => {
                let items = items.into_iter().map(|item| Self::new(item.kind, ScalarKind::Typed));
                SeqDeserializer::new(items).deserialize_any(visitor)
            }
            // A table is taken apart into entries when it is read.
            ValueKind::Nil | ValueKind::Table(_) => visitor.visit_unit(),
        }
    }

    integers!("a signed": deserialize_i8 visit_i8, deserialize_i16 visit_i16,
        deserialize_i32 visit_i32, deserialize_i64 visit_i64, deserialize_i128 visit_i128);
    integers!("an unsigned": deserialize_u8 visit_u8, deserialize_u16 visit_u16,
        deserialize_u32 visit_u32, deserialize_u64 visit_u64, deserialize_u128 visit_u128);
    strings!(deserialize_str, deserialize_string, deserialize_char);

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        visitor.visit_bool(self.trimmed().into_bool().map_err(|_| DeError::expected("a boolean"))?)
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        self.deserialize_f64(visitor)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        visitor.visit_f64(
            self.trimmed().to_string().parse().map_err(|_| DeError::expected("a number"))?,
        )
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        Self { source: ScalarKind::Typed, ..self }.deserialize_any(visitor)
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        self.deserialize_bytes(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        match &self.value.kind {
            ValueKind::Nil => visitor.visit_none(),
            ValueKind::String(text) if text.is_empty() && self.source == ScalarKind::Text => {
                visitor.visit_none()
            }
            _ => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, DeError> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DeError> {
        let variant = match &self.value.kind {
            ValueKind::String(text) if self.source == ScalarKind::Name => {
                names::variant(text, variants)
            }
            ValueKind::String(text) => variants.iter().copied().find(|variant| variant == text),
            _ => None,
        };
        let unknown =
            || DeError::expected(format!("a variant of the enum {name}: {}", variants.join(", ")));
        visitor.visit_enum(StrDeserializer::new(variant.ok_or_else(unknown)?))
    }

    serde::forward_to_deserialize_any! {
        seq tuple tuple_struct map struct unit unit_struct identifier ignored_any
    }
}

impl IntoDeserializer<'_, DeError> for Scalar {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
