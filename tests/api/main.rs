//! axum-mount through its public API, filed by behaviour.

mod browser;
mod compile_errors;
mod controller;
mod mounting;
mod ruby;
mod support;
mod urls;
mod views;
