//! Relocation for `axum-mount`: makes a mounted router or service that was written for `/` work under a
//! prefix. Depend on `axum-mount`, whose feature `relocate` re-exports all of it.
//!
//! `layer` handles each request and response. `headers`, `html`, `css` and `json` each find the URLs in
//! one kind of text. `prefix` decides which URLs get the prefix, and `edits` makes the changes.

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
