//! Handing each name and value of a request to its field.

use std::borrow::Cow;

use percent_encoding::percent_decode;

use super::{
    ADD_ROW, REMOVE_ROW, names,
    rejection::{MAX_VALUES, Rejection, check_charset},
};
use crate::{Field, FieldError, Input, nested::MAX_ROWS};

/// The name of a hidden field that a browser fills with the character set.
pub(super) const CHARSET: &str = "_charset_";

pub(super) struct Collector<'a, 'f> {
    pub(super) fields: &'a mut [&'f mut Field],
    counted: usize,
    rows: usize,
    /// The button that was pressed: whether it adds a row, and the name of the list or of the row.
    edit: Option<(bool, String)>,
    /// The form's character set, if it is one that is accepted only for ASCII text.
    ascii_only: Option<String>,
    /// Whether non-ASCII text was read that does not declare its own character set.
    pub(super) has_other_text: bool,
}

impl<'a, 'f> Collector<'a, 'f> {
    pub(super) fn new(fields: &'a mut [&'f mut Field]) -> Self {
        Self { fields, counted: 0, rows: 0, edit: None, ascii_only: None, has_other_text: false }
    }

    /// Whether no field has been given any text.
    pub(super) fn is_empty(&self) -> bool {
        self.fields.iter().all(|field| field.is_unheard())
    }

    pub(super) fn count(&mut self) -> Result<(), Rejection> {
        self.counted += 1;
        if self.counted > MAX_VALUES { Err(Rejection::TooManyValues) } else { Ok(()) }
    }

    #[inline]
    pub(super) fn field(&mut self, name: &str) -> Result<Option<&mut Field>, Rejection> {
        let field = names::find(self.fields, name, &mut self.rows)?;
        Ok(field.filter(|field| field.spec.nested.is_none()))
    }

    /// Records the character set that the request declares for the whole form.
    pub(super) fn label(&mut self, charset: &str) -> Result<(), Rejection> {
        self.ascii_only = check_charset(charset)?.or(self.ascii_only.take());
        Ok(())
    }

    /// Ends the reading. If the request asks to add or remove a row, does so and returns `true`.
    pub(super) fn finish(&mut self) -> Result<bool, Rejection> {
        if let Some(charset) = self.ascii_only.take().filter(|_| self.has_other_text) {
            return Err(Rejection::Charset(charset));
        }
        let Some((is_adding, name)) = self.edit.take() else { return Ok(false) };
        let (list, row) = match name.strip_suffix(']').and_then(|name| name.rsplit_once('[')) {
            Some((list, row)) if !is_adding => (list, Some(row)),
            _ => (&*name, None),
        };
        // The names in a new row have two more levels: the row's number and the field.
        let has_room = self.rows < MAX_ROWS && list.matches('[').count() + 2 <= names::MAX_DEPTH;
        let list = names::find(self.fields, list, &mut self.rows)?;
        // A form without rows may use the same name for an unrelated button.
        let Some(list) = list.filter(|list| list.input() == Input::Rows) else { return Ok(false) };
        match row {
            Some(row) => _ = list.rare().inner.remove(&names::row_number(row)?),
            None if is_adding && has_room => _ = list.add_row(),
            None => {}
        }
        Ok(true)
    }

    pub(super) fn url_encoded(&mut self, input: &[u8]) -> Result<(), Rejection> {
        let mut sent =
            input.split(|&byte| byte == b'&').filter(|pair| !pair.is_empty()).enumerate();
        for (index, (name, value)) in form_urlencoded::parse(input).enumerate() {
            self.count()?;
            // The parser replaces invalid UTF-8 with U+FFFD. A user may also have typed that character,
            // so check the raw bytes.
            let is_mended = matches!(value, Cow::Owned(_))
                && value.contains(char::REPLACEMENT_CHARACTER)
                && sent
                    .find(|&(at, _)| at == index)
                    .is_some_and(|(_, pair)| percent_decode(pair).decode_utf8().is_err());
            self.has_other_text |= !value.is_ascii();
            self.text(&name, value, is_mended)?;
        }
        Ok(())
    }

    pub(super) fn text(
        &mut self,
        name: &str,
        mut value: Cow<'_, str>,
        is_mended: bool,
    ) -> Result<(), Rejection> {
        let Some(field) = self.field(name)? else {
            match name {
                CHARSET => self.label(&value)?,
                ADD_ROW | REMOVE_ROW => self.edit = Some((name == ADD_ROW, value.into())),
                _ => {}
            }
            return Ok(());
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
