//! Settings from files and variables.

mod environments;
mod properties;
mod scale;
mod sections;
mod variables;

use std::sync::{Arc, Mutex};

use axum_mount::{Config, Environment, prelude::*};
use serde::de::DeserializeOwned;

fn file(text: &str) -> Config {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("app.toml");
    std::fs::write(&path, text).unwrap();
    Config::new().file(path)
}

fn variables(variables: &[(&str, &str)]) -> Config {
    over("", variables)
}

fn over(text: &str, variables: &[(&str, &str)]) -> Config {
    file(text).variables("APP", variables.iter().copied())
}

/// The root's `T` in production with the warnings, or else the report.
fn load<T>(config: &Config) -> Result<(T, String), String>
where
    T: DeserializeOwned + Clone + Send + Sync + 'static,
{
    let (mut app, seen) = (App::<()>::new(), Arc::new(Mutex::new(None)));
    let slot = seen.clone();
    app.set(Environment::Production).load_settings::<T>(config);
    app.with_setting(move |_, value: &T| *slot.lock().unwrap() = Some(value.clone()));
    let warnings = warnings(app)?;
    Ok((seen.lock().unwrap().take().unwrap(), warnings))
}

fn warnings(app: App) -> Result<String, String> {
    let app = app.resolve().map_err(|error| error.to_string())?;
    Ok(app.warnings().iter().map(|warning| format!("{warning}\n")).collect())
}

/// The `T` of a configuration that draws no warning.
#[track_caller]
fn clean<T: DeserializeOwned + Clone + Send + Sync + 'static>(config: &Config) -> T {
    let (value, warnings) = load(config).unwrap_or_else(|report| panic!("{report}"));
    assert_eq!(warnings, "");
    value
}
