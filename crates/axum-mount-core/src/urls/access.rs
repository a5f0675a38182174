//! What views and cookies read through a [`Urls`], which is their handle on the application.

use std::any::TypeId;

use super::{RequestOrSite, Urls, prefix::Host, target::NO_EXTRAS};
use crate::{
    base::{Nonce, PublicOrigin, UrlError, ViewpointId},
    request::Context,
};

/// For the sibling crates only.
pub trait ScopeAccess {
    /// A value of the scope that serves the request.
    fn value<T: 'static>(&self) -> Option<&T>;
    /// The value of every scope that declares one.
    fn values_everywhere<T: 'static>(&self) -> impl Iterator<Item = &T>;
    /// The same `Urls`, resolving targets from the scope of `viewpoint`.
    fn seen_from(&self, viewpoint: ViewpointId) -> Self;
    /// The URL of `path` below the scope of `viewpoint`, be that a mount or a group.
    fn url_below(&self, viewpoint: ViewpointId, path: &str) -> Result<String, UrlError>;
    /// Records a URL that `Urls` did not build, so that a relocated mount does not rewrite it.
    fn note_link(&self, url: impl FnOnce() -> String);

    /// The context of the request, or `None` outside a request.
    fn context(&self) -> Option<&Context>;

    /// The request's CSP nonce.
    fn nonce(&self) -> Option<&Nonce>;

    /// The public base path, and whether the public origin is `https`.
    fn cookie_scope(&self) -> (&str, bool);
}

impl ScopeAccess for Urls {
    fn value<T: 'static>(&self) -> Option<&T> {
        self.site().scopes[self.serving()].values.get()
    }

    fn values_everywhere<T: 'static>(&self) -> impl Iterator<Item = &T> {
        let scopes = self.site().by_value.get(&TypeId::of::<T>()).into_iter().flatten();
        scopes.filter_map(|&scope| self.site().scopes[scope].values.get())
    }

    fn seen_from(&self, viewpoint: ViewpointId) -> Self {
        Self { from: self.site().viewpoints[viewpoint].scope, confined: false, ..self.clone() }
    }

    fn url_below(&self, viewpoint: ViewpointId, path: &str) -> Result<String, UrlError> {
        let (scope, mut url) = (self.site().viewpoints[viewpoint].scope, String::new());
        self.write_path(&mut url, scope, path, &NO_EXTRAS, Host::Any)?;
        self.note_made(&url);
        Ok(url)
    }

    fn note_link(&self, url: impl FnOnce() -> String) {
        if self.request().is_some_and(|it| it.and_outer().any(|it| it.watch.get().is_some())) {
            self.note_made(&url());
        }
    }

    fn context(&self) -> Option<&Context> {
        match &self.source {
            RequestOrSite::Request(context) => Some(context),
            RequestOrSite::Site(_) => None,
        }
    }

    fn nonce(&self) -> Option<&Nonce> {
        self.request()?.nonce()
    }

    fn cookie_scope(&self) -> (&str, bool) {
        (self.base_path(), self.public_origin().is_some_and(PublicOrigin::is_https))
    }
}
