//! Relocation for `axum-mount`: a mounted router or service that believes it lives at `/` works
//! under its prefix. Depend on `axum-mount`, whose feature `relocate` re-exports all of it.
//!
//! `layer` takes a request in and its response out. `headers`, `html`, `css` and `json` each find the URLs
//! in one kind of text, `prefix` decides which of them move, and `edits` makes the change.

mod body;
mod charset;
mod css;
mod edits;
mod headers;
mod hosts;
mod html;
mod json;
mod layer;
mod prefix;
mod relocation;
mod script;

pub use relocation::{Relocate, Relocation};
