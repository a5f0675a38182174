//! The serde `Deserializer` implementation for a [`Node`].

use ::config::ValueKind;
use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
    value::{BytesDeserializer, SeqDeserializer},
};

use super::{
    de_error::DeError,
    entry::Shape,
    names,
    node::{Node, Reading, Slot, Taken},
    scalar::{self, Scalar, ScalarKind},
};

impl Node<'_> {
    fn is_probe(&self) -> bool {
        self.last().is_some_and(|slot| slot.reading == Reading::Probe)
    }

    fn scalar(&self, slot: &Slot<'_>) -> Result<Option<Scalar>, DeError> {
        let scalar = match (slot.entry.text(), &slot.entry.shape) {
            (Some(text), _) => Scalar::new(text, ScalarKind::Text),
            (None, Shape::Scalar(value)) => Scalar::new(value.kind.clone(), ScalarKind::Typed),
            (None, _) => return Ok(None),
        };
        self.take(slot, Taken::Yes).map(|()| Some(scalar))
    }

    fn table<'de, V: Visitor<'de>>(
        self,
        fields: &[&'static str],
        visitor: V,
    ) -> Result<V::Value, DeError> {
        if self.is_probe() || self.lone().is_some() || self.is_list() {
            return self.deserialize_any(visitor);
        }
        visitor.visit_map(Members {
            rest: self.children(|key| names::field(key, fields)).into_iter(),
            current: None,
        })
    }

    fn read<'de, T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value, DeError> {
        self.locate(seed.deserialize(self.clone()))
    }

    fn name(&self) -> Scalar {
        Scalar::new(self.key(), if self.is_loose() { ScalarKind::Name } else { ScalarKind::Typed })
    }
}

macro_rules! scalars {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
            let last = self.last().filter(|_| !self.is_probe());
            match last.map(|slot| self.scalar(slot)).transpose()?.flatten() {
                Some(scalar) => scalar.$method(visitor),
                None => self.deserialize_any(visitor),
            }
        }
    )*};
}

impl<'de> Deserializer<'de> for Node<'_> {
    type Error = DeError;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        self.mark_blind();
        if self.is_probe() {
            return visitor.visit_newtype_struct(BytesDeserializer::new(b"\xFF"));
        }
        if let Some(slot) = self.lone()
            && let (Reading::As(value), _) | (_, Shape::Scalar(value)) =
                (&slot.reading, &slot.entry.shape)
        {
            self.take(slot, Taken::Buffered)?;
            return Scalar::new(value.kind.clone(), ScalarKind::Typed).deserialize_any(visitor);
        }
        match self.is_list().then(|| self.items()).flatten() {
            Some(items) => visitor.visit_seq(Members { rest: items.into_iter(), current: None }),
            None => visitor
                .visit_map(Members { rest: self.children(|_| None).into_iter(), current: None }),
        }
    }

    scalars! {
        deserialize_bool deserialize_f32 deserialize_f64 deserialize_char deserialize_str
        deserialize_string deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64
        deserialize_i128 deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64
        deserialize_u128
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        let is_nothing = |slot: &&Slot<'_>| {
            slot.entry.text() == Some("")
                || matches!(&slot.entry.shape, Shape::Scalar(it) if it.kind == ValueKind::Nil)
        };
        match self.lone().filter(is_nothing).filter(|_| !self.is_probe()) {
            Some(slot) => self.take(slot, Taken::Yes).and_then(|()| visitor.visit_none()),
            None => visitor.visit_some(self),
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, DeError> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        let lone = self.lone();
        if self.is_probe() {
            self.deserialize_any(visitor)
        } else if let Some((slot, text)) = lone.and_then(|slot| Some((slot, slot.entry.text()?))) {
            self.take(slot, Taken::Yes)?;
            let items =
                scalar::items(text)?.into_iter().map(|it| Scalar::new(it, ScalarKind::Text));
            SeqDeserializer::new(items).deserialize_any(visitor)
        } else if let Some(items) = lone.is_none().then(|| self.items()).flatten() {
            visitor.visit_seq(Members { rest: items.into_iter(), current: None })
        } else {
            self.deserialize_any(visitor)
        }
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, DeError> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: usize,
        visitor: V,
    ) -> Result<V::Value, DeError> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        // serde also calls `deserialize_map` for a struct with a flattened field, without naming its
        // fields.
        self.mark_blind();
        self.table(&[], visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DeError> {
        self.structs.borrow_mut().push((self.keys.clone(), fields));
        self.table(fields, visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DeError> {
        if self.is_probe() {
            return self.deserialize_any(visitor);
        }
        match self.lone().map(|slot| self.scalar(slot)).transpose()?.flatten() {
            Some(scalar) => scalar.deserialize_enum(name, variants, visitor),
            None => visitor.visit_enum(self.chosen(variants)?),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! { bytes byte_buf unit unit_struct identifier }
}

struct Members<'a> {
    rest: std::vec::IntoIter<Node<'a>>,
    current: Option<Node<'a>>,
}

impl<'de> SeqAccess<'de> for Members<'_> {
    type Error = DeError;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, DeError> {
        self.rest.next().map(|item| item.read(seed)).transpose()
    }
}

impl<'de> MapAccess<'de> for Members<'_> {
    type Error = DeError;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, DeError> {
        self.current = self.rest.next();
        self.current.as_ref().map(|node| node.locate(seed.deserialize(node.name()))).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, DeError> {
        self.current.take().ok_or_else(|| DeError::expected("a key"))?.read(seed)
    }
}

impl<'de> EnumAccess<'de> for Node<'_> {
    type Error = DeError;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self), DeError> {
        Ok((self.locate(seed.deserialize(self.name()))?, self))
    }
}

impl<'de> VariantAccess<'de> for Node<'_> {
    type Error = DeError;

    fn unit_variant(self) -> Result<(), DeError> {
        self.last().map_or(Ok(()), |slot| self.take(slot, Taken::Yes))
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value, DeError> {
        self.read(seed)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, DeError> {
        self.locate(self.clone().deserialize_seq(visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DeError> {
        self.locate(self.clone().deserialize_struct("", fields, visitor))
    }
}
