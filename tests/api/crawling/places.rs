use axum::{Router, response::Html};
use axum_mount::{prelude::*, testing::Client};

use super::html;
use crate::support::{assert_has, page, serve};

#[tokio::test]
async fn the_base_path_is_stripped_and_a_link_without_it_is_broken() {
    let client = serve(|app| {
        app.base_path("/café");
        app.get("/", async || page!(r#"<a href="{{ view.url("a")? }}"></a><a href=/a></a>"#));
        app.get("/a", html("<a href=/café></a>")).name("a");
    });
    let error = client.crawl("/").base_path("café/").await.unwrap_err();
    assert_has(&error.to_string(), "1 broken link:\n\n1. the link to /a leaves the base path");
    assert_eq!(error.broken_links()[0].pages(), ["/caf%C3%A9/", "/caf%C3%A9"]);
}

#[tokio::test]
async fn absolute_links_are_followed_at_the_origins_that_are_given() {
    let client = serve(|app| {
        app.origin("https://example.org");
        app.get("/", async |urls: Urls| Html(format!("<a href={}>", urls.url("admin").unwrap())));
        let admin =
            app.group("", |admin| _ = admin.get("/panel", html("<a href=/x>")).name("admin"));
        admin.host("admin.example.org");
    });
    let crawl = || client.crawl("/").origin("https://example.org");
    assert_eq!(crawl().await.unwrap().urls(), ["/"]);
    let error = crawl().origin("https://admin.example.org").await.unwrap_err();
    assert_eq!(error.broken_links()[0].pages(), ["https://admin.example.org/panel"]);
}

#[tokio::test]
async fn links_are_followed_through_a_hosts_nest_and_to_assets() {
    let mut app = App::new();
    app.mount("/teams/{team}", |team: &mut App| {
        team.assets("/assets", embed_assets!("fixtures/assets"));
        team.get("/", async || page!(r#"<link href="{{ view.asset("app.css")? }}">"#));
    });
    let client = Client::new(Router::new().nest("/app", app.build().unwrap()));
    let crawled = client.crawl("/app/teams/a%20b").await.unwrap();
    assert_has(&crawled.urls()[1], "/app/teams/a%20b/assets/app.css?v=");
}
