//! What people who come from Sinatra, Rack, Grape and ActionView expect, and where we differ.
//!
//! A comment that starts with "Ruby" marks a deliberate difference. Mistakes that Ruby raises while
//! rendering, and that do not compile here, are held by `compile_errors.rs`.

mod config;
mod controllers;
mod extensions;
mod grape;
mod layouts;
mod method_override;
mod mounts;
mod namespaces;
mod negotiation;
mod partials;
mod recipes;
mod slots;
mod static_files;
mod tables;

use std::{error::Error as StdError, fmt};

use axum_mount::{prelude::*, testing::Client};

use crate::support::{Log, answer, serve};

/// An application that is `controller` and nothing more.
#[track_caller]
fn serve_controller(controller: &BaseController) -> Client {
    serve(|app| _ = app.controller(controller))
}

/// Sends `GET` for each path, and compares the answer and what was logged.
async fn assert_runs(client: &Client, log: &Log, expected: &[(&str, &str, &str)]) {
    for &(path, reply, lines) in expected {
        assert_eq!((&*answer(client.get(path)).await, &*log.take()), (reply, lines), "GET {path}");
    }
}

#[derive(Debug)]
struct AppError;

impl fmt::Display for AppError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("private detail")
    }
}

impl StdError for AppError {}

/// A source stands in for Ruby's superclass.
#[derive(Debug)]
struct MissingError;

impl fmt::Display for MissingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("missing")
    }
}

impl StdError for MissingError {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        Some(&AppError)
    }
}

async fn app_error() -> Error {
    AppError.into()
}

async fn missing_error() -> Error {
    MissingError.into()
}
