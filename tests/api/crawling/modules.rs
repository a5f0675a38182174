use axum::{extract::State, response::Redirect};
use axum_mount::{
    prelude::*,
    testing::{CrawlError, crawl_mounted},
    with_state,
};

use super::html;
use crate::support::{assert_has, page};

fn first_lines(error: &CrawlError) -> Vec<String> {
    let links = error.broken_links().iter();
    links.map(|link| link.to_string().lines().next().unwrap().to_owned()).collect()
}

#[tokio::test]
async fn a_module_that_builds_its_links_can_move() {
    fn blog(app: &mut App<u32>) {
        app.get("/", async || page!(r#"<a href="{{ view.urls()?.absolute().url("latest")? }}">"#));
        let latest =
            async |State(id): State<u32>, urls: Urls| urls.redirect("post".param("id", id));
        app.get("/latest", latest).name("latest");
        app.get("/posts/{id}", async |Path(id): Path<u32>| id.to_string()).name("post");
    }
    let crawled = crawl_mounted(|| with_state(blog, 7)).await.unwrap();
    let posts = Vec::from_iter(crawled.urls().iter().filter(|url| url.contains("/posts/")));
    assert_eq!(posts, ["/posts/7", "/owners/a%20b%2Fc/module/posts/7", "/base/module/posts/7"]);
}

#[tokio::test]
async fn links_and_redirects_that_work_only_at_the_root_are_reported() {
    fn blog(app: &mut App) {
        app.get("/", async || page!(r#"<a href=about></a><a href="{{ view.url("/old")? }}"></a>"#));
        app.get("/about", async || "");
        app.get("/old", async || Redirect::to("/about"));
    }
    assert_eq!(
        first_lines(&crawl_mounted(|| blog).await.unwrap_err()),
        [
            "with the module below a capture, the link to /owners/a%20b%2Fc/about leaves the mount",
            "with the module below a capture, the link to /owners/a%20b%2Fc/module/old redirects to \
             /about, which leaves the mount",
            "with the module behind a base path, the link to /base/about leaves the mount",
            "with the module behind a base path, the link to /base/module/old redirects to /about, \
             which leaves the base path",
        ]
    );
}

#[tokio::test]
async fn a_link_to_the_host_is_no_mistake_unless_it_is_spelt_out() {
    fn shop(app: &mut App) {
        app.needs_link("login");
        app.get("/named", async || page!(r#"<a href="{{ view.url("login")? }}"></a>"#));
        app.get("/spelt", html("<a href=/login></a>"));
    }
    let crawl =
        || crawl_mounted(|| shop).host(|app| _ = app.get("/login", async || "").name("login"));
    crawl().start("/named").await.unwrap();
    crawl().start("/spelt").skip("/login").await.unwrap();
    assert_eq!(
        first_lines(&crawl().start("/spelt").await.unwrap_err()),
        ["with the module behind a base path, the link to /login leaves the base path"]
    );
    let unbuilt = crawl_mounted(|| shop).await.unwrap_err().to_string();
    assert_has(&unbuilt, "with the module at the root, 1 problem in the application");
}

#[tokio::test]
async fn a_module_with_no_page_at_the_start_does_not_pass() {
    let error = crawl_mounted(|| |app: &mut App| _ = app.get("/a", async || "")).await.unwrap_err();
    assert_eq!(
        first_lines(&error)[0],
        "with the module at the root, the start / gets 404 Not Found"
    );
}

#[tokio::test]
async fn a_relocated_router_can_move() {
    let router = || {
        axum::Router::new()
            .route("/", axum::routing::get(html("<a href=/old></a><a href=new></a>")))
            .route("/old", axum::routing::get(Redirect::to("/new")))
            .route("/new", axum::routing::get(html("<a href=/></a>")))
    };
    crawl_mounted(router).await.unwrap_err();
    crawl_mounted(|| move |app: &mut App| _ = app.mount("", router()).relocate()).await.unwrap();
}
