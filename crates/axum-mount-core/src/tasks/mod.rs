//! Background tasks, which start and stop with the server.

mod error;
mod shutdown;

use std::{future::pending, panic::AssertUnwindSafe};

use futures_util::{FutureExt, StreamExt, future::BoxFuture, stream::FuturesUnordered};
use tokio::task::JoinHandle;

pub use self::{error::TaskError, shutdown::Shutdown};
use crate::{
    base::{Error, Problem},
    declare::{functions::State, item::Item},
    site::RouteTable,
    urls::Urls,
};

/// The note that declares a task.
struct Task {
    name: String,
    start: Box<Start>,
}

type Start = dyn Fn(Urls, &State, Shutdown) -> BoxFuture<'static, Result<(), Error>> + Send + Sync;

impl Item {
    /// `start` must not call the user's code before its future is polled.
    #[doc(hidden)]
    pub fn task<F>(name: &str, start: F) -> Self
    where
        F: Fn(Urls, &State, Shutdown) -> BoxFuture<'static, Result<(), Error>>,
        F: Send + Sync + 'static,
    {
        Self::note(Task { name: name.into(), start: Box::new(start) })
    }
}

pub(crate) fn never_started(table: &RouteTable) -> impl Iterator<Item = Problem> {
    table.notes::<Task>().map(|task| {
        Problem::advice(format!("the task `{}` will never run", task.value.name))
            .at(task.place())
            .with_help("call `resolve` and then `start_tasks`, before you take the router")
    })
}

/// The running background tasks of an application.
///
/// ```
/// use axum_mount::{Contribute, Shutdown, prelude::*};
///
/// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let mut app: App = App::new();
/// app.task("send mail", async |shutdown: Shutdown| shutdown.wait().await);
/// let mut app = app.resolve()?;
///
/// let tasks = app.start_tasks(());
/// let signal = async {}; // in a real server, `tokio::signal::ctrl_c()`
/// let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await?;
/// axum::serve(listener, app.into_router()).with_graceful_shutdown(tasks.stop_on(signal)).await?;
///
/// let failures = tasks.stop().await;
/// assert!(failures.is_empty());
/// # Ok(()) }
/// ```
///
/// A task that fails or panics is logged at once, and is not started again. Dropping this value
/// leaves the tasks running.
#[derive(Debug)]
#[must_use = "call `stop` when the server stops"]
pub struct Tasks {
    running: FuturesUnordered<JoinHandle<Result<(), TaskError>>>,
    shutdown: Shutdown,
}

impl Tasks {
    /// With no `state`, nothing is started.
    pub(crate) fn start<S: Send + Sync + 'static>(table: &RouteTable, state: Option<&S>) -> Self {
        let shutdown = Shutdown::of(table);
        let running = table.notes::<Task>().filter_map(|task| {
            let hosts: &State = state?;
            let own = table.site().viewpoints[task.viewpoint()].state.as_deref();
            let future =
                (task.value.start)(task.scope.urls(), own.unwrap_or(hosts), shutdown.clone());
            let failure = TaskError::maker(&task.value.name, task.scope, &task.place());
            Some(tokio::spawn(async move {
                let outcome = AssertUnwindSafe(future).catch_unwind().await;
                let outcome = outcome.unwrap_or_else(|panic| Err(Error::from_panic(&*panic)));
                outcome.map_err(failure).inspect_err(|failure| tracing::error!("{failure}"))
            }))
        });
        Self { running: running.collect(), shutdown }
    }

    /// A future for `with_graceful_shutdown`. It waits for `signal`, and then tells the tasks and
    /// the handlers that hold a [`Shutdown`] to stop. So an open event stream cannot delay the exit.
    pub fn stop_on<F: Future>(&self, signal: F) -> impl Future<Output = ()> + use<F> {
        let shutdown = self.shutdown.clone();
        signal.map(move |_| shutdown.request())
    }

    /// Waits until a task fails, so that the host can react at once. If no task fails, this never
    /// returns. It can be used in `select!`.
    pub async fn next_failure(&mut self) -> TaskError {
        match self.next_failure_if_any().await {
            Some(failure) => failure,
            None => pending().await,
        }
    }

    /// Tells the tasks to stop, and waits until all have ended. It returns the failures that
    /// [`next_failure`](Self::next_failure) has not returned.
    ///
    /// A task that ignores its [`Shutdown`] keeps this waiting. Use `tokio::time::timeout` to limit that.
    pub async fn stop(mut self) -> Vec<TaskError> {
        self.shutdown.request();
        let mut failures = Vec::new();
        while let Some(failure) = self.next_failure_if_any().await {
            failures.push(failure);
        }
        failures
    }

    async fn next_failure_if_any(&mut self) -> Option<TaskError> {
        loop {
            // Panics are caught inside, so joining fails only if the runtime is shutting down.
            if let Ok(Err(failure)) = self.running.next().await? {
                return Some(failure);
            }
        }
    }
}
