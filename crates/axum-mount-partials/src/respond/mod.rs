//! From a page, a partial or a list of updates to a response or a string.

mod frame;
pub(crate) mod layout;
pub(crate) mod page;
pub(crate) mod pending;
pub(crate) mod renderer;
pub(crate) mod updates;

pub use self::{layout::Layout, page::Page, renderer::Renderer};
