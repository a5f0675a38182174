//! Typed forms: one struct says what a form holds, how it is read, and how it is shown.
//!
//! Start at [`Form`]. [`Fields`](trait@Fields) lists the types and the attributes, and
//! [`View::form_tag`](crate::View::form_tag) is the first of the helpers that render one.

pub use axum_mount_forms::{Field, FieldError, Fields, Form, Input, Nested, Rows, Upload, Wording};
pub use axum_mount_macros::{Choice, Fields};
pub use axum_mount_partials::{Attributes, FieldRow};
