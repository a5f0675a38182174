//! Two noticeboards from one module.

mod board;
#[cfg(test)]
mod tests;

use axum::Router;
use axum_mount::{BuildError, prelude::*};

use crate::board::{Heading, board};

#[derive(Layout)]
struct Site;

fn site() -> Result<Router, BuildError> {
    let mut app = App::new();
    app.deny_warnings().layout(async || Site);
    app.get("/", async |urls: Urls| urls.redirect("home.index"));
    app.mount("/home", board).name("home");
    app.mount("/office", board).name("office").set(Heading("At the office"));
    app.build()
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:3000").await?;
    Ok(axum::serve(listener, site()?).await?)
}
