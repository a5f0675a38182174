//! Making warnings into errors.

use super::{
    App, Declare,
    item::Item,
    values::{Precedence, Rule},
};

/// The value of a scope in which a warning fails the build.
pub(crate) struct DenyWarnings;

impl<S: Clone + Send + Sync + 'static> App<S> {
    /// Makes the [warnings](crate::Resolved::warnings) about this scope, and all below it, errors
    /// of [`build`](Self::build).
    ///
    /// A warning is a mistake in what a template says, such as a misspelt route name, asset or
    /// slot, or a key or a variable that no settings type reads. Without this call each is logged
    /// through `tracing`, and the application builds.
    #[track_caller]
    pub fn deny_warnings(&mut self) -> &mut Self {
        self.declare(Item::Rule(Rule::constant(Precedence::Set, DenyWarnings)))
    }
}
