use axum::{
    Router,
    http::{HeaderMap, Method, StatusCode},
    response::{Html, IntoResponse},
};
use axum_mount::{Relocate, testing::Client};
use tempfile::TempDir;
use tower_http::services::ServeDir;

use super::relocated;
use crate::support::{answer, serve};

const OWN: &str = r#"<a href="/a">"#;
const MOVED: &str = r#"<a href="/p/a">"#;

fn files() -> (Client, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    for name in ["page.html", "page.txt"] {
        std::fs::write(folder.path().join(name), OWN).unwrap();
    }
    (serve(|app| _ = app.mount_service("/p", ServeDir::new(&folder)).relocate()), folder)
}

/// Compares tags as plain strings, as many applications do.
fn tagged(tag: &'static str) -> Client {
    relocated(Router::new().fallback(async move |headers: HeaderMap| {
        let holds = |name| {
            headers.get(name).map(|list| list.to_str().unwrap().split(", ").any(|t| t == tag))
        };
        match (holds("if-match"), holds("if-none-match")) {
            (Some(false), _) => StatusCode::PRECONDITION_FAILED.into_response(),
            (_, Some(true)) => (StatusCode::NOT_MODIFIED, [("etag", tag)]).into_response(),
            _ => ([("etag", tag), ("content-digest", "sha-256=:a:")], Html(OWN)).into_response(),
        }
    }))
}

#[tokio::test]
async fn neither_get_nor_head_claims_the_length_from_before_rewriting() {
    let (client, _folder) = files();
    let page = client.get("/p/page.html").await;
    let head = client.request(Method::HEAD, "/p/page.html").await;
    assert_eq!((page.text(), head.text()), (MOVED, ""));
    assert_eq!((page.header("content-length"), page.header("accept-ranges")), (None, None));
    assert_eq!(head.headers(), page.headers());

    let text = client.request(Method::HEAD, "/p/page.txt").await;
    assert_eq!(
        (text.header("content-length"), text.header("accept-ranges")),
        (Some("13"), Some("bytes"))
    );
}

#[tokio::test]
async fn a_tag_goes_out_weak_and_still_validates() {
    for own in [r#""v1""#, r#"W/"v1""#] {
        let client = tagged(own);
        let first = client.get("/p/").await;
        let tag = first.header("etag").unwrap();
        assert!(tag.starts_with("W/"), "{tag}");
        assert_eq!(first.header("content-digest"), None);

        let again =
            client.get("/p/").header("if-none-match", format!(r#""v0", {tag}, W/"v2""#)).await;
        assert_eq!((again.status().as_u16(), again.header("etag")), (304, Some(tag)));
        assert_eq!(
            client.get("/p/").header("if-none-match", r#"W/"v0-relocated""#).await.text(),
            MOVED
        );
        assert_eq!(client.post("/p/").header("if-match", tag).await.status(), 200);
    }
}

#[tokio::test]
async fn a_file_validates_by_its_tag_and_by_its_date() {
    let (client, _folder) = files();
    for (path, is_weak) in [("/p/page.html", true), ("/p/page.txt", false)] {
        let first = client.get(path).await;
        let (tag, date) = (first.header("etag").unwrap(), first.header("last-modified").unwrap());
        assert_eq!(tag.starts_with("W/"), is_weak);
        let by_tag = client.get(path).header("if-none-match", tag).await;
        assert_eq!((by_tag.status().as_u16(), by_tag.header("etag")), (304, Some(tag)));
        assert_eq!(answer(client.get(path).header("if-modified-since", date)).await, "304");
    }
}

#[tokio::test]
async fn a_range_of_a_page_gives_the_whole_and_a_range_of_anything_else_stands() {
    let (client, _folder) = files();
    for (range, of_text) in [("bytes=3-6", "206 href"), ("bytes=14-", "416")] {
        let page = client.get("/p/page.html").header("range", range).await;
        assert_eq!((page.status().as_u16(), page.text()), (200, MOVED));
        assert_eq!(page.header("content-range"), None);
        assert_eq!(answer(client.get("/p/page.txt").header("range", range)).await, of_text);
    }
}

#[tokio::test]
async fn several_ranges_of_a_page_give_the_whole_too() {
    let client = relocated(Router::new().fallback(async |headers: HeaderMap| {
        let parts =
            (StatusCode::PARTIAL_CONTENT, [("content-type", "multipart/byteranges; boundary=a")]);
        if headers.contains_key("range") { Err(parts) } else { Ok(Html(OWN)) }
    }));
    assert_eq!(client.get("/p/").header("range", "bytes=0-1,3-4").await.text(), MOVED);
}
