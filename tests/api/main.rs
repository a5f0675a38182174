//! axum-mount through its public API, filed by behaviour.

mod add_ons;
mod assets;
mod auto_traits;
mod browser;
mod compile_errors;
mod controller;
mod crawling;
mod development;
mod forms;
mod mounting;
mod openapi;
mod relocating;
mod ruby;
mod serving;
mod settings;
mod support;
mod template_checks;
mod translations;
mod tutorial;
mod urls;
mod views;
