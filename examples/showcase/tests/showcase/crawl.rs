use axum_mount::{
    prelude::*,
    testing::{Crawled, crawl_mounted},
    with_state,
};
use blog::{Blog, Channel, PerPage, Posts};
use comments::{Comments, Subject, Threads};
use tokio_rusqlite::Connection;

use crate::support::{PASSWORD, SECRET, in_process};

#[track_caller]
fn assert_reached(crawled: &Crawled, start: &str) {
    let urls = crawled.urls();
    assert!(crawled.is_complete());
    assert!(urls.iter().any(|url| url.starts_with(start)), "{start} is not among {urls:#?}");
}

/// A database as the showcase seeds it.
async fn seeded(folder: &tempfile::TempDir) -> Connection {
    let path = folder.path().join("showcase.db");
    in_process(&path, "/").await;
    Connection::open(path).await.unwrap()
}

#[tokio::test]
async fn no_link_is_broken_for_a_stranger_or_an_admin_with_or_without_a_base_path() {
    for base in ["", "/sub"] {
        let client = in_process(":memory:", base).await;
        let public = client.crawl("/").base_path(base).await.unwrap();
        for path in ["/news?page=2", "/teams/acme/blog/posts/8/comments", "/assets/logo.svg"] {
            assert_reached(&public, &format!("{base}{path}"));
        }
        client.post("/login").form(&[("password", PASSWORD)]).await;
        let admin = client.crawl("/").base_path(base).await.unwrap();
        assert_reached(&admin, &format!("{base}/admin/posts/9/edit"));
    }
}

#[tokio::test]
async fn the_blog_can_move() {
    let folder = tempfile::tempdir().unwrap();
    let posts = Posts(seeded(&folder).await);
    let channel = async || Ok::<_, Error>(Channel { key: "news".into(), title: "News".into() });
    let crawl = crawl_mounted(|| with_state(Blog, posts.clone()))
        .host(|app| _ = app.deny_warnings().request_helper(channel).set(PerPage(2)));
    assert_reached(&crawl.await.unwrap(), "/base/module/posts/4");
}

#[tokio::test]
async fn the_comments_can_move() {
    let folder = tempfile::tempdir().unwrap();
    let threads = Threads(seeded(&folder).await);
    let subject = async |urls: Urls| {
        Ok::<_, Error>(Subject {
            key: "post:1".into(),
            title: "Tea".into(),
            url: urls.url("post")?,
        })
    };
    let crawl = crawl_mounted(|| with_state(Comments, threads.clone())).host(|app| {
        app.deny_warnings().flash(SECRET).request_helper(subject);
        app.get("/post", async || "Tea").name("post");
    });
    assert_reached(&crawl.await.unwrap(), "/base/module");
}
