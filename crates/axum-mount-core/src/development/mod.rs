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

use self::html::{Html, html};
pub use self::templates::FailedTemplate;
pub(crate) use self::{crash::Crash, not_found::NotFound, report::respond, steps::Stop};
use crate::request::Context;

impl Context {
    /// Whether the scope that serves the request, and the one that it has reached, both are.
    pub fn in_development(&self) -> bool {
        let routing = self.routing();
        routing.scope().in_development
            && routing.reached(self.position).is_some_and(|scope| scope.in_development)
    }
}
