//! Answering htmx and Turbo, which put a response into the page that is already there.

mod dialect;
mod frame;
mod helpers;
mod updates;

pub use self::updates::Updates;
pub(crate) use self::{dialect::Dialect, frame::document_for_frame};
