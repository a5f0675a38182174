//! The errors that a field can have.

use std::{borrow::Cow, error::Error as StdError, fmt};

/// An error in a field. It prints as an English sentence, which a [`Wording`](crate::Wording) can
/// replace. A string converts into [`FieldError::Other`].
///
/// ```
/// use axum_mount::forms::FieldError;
///
/// assert_eq!(FieldError::Required.to_string(), "This is required.");
/// assert_eq!(FieldError::from("That name is taken."), FieldError::Other("That name is taken.".into()));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldError {
    /// The value is missing or blank.
    Required,
    /// The value is not a finite number.
    NotANumber,
    /// The value is not a whole number.
    NotAWholeNumber,
    /// A number has a comma, which could mark either decimals or thousands.
    CommaInNumber,
    /// A number is below the minimum of its type. The variant holds the minimum.
    TooSmall(String),
    /// A number is above the maximum of its type. The variant holds the maximum.
    TooLarge(String),
    /// The value is not a date.
    NotADate,
    /// The value is not a time of day.
    NotATime,
    /// The value is not a date with a time.
    NotADateAndTime,
    /// The value is not one of the options.
    NotAnOption,
    /// The value is not valid UTF-8.
    NotUtf8,
    /// Text came in place of a file, as from a `<form>` that lacks its `enctype`.
    NotAFile,
    /// The field's files have more than this many bytes.
    FileTooLarge(usize),
    /// The file was valid, but must be chosen again: a browser empties a file input when the form is
    /// shown again.
    ChooseFileAgain,
    /// An optional password was valid, but must be entered again: a password is never sent back to the
    /// browser.
    EnterPasswordAgain,
    /// The field was not read, because an earlier file was so large that reading stopped.
    NotReceived,
    /// A message from a validator, a `FromStr` implementation, the handler or a `Wording`.
    Other(Cow<'static, str>),
}

impl FieldError {
    /// The translation key, and the value of the argument `$limit`. The text of `Other` is used as its
    /// key.
    pub(crate) fn message(&self) -> (&str, String) {
        let key = match self {
            Self::TooSmall(least) => return ("form-too-small", least.clone()),
            Self::TooLarge(most) => return ("form-too-large", most.clone()),
            Self::FileTooLarge(limit) => return ("form-file-too-large", in_units(*limit)),
            Self::Required => "form-required",
            Self::NotANumber => "form-not-a-number",
            Self::NotAWholeNumber => "form-not-a-whole-number",
            Self::CommaInNumber => "form-comma-in-number",
            Self::NotADate => "form-not-a-date",
            Self::NotATime => "form-not-a-time",
            Self::NotADateAndTime => "form-not-a-date-and-time",
            Self::NotAnOption => "form-not-an-option",
            Self::NotUtf8 => "form-not-utf8",
            Self::NotAFile => "form-not-a-file",
            Self::ChooseFileAgain => "form-choose-file-again",
            Self::EnterPasswordAgain => "form-enter-password-again",
            Self::NotReceived => "form-not-received",
            Self::Other(words) => words,
        };
        (key, String::new())
    }
}

fn in_units(bytes: usize) -> String {
    let units = [(1 << 20, "MiB"), (1_000_000, "MB"), (1 << 10, "KiB"), (1000, "kB")];
    let unit = units.into_iter().find(|&(size, _)| bytes.is_multiple_of(size));
    let (size, unit) = unit.unwrap_or((1, "bytes"));
    format!("{} {unit}", bytes / size)
}

impl fmt::Display for FieldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Required => "This is required.",
            Self::NotANumber => "Enter a number.",
            Self::NotAWholeNumber => "Enter a whole number.",
            Self::CommaInNumber => "Write the number without a comma. Any decimals follow a point.",
            Self::TooSmall(least) => return write!(f, "Enter {least} or more."),
            Self::TooLarge(most) => return write!(f, "Enter {most} or less."),
            Self::NotADate => "Enter a date, such as 2030-12-31.",
            Self::NotATime => "Enter a time, such as 14:30.",
            Self::NotADateAndTime => "Enter a date and a time, such as 2030-12-31 14:30.",
            Self::NotAnOption => "Choose one of the options.",
            Self::NotUtf8 => "This was sent in a character set other than UTF-8.",
            Self::NotAFile => "No file arrived, as the form was not sent as multipart/form-data.",
            Self::FileTooLarge(limit) => return write!(f, "Send at most {}.", in_units(*limit)),
            Self::ChooseFileAgain => "Choose the file again.",
            Self::EnterPasswordAgain => "Enter the password again.",
            Self::NotReceived => "This did not arrive, as a file was too large.",
            Self::Other(words) => words,
        })
    }
}

impl StdError for FieldError {}

impl From<&'static str> for FieldError {
    fn from(words: &'static str) -> Self {
        Self::Other(words.into())
    }
}

impl From<String> for FieldError {
    fn from(words: String) -> Self {
        Self::Other(words.into())
    }
}
