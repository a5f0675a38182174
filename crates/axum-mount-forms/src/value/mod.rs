//! Turning a field's text into its type, and back.
//!
//! The derive gets each field's [`Codec`] from [`Pick`], by autoref specialization. Method resolution
//! takes the first case that applies: a type that implements [`Value`], then a type with `FromStr`,
//! `Display` and `Default`, then a type with only `FromStr` and `Display`.

mod known;
mod moments;
mod numbers;

use std::{fmt::Display, marker::PhantomData, str::FromStr};

pub(crate) use self::{known::truth, moments::spell};

use crate::{
    Field, FieldError, Input, Upload,
    fields::{FieldSpec, Shape},
};

/// How one type is read and shown.
#[derive(Debug)]
pub struct Codec<T> {
    input: Input,
    options: &'static [(&'static str, &'static str)],
    number_attributes: &'static [(&'static str, &'static str)],
    source: Parser<T>,
    write: fn(&T) -> String,
    placeholder: fn() -> Option<T>,
}

#[derive(Debug)]
enum Parser<T> {
    Text(fn(&str, Input) -> Result<T, FieldError>),
    File(fn(Upload) -> T),
}

/// A type that has a codec of its own.
pub trait Value: Sized {
    /// The codec of this type.
    fn codec() -> Codec<Self>;
}

impl<T> Codec<T> {
    fn text(
        input: Input,
        parse: fn(&str, Input) -> Result<T, FieldError>,
        write: fn(&T) -> String,
        placeholder: fn() -> Option<T>,
    ) -> Self {
        let (options, number_attributes): (&[_], &[_]) = (&[], &[("step", "any")]);
        Self { input, options, number_attributes, source: Parser::Text(parse), write, placeholder }
    }

    /// The codec of an enum. `first` returns a variant to use as the placeholder value.
    pub fn choice(
        options: &'static [(&'static str, &'static str)],
        parse: fn(&str, Input) -> Result<T, FieldError>,
        write: fn(&T) -> String,
        first: fn() -> Option<T>,
    ) -> Self {
        Self { options, ..Self::text(Input::Select, parse, write, first) }
    }

    /// Completes `spec`, which comes from the field's attributes, with what the field's type determines.
    pub fn describe(&self, spec: FieldSpec) -> FieldSpec {
        let is_a_question = matches!(spec.input, Some(Input::Radios | Input::Select));
        let (natural_input, shape) = match (self.input, spec.shape) {
            (Input::Checkbox, Shape::Required) if !is_a_question => {
                (Input::Checkbox, Shape::Optional)
            }
            (Input::Text, shape) => (spec.natural_input, shape),
            other => other,
        };
        let (options, number_attributes) = (self.options, self.number_attributes);
        FieldSpec { natural_input, shape, options, number_attributes, ..spec }
    }

    /// The codec for an `Option` or a `Vec` of the type. One checkbox cannot show such a `bool`, so it
    /// becomes a select.
    #[must_use]
    pub fn wrapped(self) -> Self {
        Self {
            input: if self.input == Input::Checkbox { Input::Select } else { self.input },
            ..self
        }
    }

    /// A placeholder value, which a validator gets for a field that failed to parse.
    pub fn placeholder(&self) -> Option<T> {
        (self.placeholder)()
    }

    /// Reads a field that is not an `Option` or a `Vec`. Like the other readers, it returns `None` if the
    /// field then has an error.
    #[inline]
    pub fn required(&self, field: &mut Field) -> Option<T> {
        let value = self.optional(field)?;
        // A browser does not send an unchecked checkbox.
        let value = value.or_else(|| self.placeholder().filter(|_| !field.is_required()));
        if value.is_none() {
            field.add_error(FieldError::Required);
        }
        value
    }

    /// Reads an `Option`.
    #[inline]
    pub fn optional(&self, field: &mut Field) -> Option<Option<T>> {
        Self::read(field, |field| match self.source {
            Parser::File(wrap) => Ok(field.files().last().cloned().map(wrap)),
            Parser::Text(_) if field.is_blank(field.value()) => Ok(None),
            Parser::Text(parse) => parse(field.value(), field.input()).map(Some),
        })
    }

    /// Reads a `Vec`.
    pub fn many(&self, field: &mut Field) -> Option<Vec<T>> {
        Self::read(field, |field| match self.source {
            Parser::File(wrap) => Ok(field.files().iter().cloned().map(wrap).collect()),
            Parser::Text(parse) => {
                let given = field.values().filter(|value| !field.is_blank(value));
                given.map(|value| parse(value, field.input())).collect()
            }
        })
    }

    /// Reads a `Vec` of `Option`s.
    pub fn many_optional(&self, field: &mut Field) -> Option<Vec<Option<T>>> {
        Self::read(field, |field| match self.source {
            Parser::File(wrap) => Ok(field.files().iter().cloned().map(wrap).map(Some).collect()),
            Parser::Text(parse) => {
                let read = |value| {
                    (!field.is_blank(value)).then(|| parse(value, field.input())).transpose()
                };
                field.values().map(read).collect()
            }
        })
    }

    #[inline]
    fn read<V>(field: &mut Field, read: impl FnOnce(&Field) -> Result<V, FieldError>) -> Option<V> {
        if !field.errors().is_empty() {
            return None;
        }
        read(field).map_err(|error| field.add_error(error)).ok()
    }

    /// Puts a record's values into a field.
    pub fn write<'a>(&self, values: impl IntoIterator<Item: Into<Option<&'a T>>>, field: &mut Field)
    where
        T: 'a,
    {
        if matches!(self.source, Parser::Text(_)) && !field.is_password() {
            let input = field.input();
            let text = |value: Option<&T>| value.map(|value| spell(input, (self.write)(value)));
            let texts = values.into_iter().map(|value| text(value.into()).unwrap_or_default());
            field.values.extend(texts.map(Into::into));
        }
    }
}

/// Whether a browser would keep `text` in this kind of input. A browser drops an invalid number or date,
/// and removes line breaks from a single-line input.
pub(crate) fn fits(input: Input, text: &str) -> bool {
    match input {
        _ if text.is_empty() => true,
        Input::Number => numbers::is_html_number(text),
        Input::Date | Input::Time | Input::DateTime => moments::fits(input, text),
        Input::Textarea | Input::Hidden => true,
        _ => !text.contains(['\n', '\r']),
    }
}

/// Whether the input needs `step="any"`. A browser counts steps from an input's initial value, so it
/// would reject `2` after `1.5`, or 11:30 after 10:00:13.
pub(crate) fn is_off_step(input: Input, text: &str) -> bool {
    match input {
        Input::Number => text.contains(['.', 'e', 'E']),
        Input::Time | Input::DateTime => text.matches(':').count() == 2,
        _ => false,
    }
}

/// Selects the codec of `T`. The derive calls `codec` on a reference to it.
#[derive(Debug)]
pub struct Pick<T>(pub PhantomData<T>);

/// The first choice.
pub trait ByValue<T> {
    /// The type's own codec.
    fn codec(&self) -> Codec<T>;
}

/// The second choice.
pub trait ByTextWithDefault<T> {
    /// A codec of `FromStr`, `Display` and `Default`.
    fn codec(&self) -> Codec<T>;
}

/// The last choice, whose bounds the compiler reports for a type that cannot be a field.
pub trait ByText<T> {
    /// A codec of `FromStr` and `Display`.
    fn codec(&self) -> Codec<T>
    where
        T: FromStr<Err: Display> + Display,
    {
        Codec::text(Input::Text, from_str, T::to_string, || None)
    }
}

impl<T: Value> ByValue<T> for &&Pick<T> {
    #[inline]
    fn codec(&self) -> Codec<T> {
        T::codec()
    }
}

impl<T: FromStr<Err: Display> + Display + Default> ByTextWithDefault<T> for &Pick<T> {
    fn codec(&self) -> Codec<T> {
        Codec::text(Input::Text, from_str, T::to_string, || Some(T::default()))
    }
}

impl<T> ByText<T> for Pick<T> {}

fn from_str<T: FromStr<Err: Display>>(text: &str, input: Input) -> Result<T, FieldError> {
    let own_words = |error: T::Err| FieldError::from(error.to_string());
    match input {
        Input::Number => {
            let text = numbers::plain(text)?;
            let text = numbers::without_exponent(&text).map_or(text, Into::into);
            let is_a_number = numbers::is_html_number(&text);
            text.parse()
                .map_err(|it| if is_a_number { own_words(it) } else { FieldError::NotANumber })
        }
        Input::Date | Input::Time | Input::DateTime => {
            moments::parse(input, &numbers::in_ascii(text.trim()))
        }
        Input::Password | Input::Textarea => text.parse().map_err(own_words),
        _ => text.trim().parse().map_err(own_words),
    }
}
