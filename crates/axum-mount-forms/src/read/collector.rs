//! Handing each name and value of a request to its field.

use std::borrow::Cow;

use percent_encoding::percent_decode;

use super::refusal::{MAX_VALUES, Refusal, check_charset};
use crate::{Field, FieldError, Input};

pub(super) struct Collector<'a, 'f> {
    pub(super) fields: &'a mut [&'f mut Field],
    counted: usize,
}

impl<'a, 'f> Collector<'a, 'f> {
    pub(super) fn new(fields: &'a mut [&'f mut Field]) -> Self {
        Self { fields, counted: 0 }
    }

    /// Whether no field has been given any text.
    pub(super) fn is_empty(&self) -> bool {
        self.fields.iter().all(|field| field.values.is_empty())
    }

    pub(super) fn count(&mut self) -> Result<(), Refusal> {
        self.counted += 1;
        if self.counted > MAX_VALUES { Err(Refusal::TooManyValues) } else { Ok(()) }
    }

    pub(super) fn field(&mut self, name: &str) -> Option<&mut Field> {
        let bare = name.strip_suffix("[]").unwrap_or(name);
        let field = self.fields.iter_mut().find(|it| it.name() == name || it.name() == bare);
        field.map(|field| &mut **field)
    }

    pub(super) fn url_encoded(&mut self, input: &[u8]) -> Result<(), Refusal> {
        let mut sent =
            input.split(|&byte| byte == b'&').filter(|pair| !pair.is_empty()).enumerate();
        for (index, (name, value)) in form_urlencoded::parse(input).enumerate() {
            self.count()?;
            // The parser mends bad bytes with this character, which a person may also have typed.
            let is_mended = matches!(value, Cow::Owned(_))
                && value.contains(char::REPLACEMENT_CHARACTER)
                && sent
                    .find(|&(at, _)| at == index)
                    .is_some_and(|(_, pair)| percent_decode(pair).decode_utf8().is_err());
            self.text(&name, value, is_mended)?;
        }
        Ok(())
    }

    pub(super) fn text(
        &mut self,
        name: &str,
        mut value: Cow<'_, str>,
        is_mended: bool,
    ) -> Result<(), Refusal> {
        let Some(field) = self.field(name) else {
            return if name == "_charset_" { check_charset(&value) } else { Ok(()) };
        };
        if field.spec.natural_input == Input::File {
            if !value.is_empty() {
                field.refuse(FieldError::NotAFile);
            }
            return Ok(());
        }
        if is_mended {
            field.refuse(FieldError::NotUtf8);
        }
        if value.contains('\r') {
            value = value.replace("\r\n", "\n").into();
        }
        // The last value counts, so that a checkbox can follow a hidden field of its name.
        if !field.is_multiple() {
            field.values.clear();
        }
        field.values.push(value.into());
        Ok(())
    }
}
