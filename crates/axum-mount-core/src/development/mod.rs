//! The pages that explain a failed request, in development and never otherwise.
//!
//! A page is shown only if the scope that serves the request and the scope in which it failed are
//! both in development. It holds no header, no query and no value of a scope's, and nothing about a
//! route whose guards have turned the request away. `serve` decides which errors get one.

mod crash;
mod html;
mod nearest;
mod not_found;
mod report;
mod routes;
mod secrets;
mod steps;
mod templates;

pub(crate) use self::{crash::Crash, not_found::NotFound, report::respond, steps::Stop};
pub use self::{
    html::{Escaped, Html, html},
    routes::link_to_route,
    templates::FailedTemplate,
};
use crate::{
    base::Environment,
    declare::{
        App, Declare,
        item::Item,
        values::{Precedence, Rule},
    },
    request::Context,
};

impl Context {
    /// Whether the scope that serves the request, and the one that it has reached, both are.
    pub fn in_development(&self) -> bool {
        let routing = self.routing();
        routing.scope().in_development
            && routing.reached(self.position).is_some_and(|scope| scope.in_development)
    }
}

/// Declares more if the scope is in development. Unlike `in_environment`, it takes an unknown name
/// in `APP_ENV` for another environment, and not for a mistake.
#[track_caller]
pub fn in_development<S: Clone + Send + Sync + 'static>(
    app: &mut App<S>,
    declare: impl Fn(&mut App<S>) + Send + Sync + 'static,
) {
    let fallback =
        Rule::constant(Precedence::Fallback, Environment::from_env().unwrap_or_default());
    app.declare(Item::Rule(fallback)).defer(true, move |app, environment: &Environment| {
        if *environment == Environment::Development {
            declare(app);
        }
    });
}
