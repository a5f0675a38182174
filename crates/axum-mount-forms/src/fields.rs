//! What the derive says of a struct.

use crate::{Field, Form, Input, nested::NestedSpec};

/// A struct that says what a form holds. Derive it, and extract a [`Form`] of it.
///
/// | A field's type | Blank means | Shown as |
/// |---|---|---|
/// | `String`, a number, or any type with `FromStr` and `Display` | an error | an input |
/// | such a type that is named `Date`, `Time` or `DateTime`, or chrono's naive ones | an error | that input |
/// | `bool` | `false` | a checkbox |
/// | an enum that derives `Choice` | an error | a select |
/// | [`Upload`](crate::Upload) | an error | a file input |
/// | `Option<T>` | `None` | as `T` is |
/// | `Vec<T>` | empty | as `T` is, taking several |
/// | `Vec<Option<T>>` | a `None` in its place | an input for each value |
///
/// | `#[field(..)]` | Meaning |
/// |---|---|
/// | `label = ".."`, `hint = ".."` | Its label, which is otherwise made from its name, and a line of help. |
/// | `name = ".."` | The name that it is sent under. |
/// | `text`, `textarea`, `email`, `password`, `radios`, `hidden`, .. | Its [`Input`], in lower case. |
/// | `default` | Blank means the type's `Default`. |
/// | `check = f` | `f(&value)` returns `Ok(())`, or an `Err` with words for the field. Of an `Option` it gets what is inside. |
/// | `message = ".."` | Words in place of garde's. |
/// | `limit = 5 << 20` | The most bytes that its files may have together. It is 2 MiB unless given. |
/// | `nested` | Its type derives `Fields` too, or is an `Option` or a `Vec` of such a type. See [`Rows`](crate::Rows). |
/// | `skip` | It is no part of the form, and gets its type's `Default`. |
///
/// | `#[form(..)]` | Meaning |
/// |---|---|
/// | `garde` | The struct derives garde's `Validate` too, whose errors go to their fields. |
/// | `check = f` | `f(&value, &mut form)` adds errors that involve several fields, once all of them could be read. |
#[diagnostic::on_unimplemented(message = "`{Self}` is not a form", note = "derive `Fields` for it")]
pub trait Fields: Sized + Send + 'static {
    /// A struct with a [`Field`] in place of each of ours.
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

    /// The value, and whether every field could be read. One that could not has a stand-in, or else
    /// there is no value. All errors go to the form.
    #[doc(hidden)]
    fn __read(form: &mut Form<Self>) -> Option<(Self, bool)>;

    #[doc(hidden)]
    fn __write(&self, named: &mut Self::__Named);
}

/// The fields of a struct, in order.
pub type FormSpec = [FieldSpec];

/// What is known of a field before any request.
#[derive(Debug)]
#[expect(missing_docs, reason = "each is described at the `Field` method that gives it")]
pub struct FieldSpec {
    pub form_id: &'static str,
    /// Its name in the struct, by which garde knows it.
    pub member: &'static str,
    pub name: &'static str,
    pub label: &'static str,
    pub hint: Option<&'static str>,
    pub message: Option<&'static str>,
    pub shape: Shape,
    /// The input that the struct asks for, if it asks.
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
