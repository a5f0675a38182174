//! What `APP_ENV=development` adds: reloading, the route inspector, and mistakes to look at.

use axum::{extract::State, http::StatusCode};
use axum_mount::{Environment, Inspector, LiveReload, prelude::*};
use blog::Posts;

use crate::AppState;

pub(crate) fn add_tools(app: &mut App<AppState>) {
    // `in_environment` would refuse to build under a name that it does not know.
    if !matches!(Environment::from_env(), Ok(Environment::Development)) {
        return;
    }
    app.register(LiveReload);
    app.mount("/_routes", Inspector);
    // The site's error page takes every error. A bare status leaves it to be explained instead.
    let crash = StatusCode::INTERNAL_SERVER_ERROR;
    app.rescue_status(crash, crash);
    app.mount("/_mistakes", mistakes);
}

fn mistakes(app: &mut App<AppState>) {
    app.not_found(StatusCode::NOT_FOUND);
    app.get("/error", count_drafts).name("error");
    app.get("/panic", async || "none".parse::<u32>().expect("a count").to_string()).name("panic");
    app.get("/template", async || Lost { to: "blog.idnex" }).name("template");
}

async fn count_drafts(State(Posts(db)): State<Posts>) -> Result<String, Error> {
    let count = db.call(|db| db.query_row("SELECT count(*) FROM drafts", [], |row| row.get(0)));
    Ok(count.await.map(|count: i64| count.to_string())?)
}

/// Its target is known only at run time, so `build` cannot warn of it.
#[derive(Page)]
#[page(source = r#"{{ view.url(to)? }}"#)]
struct Lost {
    to: &'static str,
}
