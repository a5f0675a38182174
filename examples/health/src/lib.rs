//! A health route that runs the checks which other modules contribute.

use std::{fmt, pin::Pin};

use axum::extract::{FromRef, State};
use axum_mount::{RouteTable, prelude::*};

/// Serves `/health`, which answers `ok` if every [`HealthCheck`] of the application passes.
#[derive(Clone, Copy, Debug)]
pub struct Health;

/// A note that a module leaves on its scope. `S` is the application's state.
pub struct HealthCheck<S>(Box<dyn Fn(&S) -> Outcome + Send + Sync>);

type Outcome = Pin<Box<dyn Future<Output = Result<(), Error>> + Send>>;

impl<S> HealthCheck<S> {
    /// A check of one part of the state.
    pub fn new<T, F>(check: fn(T) -> F) -> Self
    where
        T: FromRef<S> + 'static,
        F: Future<Output = Result<(), Error>> + Send + 'static,
    {
        Self(Box::new(move |state| Box::pin(check(T::from_ref(state)))))
    }
}

impl<S> fmt::Debug for HealthCheck<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HealthCheck").finish_non_exhaustive()
    }
}

impl<S: Clone + Send + Sync + 'static> Extension<S> for Health {
    fn register(self, app: &mut App<S>) {
        app.get("/health", run_checks::<S>).name("health");
    }
}

async fn run_checks<S: 'static>(
    table: RouteTable,
    State(state): State<S>,
) -> Result<&'static str, Error> {
    for check in table.notes::<HealthCheck<S>>() {
        check.value.0(&state).await.map_err(|error| {
            let cause = error.cause().map_or(error.to_string(), ToString::to_string);
            Error::other(format!("{}, is not healthy: {cause}", check.place().who()))
        })?;
    }
    Ok("ok")
}
