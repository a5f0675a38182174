//! Following every link from a start, in process.
//!
//! A crawl sends only `GET` and `HEAD`, and only to its router. It resolves URLs as a browser does,
//! and strips the base path as a proxy does.

mod html;
mod mounted;
mod report;
mod territory;
mod walk;

use futures_util::future::BoxFuture;

pub use self::{
    mounted::{Mounted, crawl_mounted},
    report::{BrokenLink, CrawlError, Crawled},
};
use super::Client;

/// A crawl, which is run by awaiting it. [`Client::crawl`] and [`crawl_mounted`] give one.
///
/// The crawl follows links, assets, form actions, htmx attributes and redirects. A URL is broken if it
/// ends in a 404, 405, 410 or 5xx status code. A guard's 401 or 403 is not broken, except at the start.
/// Other sites are not visited.
///
/// ```
/// use axum::response::Html;
/// use axum_mount::{prelude::*, testing::Client};
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), Box<dyn std::error::Error>> {
/// let mut app: App = App::new();
/// app.get("/", async || Html("<a href=/about>About</a> <a href=/logout>Log out</a>"));
/// app.get("/about", async || "About us");
///
/// let client = Client::new(app.build()?);
/// let crawl = client.crawl("/").skip("/logout").header("x-user", "ann").max_pages(50).max_depth(3);
/// let crawled = crawl.await?;
/// assert_eq!(crawled.urls(), ["/", "/about"]);
/// assert!(crawled.is_complete());
/// # Ok(()) }
/// ```
#[derive(Debug)]
#[must_use = "a crawl is run by awaiting it"]
pub struct Crawl<T = Client> {
    subject: T,
    options: Options,
}

#[derive(Clone, Debug)]
struct Options {
    start: String,
    base_path: String,
    origins: Vec<String>,
    skipped: Vec<String>,
    headers: Vec<(String, Vec<u8>)>,
    max_pages: usize,
    max_depth: usize,
}

impl Client {
    /// Visits every page that can be reached from the path `start`, with this client's cookies.
    ///
    /// ```
    /// use axum::{Router, response::Html, routing::get};
    /// use axum_mount::testing::Client;
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() {
    /// let router = Router::new().route("/", get(async || Html("<a href=/abuot>About</a>")));
    /// let error = Client::new(router).crawl("/").await.unwrap_err();
    /// assert_eq!(error.broken_links()[0].url(), "/abuot");
    /// # }
    /// ```
    pub fn crawl(&self, start: &str) -> Crawl {
        Crawl::new(self.clone(), start)
    }
}

impl<T> Crawl<T> {
    fn new(subject: T, start: &str) -> Self {
        let (base_path, origins, skipped, headers) = Default::default();
        let (start, max_pages, max_depth) = (start.into(), 1000, 32);
        let options = Options { start, base_path, origins, skipped, headers, max_pages, max_depth };
        Self { subject, options }
    }

    /// Skips links to `path` and to every path below it, such as a logout link. Write the path like the
    /// start path: without the base path and without the module's prefix.
    pub fn skip(mut self, path: &str) -> Self {
        self.options.skipped.push(path.into());
        self
    }

    /// Adds a header to every request.
    pub fn header(mut self, name: &str, value: impl AsRef<[u8]>) -> Self {
        self.options.headers.push((name.into(), value.as_ref().into()));
        self
    }

    /// Stops after this many URLs, including assets. The default is 1000.
    pub fn max_pages(mut self, pages: usize) -> Self {
        self.options.max_pages = pages;
        self
    }

    /// Follows at most this many links in a row from the start. The default is 32.
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.options.max_depth = depth;
        self
    }
}

impl Crawl {
    /// Simulates a proxy that serves the router at `path`, the value given to `App::base_path`. A link
    /// that does not start with `path` is broken.
    ///
    /// ```
    /// use axum::response::Html;
    /// use axum_mount::{prelude::*, testing::Client};
    ///
    /// # #[tokio::main(flavor = "current_thread")]
    /// # async fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// let mut app: App = App::new();
    /// app.base_path("/shop");
    /// app.get("/", async || Html(r#"<a href="https://example.org/shop/cart">Cart</a>"#));
    /// app.get("/cart", async || "Your cart");
    ///
    /// let crawl = Client::new(app.build()?).crawl("/").base_path("/shop").origin("https://example.org");
    /// assert_eq!(crawl.await?.urls(), ["/shop/", "/shop/cart"]);
    /// # Ok(()) }
    /// ```
    pub fn base_path(mut self, path: &str) -> Self {
        self.options.base_path = path.into();
        self
    }

    /// Also follows absolute URLs at `origin`, such as `https://example.org`, by sending them to the
    /// router. Call it once for each host name. The crawl starts at the first origin. See the example on
    /// [`base_path`](Self::base_path).
    pub fn origin(mut self, origin: &str) -> Self {
        self.options.origins.push(origin.into());
        self
    }
}

impl IntoFuture for Crawl {
    type Output = Result<Crawled, CrawlError>;
    type IntoFuture = BoxFuture<'static, Self::Output>;

    fn into_future(self) -> Self::IntoFuture {
        Box::pin(async move { walk::run(&self.subject, &self.options, "").await.into_result() })
    }
}
