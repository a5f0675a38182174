//! Serde over captures: the type asked for decides whether they are taken by name or by position.

use std::{borrow::Cow, fmt, ops::Range};

use axum::http::StatusCode;
use percent_encoding::percent_decode_str;
use serde::{
    de::{
        self, Deserializer, IntoDeserializer, Visitor,
        value::{MapDeserializer, SeqDeserializer},
    },
    forward_to_deserialize_any,
};

use super::Seen;
use crate::base::Error;

#[derive(Debug)]
pub(super) enum PathError {
    /// The route lacks what was asked for, which is the program's fault.
    Absent(String),
    /// The client's fault.
    Invalid(String),
}

impl PathError {
    pub(super) fn not_utf8() -> Self {
        Self::Invalid("the path is not valid UTF-8".into())
    }

    pub(super) fn into_error(self) -> Error {
        match self {
            Self::Absent(text) => Error::other(text),
            Self::Invalid(text) => Error::new(StatusCode::BAD_REQUEST).with_detail(text),
        }
    }
}

impl fmt::Display for PathError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Absent(text) | Self::Invalid(text)) = self;
        f.write_str(text)
    }
}

impl std::error::Error for PathError {}

impl de::Error for PathError {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::Invalid(format!("the path is invalid: {message}"))
    }

    fn missing_field(field: &'static str) -> Self {
        Self::Absent(format!(
            "`Path` asks for the capture `{field}`, which the route does not have"
        ))
    }
}

pub(super) struct CapturesDeserializer<'de>(pub(super) Seen<'de>);

impl<'de> CapturesDeserializer<'de> {
    fn values(&self, range: Range<usize>) -> impl Iterator<Item = Capture<'de>> + use<'de> {
        self.0.positional().take(range.end).skip(range.start)
    }

    fn last(&self, len: usize) -> Result<impl Iterator<Item = Capture<'de>> + use<'de>, PathError> {
        self.0.window(len).map(|range| self.values(range)).ok_or_else(|| self.misfit(len))
    }

    fn single(&self) -> Result<Capture<'de>, PathError> {
        self.last(1)?.next().ok_or_else(|| self.misfit(1))
    }

    fn misfit(&self, len: usize) -> PathError {
        let names = Vec::from_iter(self.0.positional().map(|capture| capture.name)).join(", ");
        PathError::Absent(format!(
            "`Path` asks for {len} of the captures [{names}]; take them by name, with a struct"
        ))
    }
}

macro_rules! single {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, PathError> {
            self.single()?.$method(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for CapturesDeserializer<'de> {
    type Error = PathError;

    single! {
        deserialize_any deserialize_bool deserialize_char deserialize_f32 deserialize_f64
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
        deserialize_option
    }

    forward_to_deserialize_any! { str string bytes byte_buf identifier ignored_any }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, PathError> {
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, PathError> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, PathError> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, PathError> {
        visitor.visit_seq(SeqDeserializer::new(self.values(self.0.own())))
    }

    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        len: usize,
        visitor: V,
    ) -> Result<V::Value, PathError> {
        visitor.visit_seq(SeqDeserializer::new(self.last(len)?))
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        len: usize,
        visitor: V,
    ) -> Result<V::Value, PathError> {
        self.deserialize_tuple(len, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, PathError> {
        let named = self.0.named().into_iter();
        visitor.visit_map(MapDeserializer::new(named.map(|capture| (capture.name, capture))))
    }

    /// Offers the struct its own fields only, so that `deny_unknown_fields` works under any prefix.
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, PathError> {
        let named = self.0.named().into_iter().filter(|capture| fields.contains(&capture.name));
        visitor.visit_map(MapDeserializer::new(named.map(|capture| (capture.name, capture))))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, PathError> {
        self.single()?.deserialize_enum(name, variants, visitor)
    }
}

/// One capture. It is decoded only if it is asked for, so a bad byte in another does not matter.
pub(super) struct Capture<'de> {
    pub(super) name: &'de str,
    text: &'de str,
    is_encoded: bool,
}

impl<'de> Capture<'de> {
    pub(super) fn encoded((name, text): (&'de str, &'de str)) -> Self {
        Self { name, text, is_encoded: true }
    }

    pub(super) fn plain((name, text): (&'de str, &'de str)) -> Self {
        Self { name, text, is_encoded: false }
    }

    pub(super) fn decoded(&self) -> Result<Cow<'de, str>, PathError> {
        match self.is_encoded && self.text.contains('%') {
            true => percent_decode_str(self.text).decode_utf8().map_err(|_| PathError::not_utf8()),
            false => Ok(self.text.into()),
        }
    }
}

macro_rules! parsed {
    ($($method:ident $visit:ident $type:ident,)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, PathError> {
            visitor.$visit(self.decoded()?.parse().map_err(|_| {
                PathError::Invalid(format!("`{}` in the path is not a valid {}", self.name, stringify!($type)))
            })?)
        }
    )*};
}

impl<'de> Deserializer<'de> for Capture<'de> {
    type Error = PathError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, PathError> {
        match self.decoded()? {
            Cow::Borrowed(text) => visitor.visit_borrowed_str(text),
            Cow::Owned(text) => visitor.visit_string(text),
        }
    }

    parsed! {
        deserialize_bool visit_bool bool, deserialize_char visit_char char,
        deserialize_f32 visit_f32 f32, deserialize_f64 visit_f64 f64,
        deserialize_i8 visit_i8 i8, deserialize_i16 visit_i16 i16, deserialize_i32 visit_i32 i32,
        deserialize_i64 visit_i64 i64, deserialize_i128 visit_i128 i128,
        deserialize_u8 visit_u8 u8, deserialize_u16 visit_u16 u16, deserialize_u32 visit_u32 u32,
        deserialize_u64 visit_u64 u64, deserialize_u128 visit_u128 u128,
    }

    forward_to_deserialize_any! {
        str string bytes byte_buf unit unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, PathError> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, PathError> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, PathError> {
        visitor.visit_enum(self.decoded()?.into_deserializer())
    }
}

impl<'de> IntoDeserializer<'de, PathError> for Capture<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
