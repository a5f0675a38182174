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
/// It follows links, assets, form actions, htmx attributes and redirects. One is broken if it ends
/// in a 404, a 405, a 410 or a 5xx. A guard's 401 or 403 is an answer, and other sites are not
/// visited.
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

    /// Leaves alone the links to `path` and to all below it, such as one that logs out. The path is
    /// written as the start is: without the base path, or a module's prefix.
    pub fn skip(mut self, path: &str) -> Self {
        self.options.skipped.push(path.into());
        self
    }

    /// Adds a header to every request.
    pub fn header(mut self, name: &str, value: impl AsRef<[u8]>) -> Self {
        self.options.headers.push((name.into(), value.as_ref().into()));
        self
    }

    /// Stops after so many URLs, assets included. The default is 1000.
    pub fn max_pages(mut self, pages: usize) -> Self {
        self.options.max_pages = pages;
        self
    }

    /// Goes no further than so many links from the start. The default is 32.
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.options.max_depth = depth;
        self
    }
}

impl Crawl {
    /// Stands in for a proxy that shows the router at `path`, as told to `App::base_path`. A link
    /// that lacks it is broken.
    pub fn base_path(mut self, path: &str) -> Self {
        self.options.base_path = path.into();
        self
    }

    /// Takes absolute URLs at `origin`, such as `https://example.org`, for the router's own. Call it
    /// for each host name; the crawl starts at the first.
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
