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

/// Static files for [`assets`](crate::ConfigureViews::assets) to serve: from a [`folder`](Self::folder),
/// or compiled in by `embed_assets!`.
///
/// Responses have a media type and an `ETag`, and support conditional requests (304) and ranges. A link
/// contains a fingerprint of the file's content. The response to such a link may be cached for a year,
/// and any other response must be revalidated.
///
/// A directory serves its `index.html`. A `.br`, `.gz` or `.zst` copy is sent in place of its source,
/// unless the copy is older. Dotfiles other than `.well-known/`, and symbolic links that lead out of the
/// folder, get a 404.
///
/// ```
/// use axum_mount::{Assets, prelude::*, testing::Client};
/// # let folder = std::env::temp_dir().join(format!("axum-mount-example-{}", std::process::id()));
/// # std::fs::create_dir_all(&folder)?;
/// # tokio::runtime::Builder::new_current_thread().build()?.block_on(async {
///
/// std::fs::write(folder.join("app.css"), "p { margin: 0 }")?;
/// let mut app = App::new();
/// app.assets("/assets", Assets::folder(&folder));
///
/// let reply = Client::new(app.build()?).get("/assets/app.css").await;
/// assert_eq!(reply.text(), "p { margin: 0 }");
/// assert_eq!(reply.header("content-type"), Some("text/css; charset=utf-8"));
/// # Ok::<(), Box<dyn std::error::Error>>(()) })?;
/// # std::fs::remove_dir_all(&folder)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Assets {
    /// The `Err` holds the message and the help text of the problem that `build` reports.
    store: Result<Arc<Store>, (String, &'static str)>,
    options: Options,
}

// The closures given to `immutable` prevent the automatic implementations. `Assets` only stores the
// closures: none of its methods calls one.
impl UnwindSafe for Assets {}
impl RefUnwindSafe for Assets {}

struct Store {
    /// The crate that embedded the files.
    package: Option<&'static str>,
    /// The fingerprint of each file, by its relative path. The path uses `/` and has no leading slash.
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
    /// The files below `path`. A relative path is resolved against the working directory during this
    /// call. If the folder cannot be read, `build` fails. See [`Assets`] for an example.
    ///
    /// The files are fingerprinted during this call, and read from disk for each request. A file that
    /// changes later is served with its new content, but is not cached for a year.
    pub fn folder(path: impl AsRef<Path>) -> Self {
        Self { store: scan(path.as_ref(), false), options: Options::default() }
    }

    /// Serves the files to anyone. No `before` filter runs for them, from this scope or from a scope
    /// above. The route table lists those filters as skipped.
    ///
    /// Layers and `after` filters still run. Use [`skip`](Self::skip) for a guard that is a layer.
    ///
    /// ```
    /// # use axum::http::StatusCode;
    /// # use axum_mount::{Assets, prelude::*, testing::Client};
    /// # let folder = std::env::temp_dir().join(format!("axum-mount-example-{}", std::process::id()));
    /// # std::fs::create_dir_all(&folder)?;
    /// # std::fs::write(folder.join("app.css"), "")?;
    /// # tokio::runtime::Builder::new_current_thread().build()?.block_on(async {
    /// let mut app = App::new();
    /// app.before(async || Err::<(), _>(StatusCode::UNAUTHORIZED));
    /// app.assets("/public", Assets::folder(&folder).public());
    /// app.assets("/private", Assets::folder(&folder));
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/public/app.css").await.status(), 200);
    /// assert_eq!(client.get("/private/app.css").await.status(), 401);
    /// # Ok::<(), Box<dyn std::error::Error>>(()) })?;
    /// # std::fs::remove_dir_all(&folder)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn public(mut self) -> Self {
        self.options.is_public = true;
        self
    }

    /// Serves the files without the filter or layer of this name, as [`Configure::skip`] does for
    /// a scope.
    ///
    /// ```
    /// # use axum::http::StatusCode;
    /// # use axum_mount::{Assets, prelude::*, testing::Client};
    /// # let folder = std::env::temp_dir().join(format!("axum-mount-example-{}", std::process::id()));
    /// # std::fs::create_dir_all(&folder)?;
    /// # std::fs::write(folder.join("app.css"), "")?;
    /// # tokio::runtime::Builder::new_current_thread().build()?.block_on(async {
    /// async fn require_login() -> Result<(), StatusCode> {
    ///     Err(StatusCode::UNAUTHORIZED)
    /// }
    ///
    /// let mut app = App::new();
    /// app.before(require_login).assets("/assets", Assets::folder(&folder).skip("require_login"));
    /// assert_eq!(Client::new(app.build()?).get("/assets/app.css").await.status(), 200);
    /// # Ok::<(), Box<dyn std::error::Error>>(()) })?;
    /// # std::fs::remove_dir_all(&folder)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn skip(mut self, name: &str) -> Self {
        self.options.skipped.push(name.into());
        self
    }

    /// Serves `index.html` when a browser navigates to an unknown path, for client-side routing.
    ///
    /// This applies to a `GET` whose `Accept` header prefers HTML. The path must not end in a known file
    /// extension such as `.js` or `.png`, and must not be below another scope's prefix. If there is no
    /// `index.html`, `build` fails.
    ///
    /// ```
    /// # use axum_mount::{Assets, prelude::*, testing::Client};
    /// # let folder = std::env::temp_dir().join(format!("axum-mount-example-{}", std::process::id()));
    /// # std::fs::create_dir_all(&folder)?;
    /// # tokio::runtime::Builder::new_current_thread().build()?.block_on(async {
    /// std::fs::write(folder.join("index.html"), "<div id=app></div>")?;
    /// let mut app = App::new();
    /// app.assets("/", Assets::folder(&folder).single_page_app());
    ///
    /// let client = Client::new(app.build()?);
    /// assert_eq!(client.get("/users/7").header("accept", "text/html").await.text(), "<div id=app></div>");
    /// assert_eq!(client.get("/missing.js").header("accept", "text/html").await.status(), 404);
    /// # Ok::<(), Box<dyn std::error::Error>>(()) })?;
    /// # std::fs::remove_dir_all(&folder)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn single_page_app(mut self) -> Self {
        self.options.is_single_page_app = true;
        self
    }

    /// Marks the files whose names contain a hash of their content, as a bundler's output does. These
    /// files may be cached for a year, and links to them have no fingerprint.
    ///
    /// For Vite, write `.immutable(|file| file.starts_with("assets/"))`.
    ///
    /// ```
    /// # use axum_mount::{Assets, prelude::*, testing::Client};
    /// # let folder = std::env::temp_dir().join(format!("axum-mount-example-{}", std::process::id()));
    /// # std::fs::create_dir_all(&folder)?;
    /// # tokio::runtime::Builder::new_current_thread().build()?.block_on(async {
    /// std::fs::write(folder.join("chunk-4f2a.js"), "")?;
    /// let mut app = App::new();
    /// app.assets("/js", Assets::folder(&folder).immutable(|file| file.starts_with("chunk-")));
    ///
    /// let reply = Client::new(app.build()?).get("/js/chunk-4f2a.js").await;
    /// assert_eq!(reply.header("cache-control"), Some("max-age=31536000, immutable"));
    /// # Ok::<(), Box<dyn std::error::Error>>(()) })?;
    /// # std::fs::remove_dir_all(&folder)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn immutable(mut self, has_hash: impl Fn(&str) -> bool + Send + Sync + 'static) -> Self {
        self.options.immutable.push(Arc::new(has_hash));
        self
    }

    /// Follows symbolic links that lead out of the [`folder`](Self::folder). Nix and Bazel build their
    /// trees from such links. Anyone who can create a link in the folder can then publish any file that
    /// the process can read.
    ///
    /// The compiler reads embedded files, so for them pass `insecure_follow_links` to `embed_assets!`.
    ///
    /// ```
    /// # use axum_mount::{Assets, prelude::*, testing::Client};
    /// # let folder = std::env::temp_dir().join(format!("axum-mount-example-{}", std::process::id()));
    /// # std::fs::create_dir_all(&folder)?;
    /// # let (public, outside) = (folder.join("public"), folder.join("outside.txt"));
    /// # std::fs::create_dir_all(&public)?;
    /// # #[cfg(not(unix))]
    /// # std::fs::write(public.join("link.txt"), "Hello")?;
    /// # tokio::runtime::Builder::new_current_thread().build()?.block_on(async {
    /// std::fs::write(&outside, "Hello")?;
    /// # #[cfg(unix)]
    /// std::os::unix::fs::symlink(&outside, public.join("link.txt"))?;
    ///
    /// let mut app = App::new();
    /// app.assets("/files", Assets::folder(&public).insecure_follow_links());
    /// assert_eq!(Client::new(app.build()?).get("/files/link.txt").await.text(), "Hello");
    /// # Ok::<(), Box<dyn std::error::Error>>(()) })?;
    /// # std::fs::remove_dir_all(&folder)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
