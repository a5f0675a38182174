//! Making warnings into errors.

use super::{
    App, Declare,
    item::Item,
    values::{Precedence, Rule},
};

/// Marks a scope in which a warning fails the build.
pub(crate) struct DenyWarnings;

/// Marks a scope in which advice fails the build.
pub(crate) struct DenyAdvice;

impl<S: Clone + Send + Sync + 'static> App<S> {
    /// Makes the [warnings](crate::Resolved::warnings) about this scope, and all below it, errors
    /// of [`build`](Self::build).
    ///
    /// Examples of warnings are a misspelt route name, asset or slot in a template, and a
    /// configuration key or variable that no settings type reads. Without this call, each warning
    /// is logged through `tracing`, and the application builds.
    ///
    /// Warnings that are only advice stay warnings. See [`deny_advice`](Self::deny_advice).
    ///
    /// ```
    /// use axum_mount::{Contribute, Problem, prelude::*};
    ///
    /// let mut app: App = App::new();
    /// app.check(|_| vec![Problem::warning("the site has no home page")]);
    /// assert!(app.clone().build().is_ok());
    ///
    /// app.deny_warnings();
    /// assert!(app.build().is_err());
    /// ```
    #[track_caller]
    pub fn deny_warnings(&mut self) -> &mut Self {
        self.declare(Item::Rule(Rule::constant(Precedence::Set, DenyWarnings)))
    }

    /// Like [`deny_warnings`](Self::deny_warnings), and makes advice an error too.
    ///
    /// Advice is a warning about something that works, or may be intended. A later release can add
    /// new advice, so an application that makes this call may stop building when you upgrade.
    ///
    /// ```
    /// use axum_mount::prelude::*;
    ///
    /// let mut app: App = App::new();
    /// app.deny_advice().get("/", async || "home");
    /// assert!(app.resolve()?.warnings().is_empty());
    /// # Ok::<(), axum_mount::BuildError>(())
    /// ```
    #[track_caller]
    pub fn deny_advice(&mut self) -> &mut Self {
        self.deny_warnings().declare(Item::Rule(Rule::constant(Precedence::Set, DenyAdvice)))
    }
}
