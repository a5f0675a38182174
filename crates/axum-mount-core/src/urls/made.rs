//! What the layer around a mounted router needs to know: the request's public prefix, and the links
//! that were built for the request.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use axum::http::{HeaderMap, HeaderValue, header::REFERER};
use rustc_hash::FxHashSet;

use super::{RequestOrSite, Urls, prefix::Host};
use crate::{
    base::UrlError,
    request::{Context, Routing, Watch},
};

/// The URLs that [`Urls`] has built during one request. They must not be rewritten.
#[derive(Clone, Debug)]
pub struct MadeLinks(Arc<Watch>);

impl MadeLinks {
    /// Whether `url` was built by [`Urls`].
    pub fn contains(&self, url: &str) -> bool {
        links(&self.0).contains(url)
    }
}

fn links(watch: &Watch) -> MutexGuard<'_, FxHashSet<Box<str>>> {
    watch.links.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Context {
    /// Starts recording the URLs that the mounted router or service builds, including those of
    /// nested applications. It also saves the `Referer` of `headers` for [`Urls::back`].
    pub fn watch_links(&self, headers: &HeaderMap) -> MadeLinks {
        let start = || Watch { links: Mutex::default(), referer: headers.get(REFERER).cloned() };
        MadeLinks(self.routing().watch.get_or_init(|| start().into()).clone())
    }

    /// The public path of the scope that serves the request, with no slash at its end.
    pub fn public_prefix(&self) -> Result<String, UrlError> {
        let mut prefix = String::new();
        self.urls().write_prefix(&mut prefix, self.routing().plan().scope, &[], Host::Any)?;
        Ok(prefix)
    }

    /// Whether the public prefix with a trailing slash reaches the scope. Under `nest` it may not.
    pub fn prefix_takes_slash(&self) -> bool {
        let routing = self.routing();
        !routing.scope().prefix.is_root()
            || routing.host_nest.as_ref().is_none_or(|nest| {
                let is_mounted_at_once = |app: &Context| {
                    app.public_prefix().ok() == self.public_prefix().ok()
                        && app.prefix_takes_slash()
                };
                nest.root_has_slash() || nest.app.as_ref().is_some_and(is_mounted_at_once)
            })
    }
}

impl Urls {
    #[inline]
    pub(super) fn note_made(&self, url: &str) {
        let RequestOrSite::Request(context) = &self.source else { return };
        // A response body is rewritten while it is sent, after the outer filters have built their
        // links. So record each link for the outer applications too.
        let around = context.routing().and_outer().skip(context.position.in_step.into());
        for watch in around.filter_map(|routing| routing.watch.get()) {
            links(watch).insert(url.into());
        }
    }

    /// The `Referer` as the client sent it.
    pub(super) fn public_referer<'a>(&'a self, headers: &'a HeaderMap) -> Option<&'a HeaderValue> {
        let routings = self.request().into_iter().flat_map(Routing::and_outer);
        match routings.filter_map(|routing| routing.watch.get()).last() {
            Some(outermost) => outermost.referer.as_ref(),
            None => headers.get(REFERER),
        }
    }
}
