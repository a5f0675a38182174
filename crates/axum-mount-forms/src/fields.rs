//! The `Fields` trait, and the description of a struct that its derive generates.

use crate::{Field, Form, Input, nested::NestedSpec};

/// A struct that describes a form. Derive this trait, and extract a [`Form`] of the struct.
///
/// ```
/// use axum_mount::forms::{Fields, Form, Input};
///
/// #[derive(Fields)]
/// struct Review {
///     #[field(textarea, label = "Your review")]
///     text: String,
///     stars: Option<u8>,
/// }
///
/// let form = Form::<Review>::new();
/// assert_eq!((form.text.label(), form.text.input()), ("Your review", Input::Textarea));
/// assert!(!form.stars.is_required());
/// ```
///
/// | A field's type | Blank means | Shown as |
/// |---|---|---|
/// | `String`, a number, or any type with `FromStr` and `Display` | an error | an input |
/// | such a type named `Date`, `Time` or `DateTime`, or a naive chrono type | an error | a matching input |
/// | `bool` | `false` | a checkbox |
/// | an enum that derives `Choice` | an error | a select |
/// | [`Upload`](crate::Upload) | an error | a file input |
/// | `Option<T>` | `None` | the input of `T` |
/// | `Vec<T>` | an empty `Vec` | the input of `T`, for several values |
/// | `Vec<Option<T>>` | a `None` at that position | an input for each value |
///
/// | `#[field(..)]` | Meaning |
/// |---|---|
/// | `label = ".."`, `hint = ".."` | The label (by default made from the field's name), and a line of help. |
/// | `name = ".."` | The name under which the browser sends the field. |
/// | `text`, `textarea`, `email`, `password`, `radios`, `hidden`, .. | The [`Input`], in lower case. |
/// | `default` | A blank value becomes the type's `Default`. |
/// | `check = f` | `f(&value)` returns `Ok(())` or an error message. An `Option` passes its inner value. |
/// | `message = ".."` | An error message to use in place of garde's. |
/// | `limit = 5 << 20` | The maximum total size of the field's files, in bytes. The default is 2 MiB. |
/// | `nested` | An inner form: a `Fields` type, or an `Option` or `Vec` of one. See [`Rows`](crate::Rows). |
/// | `skip` | The field is not part of the form, and gets its type's `Default`. |
///
/// | `#[form(..)]` | Meaning |
/// |---|---|
/// | `garde` | The struct also derives garde's `Validate`. Each of garde's errors is added to its field. |
/// | `check = f` | `f(&value, &mut form)` checks several fields together, if all fields parsed. |
#[diagnostic::on_unimplemented(message = "`{Self}` is not a form", note = "derive `Fields` for it")]
pub trait Fields: Sized + Send + 'static {
    /// A generated struct with a [`Field`] for each field of `Self`.
    #[doc(hidden)]
    type __Named: Clone + Send + Sync;

    #[doc(hidden)]
    fn __spec() -> &'static FormSpec;

    #[doc(hidden)]
    fn __named(field: impl Fn(usize) -> Field) -> Self::__Named;

    #[doc(hidden)]
    fn __each(named: &Self::__Named) -> impl Iterator<Item = &Field>;

    #[doc(hidden)]
    fn __each_mut(
        named: &mut Self::__Named,
    ) -> impl AsMut<[&mut Field]> + IntoIterator<Item = &mut Field> + Send;

    /// Parses the form, and adds all errors to it. Returns the value, and whether every field parsed. A
    /// field that failed to parse gets a placeholder value. If its type has no placeholder, the result is
    /// `None`.
    #[doc(hidden)]
    fn __read(form: &mut Form<Self>) -> Option<(Self, bool)>;

    #[doc(hidden)]
    fn __write(&self, named: &mut Self::__Named);
}

/// The fields of a struct, in order.
pub type FormSpec = [FieldSpec];

/// The static description of a field, which is the same for every request.
#[derive(Debug)]
#[expect(missing_docs, reason = "each is described at the `Field` method that gives it")]
pub struct FieldSpec {
    pub form_id: &'static str,
    /// The field's name in the struct. garde reports errors under this name.
    pub member: &'static str,
    pub name: &'static str,
    pub label: &'static str,
    pub hint: Option<&'static str>,
    pub message: Option<&'static str>,
    pub shape: Shape,
    /// The input that `#[field(..)]` names, if it names one.
    pub input: Option<Input>,
    pub natural_input: Input,
    pub options: &'static [(&'static str, &'static str)],
    pub number_attributes: &'static [(&'static str, &'static str)],
    pub limit: usize,
    /// Whether a blank value in a list keeps its place.
    pub keeps_blanks: bool,
    pub nested: Option<NestedSpec>,
}

/// How many values a field takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// One.
    Required,
    /// One or none.
    Optional,
    /// Any number.
    Many,
}
