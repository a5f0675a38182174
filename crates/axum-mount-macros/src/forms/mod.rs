//! The derives of typed forms.

mod choice;
mod fields;
mod options;

pub(crate) use choice::choice;
pub(crate) use fields::fields;
use heck::ToSnakeCase;
use syn::{Ident, ext::IdentExt};

/// `first_name` and `FirstName` are both "First name".
fn label_of(name: &Ident) -> String {
    let words = name.unraw().to_string().to_snake_case().replace('_', " ");
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
