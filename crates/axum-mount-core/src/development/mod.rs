//! The pages that explain a failed request, in development and never otherwise.
//!
//! A page is shown only if the scope that serves the request and the scope in which it failed are
//! both in development. It shows no header, query or scope value, and nothing about a route whose
//! guards rejected the request. `serve` decides which errors get a page.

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
    /// Whether both the serving scope and the scope that the request has reached are in
    /// development.
    pub fn in_development(&self) -> bool {
        let routing = self.routing();
        routing.scope().in_development
            && routing.reached(self.position).is_some_and(|scope| scope.in_development)
    }
}
