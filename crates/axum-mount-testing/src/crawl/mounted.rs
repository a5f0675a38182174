//! Crawling one module at several prefixes, to test that it works wherever it is mounted.

use std::fmt;

use axum_mount_core::{App, BuildError, Extension};
use futures_util::future::BoxFuture;

use super::{
    Crawl, CrawlError, Crawled, Options, report::Findings, territory::DEFAULT_ORIGIN, walk,
};
use crate::Client;

struct Placement {
    in_words: &'static str,
    base_path: &'static str,
    pattern: &'static str,
    /// `pattern`, with its capture filled by a value that needs percent-encoding.
    path: &'static str,
}

const PLACEMENTS: [Placement; 3] = [
    Placement { in_words: "at the root", base_path: "", pattern: "", path: "" },
    Placement {
        in_words: "below a capture",
        base_path: "",
        pattern: "/owners/{owner_of_module}/module",
        path: "/owners/a%20b%2Fc/module",
    },
    Placement {
        in_words: "behind a base path",
        base_path: "/base",
        pattern: "/module",
        path: "/module",
    },
];

/// The subject of [`crawl_mounted`]: a module, and the application around it.
pub struct Mounted<F> {
    module: F,
    host: App,
}

/// Mounts a module in three places and crawls each: at the root, below a capture, and behind a base
/// path. `module` is called once for each place.
///
/// Besides what [`Client::crawl`] reports, a link is broken if it leaves the mount for anything but
/// a route of the [`host`](Crawl::host).
///
/// ```
/// use axum::response::Html;
/// use axum_mount::{prelude::*, testing::crawl_mounted};
///
/// fn blog(app: &mut App) {
///     app.get("/", async || Html(r#"<a href="/about">About</a>"#));
///     app.get("/about", async || "About us");
/// }
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() {
/// let report = crawl_mounted(|| blog).await.unwrap_err().to_string();
/// assert!(report.contains("below a capture, the link to /about leaves the mount"));
/// # }
/// ```
///
/// If the module needs a state, write `crawl_mounted(|| with_state(Blog, db.clone()))`.
pub fn crawl_mounted<F: Fn() -> E, E: Extension>(module: F) -> Crawl<Mounted<F>> {
    Crawl::new(Mounted { module, host: App::new() }, "/")
}

impl<F> Crawl<Mounted<F>> {
    /// Declares what the module needs from the application around it: settings, helpers, a layout,
    /// or routes that it links to.
    ///
    /// ```
    /// use axum_mount::{prelude::*, testing::crawl_mounted};
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// struct Title(&'static str);
    ///
    /// fn blog(app: &mut App) {
    ///     app.get("/posts", async |Setting(title): Setting<Title>| title.0);
    /// }
    ///
    /// let crawled = crawl_mounted(|| blog).host(|app| _ = app.set(Title("Blog"))).start("/posts").await?;
    /// assert_eq!(crawled.urls().len(), 3); // one page, in three places
    /// # Ok(()) }
    /// ```
    pub fn host(mut self, declare: impl FnOnce(&mut App)) -> Self {
        declare(&mut self.subject.host);
        self
    }

    /// Starts at `path` within the module, in place of its index.
    pub fn start(mut self, path: &str) -> Self {
        self.options.start = path.into();
        self
    }
}

impl<F: Fn() -> E, E: Extension> Mounted<F> {
    fn serve(&self, placement: &Placement) -> Result<Client, BuildError> {
        let mut app = self.host.clone();
        app.origin(DEFAULT_ORIGIN).base_path(placement.base_path);
        app.mount(placement.pattern, (self.module)()).name("module");
        app.build().map(Client::new)
    }
}

impl<F: Fn() -> E, E: Extension> IntoFuture for Crawl<Mounted<F>> {
    type Output = Result<Crawled, CrawlError>;
    type IntoFuture = BoxFuture<'static, Self::Output>;

    fn into_future(self) -> Self::IntoFuture {
        let Self { subject, options } = self;
        let served = PLACEMENTS.map(|placement| (subject.serve(&placement), placement));
        Box::pin(async move {
            let mut findings = Findings::default();
            for (client, Placement { in_words, base_path, path, .. }) in served {
                let client = client.map_err(|error| CrawlError::unbuilt(in_words, error))?;
                let options = Options { base_path: base_path.into(), ..options.clone() };
                findings.absorb(walk::run(&client, &options, path).await, in_words);
            }
            findings.into_result()
        })
    }
}

impl<F> fmt::Debug for Mounted<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Mounted").finish_non_exhaustive()
    }
}
