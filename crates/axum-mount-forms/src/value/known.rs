//! The codecs of strings, numbers, booleans and files.

use std::num::{IntErrorKind, ParseIntError};

use super::{
    Codec, Parser, Value,
    numbers::{is_digits, plain, without_exponent},
};
use crate::{FieldError, Input, Upload};

impl Value for String {
    #[inline]
    fn codec() -> Codec<Self> {
        Codec::text(Input::Text, |text, _| Ok(text.into()), Self::clone, || Some(Self::new()))
    }
}

impl Value for bool {
    #[inline]
    fn codec() -> Codec<Self> {
        let parse = |text: &str, _| truth(text).ok_or(FieldError::NotAnOption);
        let options = &[("true", "Yes"), ("false", "No")];
        Codec { options, ..Codec::text(Input::Checkbox, parse, Self::to_string, || Some(false)) }
    }
}

pub(crate) fn truth(text: &str) -> Option<bool> {
    let is_among = |words: [&str; 4]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
    let is_true = is_among(["true", "on", "1", "yes"]);
    (is_true || is_among(["false", "off", "0", "no"])).then_some(is_true)
}

impl Value for Upload {
    fn codec() -> Codec<Self> {
        Codec {
            input: Input::File,
            options: &[],
            number_attributes: &[],
            source: Parser::File(|upload| upload),
            write: |upload| upload.name().into(),
            placeholder: || Some(Self::default()),
        }
    }
}

macro_rules! integers {
    ($attributes:expr => $($integer:ty),*) => {$(
        impl Value for $integer {
            #[inline]
            fn codec() -> Codec<Self> {
                let parse = |text: &str, _| {
                    let text = plain(text)?;
                    let text = &*without_exponent(&text).map_or(text, Into::into);
                    // A number input accepts `1.0` and `1.00` as integers. `1.000` is rejected, because
                    // it may mean one thousand.
                    let text = text.strip_suffix(".0").or(text.strip_suffix(".00")).unwrap_or(text);
                    text.parse().map_err(|error| not_an_integer(text, &error, Self::MIN, Self::MAX))
                };
                let codec = Codec::text(Input::Number, parse, Self::to_string, || Some(0));
                Codec { number_attributes: $attributes, ..codec }
            }
        }
    )*};
}
integers!(&[] => i8, i16, i32, i64, i128, isize);
integers!(&[("min", "0")] => u8, u16, u32, u64, u128, usize);

fn not_an_integer<T: ToString>(text: &str, error: &ParseIntError, least: T, most: T) -> FieldError {
    match error.kind() {
        IntErrorKind::PosOverflow => FieldError::TooLarge(most.to_string()),
        IntErrorKind::NegOverflow => FieldError::TooSmall(least.to_string()),
        _ if text.strip_prefix('-').is_some_and(is_digits) => {
            FieldError::TooSmall(least.to_string())
        }
        _ => FieldError::NotAWholeNumber,
    }
}

macro_rules! floats {
    ($($float:ty),*) => {$(
        impl Value for $float {
            #[inline]
            fn codec() -> Codec<Self> {
                let parse = |text: &str, _| {
                    let value = plain(text)?.parse::<Self>().ok();
                    value.filter(|value| value.is_finite()).ok_or(FieldError::NotANumber)
                };
                Codec::text(Input::Number, parse, Self::to_string, || Some(0.0))
            }
        }
    )*};
}
floats!(f32, f64);
