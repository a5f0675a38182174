//! Declaring environments beyond the usual three.

use super::{
    App, Declare,
    item::Item,
    values::{Precedence, Rule},
};
use crate::base::{Environment, environment::Environments};

impl<S: Clone + Send + Sync + 'static> App<S> {
    /// Allows `APP_ENV` to name these environments too, in this scope and all scopes below it.
    ///
    /// Each has its own section in configuration files, and its own `in_environment` blocks. As in
    /// production, no page explains an error.
    ///
    /// ```
    /// use axum_mount::{Environment, prelude::*};
    ///
    /// const STAGING: Environment = Environment::named("staging");
    ///
    /// let mut app: App = App::new();
    /// app.environments([STAGING]).set(STAGING).in_environment(STAGING, |app| {
    ///     app.get("/robots.txt", async || "User-agent: *\nDisallow: /").name("robots");
    /// });
    /// assert!(app.resolve()?.routes().find("robots").is_some());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[track_caller]
    pub fn environments(&mut self, further: impl IntoIterator<Item = Environment>) -> &mut Self {
        let further = Vec::from_iter(further);
        for name in further.iter().map(|environment| environment.as_str()) {
            let is_allowed = |c| matches!(c, 'a'..='z' | '0'..='9' | '-' | '_');
            if name.is_empty() || name == "mount" || !name.chars().all(is_allowed) {
                self.fail(
                    format!("{name:?} cannot be the name of an environment"),
                    "use lower-case letters, digits, `-` and `_`, and any word but `mount`",
                );
            }
        }
        let rule = Rule::new(Precedence::Update, move |_, inherited: Option<&Environments>| {
            let mut known =
                inherited.map_or(Environments::USUAL.into(), |Environments(known)| known.clone());
            for environment in &further {
                if !known.contains(environment) {
                    known.push(*environment);
                }
            }
            Ok(Environments(known))
        });
        self.declare(Item::Rule(rule))
    }
}
