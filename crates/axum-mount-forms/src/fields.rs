//! What the derive says of a struct.

use std::fmt;

use crate::{Field, FieldError, Form, Input};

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
    fn __each_mut(named: &mut Self::__Named) -> impl AsMut<[&mut Field]> + Send;

    /// The value, if every field could be read. All errors go to the form.
    #[doc(hidden)]
    fn __read(form: &mut Form<Self>) -> Option<Self>;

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

/// A rule on a list's items fails once for each, and nobody reads thousands.
const MOST_ERRORS: usize = 10;

/// Gives each of a validator's errors to the field that its path starts with. A field that has an
/// error already gets none, as the validator may have seen only a stand-in for it.
pub fn report<T: Fields>(
    form: &mut Form<T>,
    errors: impl Iterator<Item = (impl fmt::Display, impl fmt::Display)>,
) {
    let had_errors = Vec::from_iter(form.fields().map(|field| !field.errors().is_empty()));
    for (path, words) in errors {
        let path = path.to_string();
        let member = path.trim_start_matches("r#").split(['.', '[']).next();
        match T::__spec().iter().position(|spec| Some(spec.member) == member) {
            Some(index) if had_errors[index] => {}
            Some(index) => {
                let mut fields = T::__each_mut(form);
                let field = &mut *fields.as_mut()[index];
                let error: FieldError =
                    field.spec.message.map_or_else(|| words.to_string().into(), Into::into);
                if field.errors().len() < MOST_ERRORS && !field.errors().contains(&error) {
                    field.add_error(error);
                }
            }
            None if path.is_empty() => form.add_error(words.to_string()),
            // Nobody could mend a field that is skipped.
            None => {}
        }
    }
}
