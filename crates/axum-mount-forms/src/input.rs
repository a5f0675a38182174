//! The kinds of input.

/// How a field is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// A line of text.
    Text,
    /// Many lines.
    Textarea,
    /// An email address.
    Email,
    /// A password, which is never sent back.
    Password,
    /// A search term.
    Search,
    /// A telephone number.
    Tel,
    /// A URL.
    Url,
    /// A number.
    Number,
    /// A date.
    Date,
    /// A time of day.
    Time,
    /// A date and a time, with no zone.
    DateTime,
    /// One box to tick.
    Checkbox,
    /// A box to tick for each option.
    Checkboxes,
    /// A radio button for each option.
    Radios,
    /// A menu of the options.
    Select,
    /// Not shown.
    Hidden,
    /// A file to choose.
    File,
    /// The fields of an inner form.
    Nested,
    /// The fields of an inner form, once for each row.
    Rows,
}
