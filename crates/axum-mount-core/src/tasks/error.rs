//! The failure of a background task.

use std::fmt;

use crate::{
    base::{Error, Place},
    site::table::Scope,
};

/// A background task has returned an error, or has panicked.
///
/// ```
/// use axum_mount::{Contribute, prelude::*};
///
/// # #[tokio::main] async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// fn mailer(app: &mut App) {
///     app.task("send", async || Err::<(), _>(Error::other("no connection")));
/// }
///
/// let mut app = App::new();
/// app.mount("/mail", mailer);
/// let mut tasks = app.resolve()?.start_tasks(());
///
/// let failure = tasks.next_failure().await;
/// assert_eq!((failure.mount(), failure.task()), ("mail", "send"));
/// assert_eq!(failure.error().cause().unwrap().to_string(), "no connection");
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
pub struct TaskError(Box<Failure>);

#[derive(Clone, Debug)]
struct Failure {
    task: String,
    mount: String,
    who: String,
    error: Error,
}

impl TaskError {
    pub(super) fn maker(
        task: &str,
        scope: Scope<'_>,
        place: &Place,
    ) -> impl FnOnce(Error) -> Self + use<> {
        let mount = scope.mount().ancestors().find_map(Scope::name).unwrap_or_default();
        let (task, who) = (task.to_owned(), place.who());
        move |error| Self(Box::new(Failure { task, mount, who, error }))
    }

    /// The name of the task.
    pub fn task(&self) -> &str {
        &self.0.task
    }

    /// The full name of the task's mount, as links use it. It is empty at the root.
    pub fn mount(&self) -> &str {
        &self.0.mount
    }

    /// What the task returned. For a panic, [`Error::panic_message`] has the message.
    pub fn error(&self) -> &Error {
        &self.0.error
    }
}

impl fmt::Display for TaskError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Failure { task, mount, who, error } = &*self.0;
        let dot = if mount.is_empty() { "" } else { "." };
        write!(f, "the task `{mount}{dot}{task}` of {who}, failed: ")?;
        match error.cause() {
            Some(cause) => write!(f, "{cause}"),
            None => write!(f, "{error}"),
        }
    }
}

impl std::error::Error for TaskError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.error.cause()?.source()
    }
}
