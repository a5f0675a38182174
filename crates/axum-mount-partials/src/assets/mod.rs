//! A module's own static files, and links to them.

mod embedded;
mod folder;
pub(crate) mod listing;
mod serve;
mod stylesheets;

use std::{collections::HashMap, convert::Infallible, fmt, path::Path, sync::Arc};

use axum_mount_core::{
    App, UrlError, Urls,
    internal::{Declare, Item, Precedence, Rule, ScopeAccess, ViewpointId},
};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

pub use self::embedded::embedded;
pub(crate) use self::stylesheets::Rendered;
use crate::{View, view::failure};

/// Static files for [`assets`](crate::ConfigureViews::assets) to serve: from a
/// [`folder`](Self::folder), or compiled in by `embed_assets!`.
///
/// They come with their media types, `ETag`, 304 and ranges. Links carry a fingerprint of the
/// content, and such a request may be cached for a year; any other is revalidated. A directory
/// serves its `index.html`. Dotfiles, and links that lead out of the folder, are 404s.
#[derive(Clone)]
pub struct Assets(Result<Arc<Store>, String>);

struct Store {
    /// The crate that embedded the files.
    package: Option<&'static str>,
    /// By path, with slashes between its parts and none in front.
    fingerprints: HashMap<String, String>,
    backend: Backend,
}

enum Backend {
    Embedded(embedded::Files),
    Folder(folder::Folder),
}

impl Assets {
    /// The files below `path`, which is resolved now against the working directory. If it cannot be
    /// read, `build` fails.
    ///
    /// Files are fingerprinted now, and read from disk for each request. One that has changed since
    /// is served as it is then, without the long caching.
    pub fn folder(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        Self(
            folder::scan(path)
                .map(Arc::new)
                .map_err(|error| format!("cannot read the assets in {}: {error}", path.display())),
        )
    }

    #[track_caller]
    pub(crate) fn mount<S: Clone + Send + Sync + 'static>(self, prefix: &str, app: &mut App<S>) {
        let store = match self.0 {
            Ok(store) => store,
            Err(error) => {
                app.fail(error, "give an absolute path, or embed them");
                return;
            }
        };
        let served = store.clone();
        let serve = move |request| {
            let store = served.clone();
            async move { Ok::<_, Infallible>(serve::serve(&store, request).await) }
        };
        app.mount_service(prefix, tower::service_fn(serve)).declare(listing::served(&store));
        let prefix: Arc<str> =
            format!("/{}", prefix.trim_matches('/')).trim_end_matches('/').into();
        app.declare(Item::Rule(Rule::new(
            Precedence::Update,
            move |resolver, above: Option<&Sets>| {
                let mut sets = above.cloned().unwrap_or_default();
                sets.0.push(Mounted {
                    viewpoint: resolver.viewpoint(),
                    prefix: prefix.clone(),
                    store: store.clone(),
                });
                Ok(sets)
            },
        )));
    }
}

impl fmt::Debug for Assets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Assets").finish_non_exhaustive()
    }
}

/// The assets of a scope and of those above it, outermost first.
#[derive(Clone, Default)]
struct Sets(Vec<Mounted>);

#[derive(Clone)]
struct Mounted {
    viewpoint: ViewpointId,
    prefix: Arc<str>,
    store: Arc<Store>,
}

impl Sets {
    fn nearest_first(urls: &Urls) -> impl Iterator<Item = &Mounted> {
        urls.value_here::<Self>().into_iter().flat_map(|sets| sets.0.iter().rev())
    }
}

impl Mounted {
    fn url(&self, urls: &Urls, file: &str) -> Option<Result<String, UrlError>> {
        const NOT_IN_A_PATH: &AsciiSet = &CONTROLS.add(b'%').add(b'?').add(b'#');
        let fingerprint = self.store.fingerprints.get(file)?;
        let file = utf8_percent_encode(file, NOT_IN_A_PATH);
        Some(urls.url_below(self.viewpoint, &format!("{}/{file}?v={fingerprint}", self.prefix)))
    }
}

impl View {
    /// The fingerprinted URL of a file among the nearest [`Assets`] that have it.
    pub fn asset(&self, file: &str) -> askama::Result<String> {
        let urls = self.app()?;
        let url =
            Sets::nearest_first(urls).find_map(|set| set.url(urls, file.trim_start_matches('/')));
        let url = url.ok_or_else(|| {
            failure(format!("no assets of this scope, or above it, have {file:?}"))
        })?;
        url.map_err(askama::Error::custom)
    }
}

fn fingerprint(sha256: &[u8]) -> String {
    sha256.iter().take(8).map(|byte| format!("{byte:02x}")).collect()
}

fn is_hidden(path: &str) -> bool {
    path.split(['/', '\\']).any(|part| part.starts_with('.'))
}
