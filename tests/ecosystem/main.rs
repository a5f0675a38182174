//! axum-mount with the crates that Axum services use, filed by crate. Plain Axum is the oracle.

mod errors;
mod extractors;
mod forms;
mod htmx;
mod login;
mod metrics;
mod sessions;
mod streaming;
mod support;
mod test_server;
mod tower_http;
mod validation;
