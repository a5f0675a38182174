//! A module's own static files, and links to them.

mod conventions;
mod embedded;
mod folder;
mod found;
mod links;
pub(crate) mod listing;
mod names;
mod serve;
mod set;
mod transfer;

use std::{
    collections::HashMap,
    fmt,
    panic::{RefUnwindSafe, UnwindSafe},
    path::Path,
    sync::Arc,
};

use axum_mount_controller::{Configure, Contribute};
use axum_mount_core::{App, internal::Declare};

pub use self::embedded::embedded;
use self::set::{Options, Set};
pub(crate) use self::{conventions::Rendered, links::asset_url};

/// Static files for [`assets`](crate::ConfigureViews::assets) to serve: from a
/// [`folder`](Self::folder), or compiled in by `embed_assets!`.
///
/// They come with their media types, `ETag`, 304 and ranges. Links carry a fingerprint of the
/// content, and such a request may be cached for a year; any other is revalidated. A directory
/// serves its `index.html`. A `.br`, `.gz` or `.zst` copy is sent in place of its source, unless it
/// is the older. Dotfiles, other than `.well-known/`, and links that lead out of the folder are 404s.
#[derive(Clone)]
pub struct Assets {
    /// The error is what went wrong, and the remedy.
    store: Result<Arc<Store>, (String, &'static str)>,
    options: Options,
}

// The functions given to `immutable` hide these. They are only stored here: no method calls one.
impl UnwindSafe for Assets {}
impl RefUnwindSafe for Assets {}

struct Store {
    /// The crate that embedded the files.
    package: Option<&'static str>,
    /// By name: a path with slashes between its parts and none in front.
    fingerprints: HashMap<String, u64>,
    /// The names of the symbolic links that lead out of the folder, and were not followed.
    skipped_links: Vec<String>,
    backend: Backend,
}

enum Backend {
    Embedded(embedded::Embedded),
    Folder(folder::Folder),
}

impl Assets {
    /// The files below `path`, which is resolved now against the working directory. If it cannot be
    /// read, `build` fails.
    ///
    /// Files are fingerprinted now, and read from disk for each request. One that has changed since
    /// is served as it is then, without the long caching.
    pub fn folder(path: impl AsRef<Path>) -> Self {
        Self { store: scan(path.as_ref(), false), options: Options::default() }
    }

    /// Serves the files to anyone: no before filter runs for them, be it this scope's or one from
    /// above. The route table lists those as skipped.
    ///
    /// Layers and after filters still run. [`skip`](Self::skip) a guard that is a layer.
    #[must_use]
    pub fn public(mut self) -> Self {
        self.options.is_public = true;
        self
    }

    /// Serves the files without the filter or layer of this name, as [`Configure::skip`] does for
    /// a scope.
    #[must_use]
    pub fn skip(mut self, name: &str) -> Self {
        self.options.skipped.push(name.into());
        self
    }

    /// Answers a browser that navigates to an unknown path with `index.html`, for a script to route.
    ///
    /// That is a `GET` which prefers HTML, of a path that does not end as a script's or an image's
    /// does, and is not below another scope's prefix. If there is no `index.html`, `build` fails.
    #[must_use]
    pub fn single_page_app(mut self) -> Self {
        self.options.is_single_page_app = true;
        self
    }

    /// Marks the files whose names change with their content, as a bundler's do. They may be cached
    /// for a year, and links to them carry no fingerprint.
    ///
    /// For Vite that is `.immutable(|file| file.starts_with("assets/"))`.
    #[must_use]
    pub fn immutable(mut self, has_hash: impl Fn(&str) -> bool + Send + Sync + 'static) -> Self {
        self.options.immutable.push(Arc::new(has_hash));
        self
    }

    /// Follows symbolic links that lead out of the [`folder`](Self::folder), of which Nix and Bazel
    /// make their trees. Whoever can put a link there can then publish any file that the process
    /// can read.
    ///
    /// Embedded files are read by the compiler, so for them it is an argument of `embed_assets!`.
    #[must_use]
    pub fn insecure_follow_links(self) -> Self {
        let store = self.store.and_then(|store| match &store.backend {
            Backend::Folder(folder) => scan(&folder.root, true),
            Backend::Embedded(_) => Err((
                "links cannot be followed once the assets are embedded".into(),
                "write `embed_assets!(\"..\", insecure_follow_links)`",
            )),
        });
        Self { store, ..self }
    }

    #[track_caller]
    pub(crate) fn mount<S: Clone + Send + Sync + 'static>(self, prefix: &str, app: &mut App<S>) {
        let set = match self.store {
            Ok(store) => Arc::new(Set { store, options: self.options }),
            Err((what, help)) => {
                app.fail(what, help);
                return;
            }
        };
        if set.options.is_single_page_app && !set.store.fingerprints.contains_key(names::INDEX) {
            let help = "build the front end first, and name the folder that it is written to";
            app.fail("the assets of a single-page app have no index.html", help);
        }
        let mut host = &mut *app;
        let scope = host
            .mount_files(prefix, set.clone())
            .declare(listing::served(&set))
            .check(listing::skipped_links);
        for name in &set.options.skipped {
            scope.skip(name);
        }
        app.declare(links::offered(prefix, set));
    }
}

fn scan(path: &Path, follows_links: bool) -> Result<Arc<Store>, (String, &'static str)> {
    folder::scan(path, follows_links).map(Arc::new).map_err(|error| {
        let what = format!("cannot read the assets in {}: {error}", path.display());
        (what, "give an absolute path, or embed them")
    })
}

impl fmt::Debug for Assets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Assets").finish_non_exhaustive()
    }
}
