//! The signal that the server is stopping.

use axum::{extract::FromRequestParts, http::request::Parts};
use tokio_util::sync::CancellationToken;

use crate::{base::Error, request::Context, site::RouteTable};

/// The signal to stop, which [`Tasks::stop_on`](super::Tasks::stop_on) and
/// [`Tasks::stop`](super::Tasks::stop) give. A task takes it as an argument, and a handler as an
/// extractor.
///
/// ```
/// use axum::response::sse::{Event, Sse};
/// use axum_mount::{Shutdown, prelude::*, testing::Client};
/// use futures_util::{StreamExt, stream};
///
/// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let mut app: App = App::new();
/// app.get("/events", async |shutdown: Shutdown| {
///     let events = stream::pending::<Result<Event, std::convert::Infallible>>();
///     Sse::new(events.take_until(shutdown.wait()))
/// });
/// let mut app = app.resolve()?;
///
/// // After the signal, the endless stream ends.
/// let tasks = app.start_tasks(());
/// tasks.stop().await;
/// assert_eq!(Client::new(app.into_router()).get("/events").await.text(), "");
/// # Ok(()) }
/// ```
///
/// Each built application has its own signal.
#[derive(Clone, Debug)]
pub struct Shutdown(CancellationToken);

/// The key under which the application keeps its signal. Users cannot name it.
struct Shared(Shutdown);

impl Shutdown {
    pub(super) fn of(table: &RouteTable) -> Self {
        table.root_scope().cached(|| Shared(Self(CancellationToken::new()))).0.clone()
    }

    pub(super) fn request(&self) {
        self.0.cancel();
    }

    /// A future that is ready once the signal has been given.
    pub fn wait(&self) -> impl Future<Output = ()> + Send + use<> {
        self.0.clone().cancelled_owned()
    }

    /// Whether the signal has been given.
    pub fn is_requested(&self) -> bool {
        self.0.is_cancelled()
    }
}

impl<S: Sync> FromRequestParts<S> for Shutdown {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Error> {
        Ok(Self::of(&Context::of(parts)?.routing().instance.table))
    }
}
