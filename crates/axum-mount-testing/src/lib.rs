//! Calling an application in process, with no listener.
//!
//! ```
//! use axum_mount::{prelude::*, testing::Client};
//!
//! struct Greeting(&'static str);
//!
//! fn greeter(app: &mut App) {
//!     app.get("/", async |Setting(greeting): Setting<Greeting>| greeting.0);
//! }
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<(), axum_mount::BuildError> {
//! let mut app = App::new();
//! app.mount("/anywhere", greeter).set(Greeting("a stand-in"));
//! let client = Client::new(app.build()?);
//!
//! assert_eq!(client.get("/anywhere").await.text(), "a stand-in");
//! assert_eq!(client.get("/anywhere/else").await.status(), 404);
//! # Ok(()) }
//! ```
//!
//! [`Client::crawl`] follows every link from a page, and [`crawl_mounted`] does so for a module in
//! several places.
//!
//! The client is for tests, so it panics on a malformed request. Outside a crawl, it also panics if
//! reading a response body fails.

mod client;
mod crawl;

pub use self::{
    client::{Call, Client, Reply},
    crawl::{BrokenLink, Crawl, CrawlError, Crawled, Mounted, crawl_mounted},
};
