//! axum-mount through its public API, filed by behaviour.

mod support;
mod views;
