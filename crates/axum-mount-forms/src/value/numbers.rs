//! Numbers as people type them.

use std::borrow::Cow;

use crate::FieldError;

/// The digit zero of each writing system whose digits are accepted.
const ZEROS: &str = "０٠۰०০੦૦୦௦౦೦൦๐໐༠၀០";

/// The special spaces that a spreadsheet puts between thousands. An ordinary space is not among them,
/// because it may separate two numbers.
const GROUPING: [char; 3] = ['\u{a0}', '\u{202f}', '\u{2009}'];

/// More digits than any integer type has.
const MOST_DIGITS: usize = 40;

/// The text with ASCII in place of other digits and signs.
pub(super) fn in_ascii(text: &str) -> Cow<'_, str> {
    let ascii = |c| match c {
        '−' | '－' => '-',
        '＋' => '+',
        '．' | '٫' => '.',
        '，' | '٬' => ',',
        '：' => ':',
        _ => {
            let digit = |zero| char::from_digit(u32::from(c).checked_sub(u32::from(zero))?, 10);
            ZEROS.chars().find_map(digit).unwrap_or(c)
        }
    };
    if text.is_ascii() { text.into() } else { text.chars().map(ascii).collect() }
}

/// Normalizes a number for Rust's `parse`. A comma is an error, because `1,500` means 1.5 in some
/// countries and 1500 in others.
pub(super) fn plain(text: &str) -> Result<Cow<'_, str>, FieldError> {
    let text = in_ascii(text.trim());
    if text.contains(',') && text.contains(|c: char| c.is_ascii_digit()) {
        return Err(FieldError::CommaInNumber);
    }
    let is_grouped = || {
        let mut groups =
            text.trim_start_matches('-').split('.').next().unwrap_or_default().split(GROUPING);
        groups.next().is_some_and(|first| first.len() <= 3 && is_digits(first))
            && groups.all(|group| group.len() == 3 && is_digits(group))
            && !text.split_once('.').is_some_and(|(_, fraction)| fraction.contains(GROUPING))
    };
    Ok(if !text.is_ascii() && is_grouped() { text.replace(GROUPING, "").into() } else { text })
}

/// Expands a whole number that has an exponent, such as `1.5e3`. It uses no float, so it loses no digits.
pub(super) fn without_exponent(text: &str) -> Option<String> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).filter(|_| is_html_number(text))?;
    let (sign, mantissa) = mantissa.split_at(usize::from(mantissa.starts_with('-')));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.trim_end_matches('0');
    let zeros = exponent.parse::<usize>().ok()?.checked_sub(fraction.len())?;
    (zeros <= MOST_DIGITS).then(|| [sign, whole, fraction, &"0".repeat(zeros)].concat())
}

/// HTML's "valid floating-point number".
pub(super) fn is_html_number(text: &str) -> bool {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let digits = digits.strip_prefix('-').unwrap_or(digits);
    let is_decimal = match digits.split_once('.') {
        Some((whole, fraction)) => (whole.is_empty() || is_digits(whole)) && is_digits(fraction),
        None => is_digits(digits),
    };
    is_decimal
        && is_digits(exponent.strip_prefix(['-', '+']).unwrap_or(exponent))
        && text.parse().is_ok_and(f64::is_finite)
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
