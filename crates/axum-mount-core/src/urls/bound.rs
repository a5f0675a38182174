//! Giving captures their values once, for all the links of a job.

use std::{collections::BTreeMap, fmt::Display, sync::Arc};

use percent_encoding::percent_decode_str;
use serde::{Deserialize, Serialize};

use super::Urls;
use crate::{
    base::{ScopeId, UrlError},
    site::NamedValue,
};

/// The mount that served a request, with the values of its captures and its optional prefix.
///
/// A handler [saves](Urls::save_mount) its mount with a job, and the job
/// [restores](Urls::restore_mount) the mount. So a module's job can build links without knowing the
/// captures in the host's prefix.
///
/// It serializes as `{"scope":"tickets","prefix":"/orgs/{org}/tickets","captures":{"org":"acme"}}`.
/// Later releases will read that format. A prefix from the outer router's `nest` is not saved.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SavedMount {
    /// The full name of the handler's scope. An unnamed scope has its parent's name.
    scope: String,
    prefix: String,
    captures: BTreeMap<String, String>,
}

impl Urls {
    /// Returns a `Urls` that fills the prefix capture or optional prefix `name` with `value`.
    ///
    /// Unlike [`param`](crate::Target::param), it is no error if a link has no such capture.
    ///
    /// ```
    /// use axum_mount::prelude::*;
    ///
    /// let mut app: App = App::new();
    /// app.group("/orgs/{org}", |org| _ = org.get("/tickets", async || "").name("tickets"));
    /// app.get("/help", async || "").name("help");
    ///
    /// let urls = app.resolve()?.urls().bind("org", "acme");
    /// assert_eq!(urls.url("tickets")?, "/orgs/acme/tickets");
    /// assert_eq!(urls.url("help")?, "/help");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn bind(&self, name: &str, value: impl Display) -> Self {
        let others = self.optional().iter().filter(|(other, _)| **other != *name).cloned();
        self.with_bound(others.chain([(name.into(), Some(value.to_string().into()))]).collect())
    }

    /// Saves the mount of the running handler, with the values that its links take from the request.
    ///
    /// ```
    /// use axum::Json;
    /// use axum_mount::{SavedMount, prelude::*, testing::Client};
    ///
    /// fn tickets(app: &mut App) {
    ///     app.get("/", async |urls: Urls| Json(urls.save_mount())).name("index");
    /// }
    ///
    /// #[tokio::main]
    /// async fn main() -> Result<(), Box<dyn std::error::Error>> {
    ///     let mut app = App::new();
    ///     app.mount("/orgs/{org}/tickets", tickets);
    ///     let app = app.resolve()?;
    ///     let (urls, client) = (app.urls(), Client::new(app.into_router()));
    ///
    ///     let stored = client.get("/orgs/acme/tickets").await;
    ///     let saved: SavedMount = serde_json::from_str(stored.text())?;
    ///     assert_eq!(urls.restore_mount(&saved)?.url("index")?, "/orgs/acme/tickets");
    ///     Ok(())
    /// }
    /// ```
    pub fn save_mount(&self) -> SavedMount {
        let of_request = self.request().into_iter().flat_map(|routing| {
            let captures = routing.scope().prefix.captures_in(routing.path());
            captures.map(|(name, text)| {
                (name.into(), percent_decode_str(text).decode_utf8_lossy().into())
            })
        });
        let others = self.optional().iter();
        let others = others
            .filter_map(|(name, value)| Some((name.to_string(), value.as_ref()?.to_string())));
        let (scope, prefix) = self.name_and_prefix(self.from);
        SavedMount { scope, prefix, captures: of_request.chain(others).collect() }
    }

    /// Returns a `Urls` that resolves targets from the saved mount, with the saved capture values.
    ///
    /// # Errors
    ///
    /// If the application no longer has a scope with the saved name.
    pub fn restore_mount(&self, saved: &SavedMount) -> Result<Self, UrlError> {
        let values = saved
            .captures
            .iter()
            .map(|(name, value)| (name.as_str().into(), Some(value.as_str().into())));
        let (site, values) = (self.site(), Vec::from_iter(values));
        let is_saved = |&id: &ScopeId| {
            let (name, prefix) = self.name_and_prefix(id);
            name == saved.scope && prefix == saved.prefix
        };
        // The group of an optional prefix has the name and the prefix of the scope around it.
        let forms = site.scopes.with_ids().map(|(id, _)| id).filter(is_saved);
        let forms = forms.map(|id| site.form_for(id, &values));
        let from = match forms.max_by_key(|&id| site.scopes[id].prefix.len()) {
            Some(scope) => scope,
            // The mount's prefix has changed since it was saved, so find the mount by its name
            // alone.
            None => self.lookup().scope_in_full(&saved.scope)?,
        };
        Ok(Self { from, confined: false, ..self.clone() }.with_bound(values))
    }

    fn name_and_prefix(&self, scope: ScopeId) -> (String, String) {
        let original = &self.site().scopes[self.site().scopes[scope].original];
        (original.namespace.join("."), original.prefix.to_string())
    }

    fn with_bound(&self, values: Vec<NamedValue>) -> Self {
        let from = self.site().form_for(self.from, &values);
        Self { from, bound: Some(Arc::new(values)), ..self.clone() }
    }

    /// The value that a capture was bound to.
    pub(super) fn bound_value(&self, capture: &str) -> Option<&str> {
        self.bound.as_ref()?.iter().find(|(name, _)| **name == *capture)?.1.as_deref()
    }
}
