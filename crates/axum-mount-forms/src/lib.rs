//! Typed forms for `axum-mount`: reading what a browser sends, and keeping it with its errors. Depend on
//! `axum-mount`, which re-exports this crate and has the methods of `View` that render a form.

mod error;
mod field;
mod fields;
mod form;
mod input;
mod nested;
mod read;
mod report;
mod upload;
mod value;
mod wording;

pub use error::FieldError;
pub use field::Field;
pub use fields::Fields;
pub use form::Form;
pub use input::Input;
pub use nested::{Nested, Rows};
pub use upload::Upload;
pub use wording::Wording;

/// Items for the code that the derives generate, and for rendering forms. They are not public API, and
/// may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::{
        Field, FieldError, Fields, Form, Input, Nested, Rows,
        fields::{FieldSpec, FormSpec, Shape},
        nested::{AnyForm, NestedSpec},
        read::{ADD_ROW, REMOVE_ROW},
        report::report,
        value::{Codec, Pick, Value},
    };

    /// The traits that choose a type's codec.
    pub mod pick {
        pub use crate::value::{ByText as _, ByTextWithDefault as _, ByValue as _};
    }
}
