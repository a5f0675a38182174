//! Dates and times, in the formats of HTML inputs.
//!
//! The field's own type parses the text, so any date library works. The format is checked first, because
//! some libraries would read `12-01-02` as a day in the year 12. Seconds are always added, because an
//! input omits them and some libraries require them.

use std::str::FromStr;

use super::numbers::is_digits;
use crate::{FieldError, Input};

pub(super) fn parse<T: FromStr>(input: Input, text: &str) -> Result<T, FieldError> {
    let text = &*padded(text);
    let (whole, error) = match input {
        Input::Date => (date(text).map(|_| text.into()), FieldError::NotADate),
        Input::Time => (with_seconds(text), FieldError::NotATime),
        _ => {
            let halves = text.split_once(['T', ' ']).filter(|(day, _)| date(day).is_some());
            let whole =
                halves.and_then(|(day, time)| Some(format!("{day}T{}", with_seconds(time)?)));
            (whole, FieldError::NotADateAndTime)
        }
    };
    whole.and_then(|whole| whole.parse().ok()).ok_or(error)
}

/// Pads `2030-1-5 9:30` to `2030-01-05 09:30`. Minutes are not padded: `9:3` could mean 9:03 or 9:30.
fn padded(text: &str) -> String {
    let mut whole = String::new();
    for piece in text.split_inclusive(['-', ':', 'T', ' ']) {
        let is_short = piece.trim_end_matches(['-', ':', 'T', ' ']).len() == 1;
        whole.extend([if is_short && !whole.contains(':') { "0" } else { "" }, piece]);
    }
    whole
}

/// Converts a value's `Display` text to the format of the input. Zero seconds are removed, so that the
/// browser does not ask for seconds. Digits after the milliseconds are removed, because an input cannot
/// hold them.
pub(crate) fn spell(input: Input, mut text: String) -> String {
    if input == Input::DateTime {
        text = text.replacen(' ', "T", 1);
    }
    if let (Input::Time | Input::DateTime, Some((whole, fraction))) = (input, text.split_once('.'))
        && is_digits(fraction)
    {
        text.truncate(whole.len() + 1 + fraction.len().min(3));
    }
    let has_seconds = text.matches(':').count() == 2;
    if matches!(input, Input::Time | Input::DateTime) && has_seconds && text.ends_with(":00") {
        text.truncate(text.len() - ":00".len());
    }
    text
}

pub(super) fn fits(input: Input, text: &str) -> bool {
    let is_day = |text| date(text).is_some_and(exists);
    let is_time = |text| {
        time(text).is_some_and(|([hour, minute, second], fraction)| {
            hour < 24 && minute < 60 && second < 60 && fraction <= 3
        })
    };
    match input {
        Input::Date => is_day(text),
        Input::Time => is_time(text),
        _ => text.split_once(['T', ' ']).is_some_and(|(day, time)| is_day(day) && is_time(time)),
    }
}

fn exists([year, month, day]: [u32; 3]) -> bool {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    let days = match month {
        2 => 28 + u32::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    year > 0 && (1..=12).contains(&month) && (1..=days).contains(&day)
}

fn date(text: &str) -> Option<[u32; 3]> {
    let mut pieces = text.splitn(3, '-');
    let mut next = |length| digits(pieces.next()?, length);
    Some([next(4)?, next(2)?, next(2)?])
}

/// The hour, minute and second, and how many digits follow the point.
fn time(text: &str) -> Option<([u32; 3], usize)> {
    let (whole, fraction) = match text.split_once('.') {
        Some((whole, fraction)) if whole.len() == 8 && is_digits(fraction) => {
            (whole, fraction.len())
        }
        Some(_) => return None,
        None => (text, 0),
    };
    let mut pieces = whole.splitn(3, ':');
    let (hour, minute) = (digits(pieces.next()?, 2)?, digits(pieces.next()?, 2)?);
    Some(([hour, minute, digits(pieces.next().unwrap_or("00"), 2)?], fraction))
}

fn with_seconds(text: &str) -> Option<String> {
    time(text).map(|_| if text.len() == 5 { format!("{text}:00") } else { text.into() })
}

fn digits(text: &str, length: usize) -> Option<u32> {
    text.parse().ok().filter(|_| text.len() == length && is_digits(text))
}
