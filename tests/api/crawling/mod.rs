mod links;
mod modules;
mod places;
mod scripted;

use axum::{handler::Handler, response::Html};
use axum_mount::testing::Client;

/// A handler that serves `markup` as it is.
fn html(markup: &'static str) -> impl Handler<((),), ()> {
    async move || Html(markup)
}

/// Each broken link that can be reached from the root, on one line.
async fn broken(client: &Client) -> Vec<String> {
    let error = client.crawl("/").await.expect_err("nothing is broken");
    error.broken_links().iter().map(|link| link.to_string().replace("\n    ", "")).collect()
}
