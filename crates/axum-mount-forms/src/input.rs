//! The kinds of input.

/// The kind of HTML input that shows a field. See [`Fields`](crate::Fields) for how to choose it, and for
/// an example.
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
    /// One checkbox.
    Checkbox,
    /// A checkbox for each option.
    Checkboxes,
    /// A radio button for each option.
    Radios,
    /// A `<select>` of the options.
    Select,
    /// A hidden input.
    Hidden,
    /// A file to choose.
    File,
    /// The fields of an inner form.
    Nested,
    /// The fields of an inner form, once for each row.
    Rows,
}
