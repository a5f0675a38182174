//! Remembering the links that a request has made, for whoever rewrites a mounted application's.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashSet;

use super::{Source, Urls};
use crate::request::Context;

/// The URLs that [`Urls`] has made in one request, which are right as they stand.
#[derive(Clone, Debug, Default)]
pub struct MadeLinks(Arc<Mutex<FxHashSet<Box<str>>>>);

impl MadeLinks {
    /// Whether `url` is one of them.
    pub fn contains(&self, url: &str) -> bool {
        self.all().contains(url)
    }

    fn all(&self) -> MutexGuard<'_, FxHashSet<Box<str>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Context {
    /// Records the URLs that the request makes from now on, in applications mounted inside too.
    pub fn watch_links(&self) -> MadeLinks {
        let made = self.routing().outermost().made_links.get_or_init(Arc::default);
        MadeLinks(made.clone())
    }
}

impl Urls {
    #[inline]
    pub(super) fn note_made(&self, url: &str) {
        if let Source::Request(context) = &self.source
            && let Some(made) = context.routing().outermost().made_links.get()
        {
            MadeLinks(made.clone()).all().insert(url.into());
        }
    }
}
