use serde_json::{Value, json};

use crate::support::{assert_has, fresh, in_process, links};

const MOUNTS: [&str; 3] = ["/blog", "/news", "/teams/acme/blog"];

#[tokio::test]
async fn each_mount_has_its_own_posts_and_links_to_them_inside_itself() {
    let client = fresh().await;
    for (mount, ids) in MOUNTS.into_iter().zip([&[3, 2, 1][..], &[7, 6, 5], &[9, 8]]) {
        let index = client.get(mount).await;
        let posts =
            Vec::from_iter(links(index.text()).into_iter().filter(|link| link.contains("/posts/")));
        assert_eq!(posts, Vec::from_iter(ids.iter().map(|id| format!("{mount}/posts/{id}"))));
        assert_eq!(index.text().contains("class=\"headline\""), mount == "/news");
        assert_eq!(client.get(&format!("{mount}/")).await.text(), index.text());
    }
    assert_has(
        client.get("/blog/posts/3").await.text(),
        "<h1>Text stays text: &#60;b&#62;, &#38; and Ελλάδα</h1>",
    );
}

#[tokio::test]
async fn errors_are_pages_in_the_layout() {
    let client = fresh().await;
    for (path, status) in [
        ("/blog/nope", 404),
        ("/blogger", 404),
        ("/news/posts/1", 404),
        ("/news/posts/1/comments", 404),
        ("/teams/nobody/blog", 404),
        ("/blog?page=4294967295", 404),
        ("/blog?page=0", 400),
        ("/blog/posts/x", 400),
    ] {
        let reply = client.get(path).await;
        assert_eq!(reply.status(), status, "{path}");
        assert_has(reply.text(), "class=\"masthead\"");
    }
    let refused = client.post("/login").header("sec-fetch-site", "cross-site").await;
    assert_eq!(refused.status(), 403);
    assert_has(refused.text(), "class=\"masthead\"");
}

#[tokio::test]
async fn the_api_has_two_representations_and_json_errors() {
    let client = fresh().await;
    let get = async |path| serde_json::from_slice::<Value>(client.get(path).await.bytes()).unwrap();
    assert_eq!(get("/api/v1/posts").await[0], get("/api/v1/posts/9").await);
    assert_eq!(get("/api/v1/posts/4").await["title"], "The site is open");
    let links = json!({ "self": "/api/v2/posts/9", "html": "/teams/acme/blog/posts/9" });
    assert_eq!(get("/api/v2/posts").await["data"][0]["links"], links);
    for (path, status) in [
        ("/api/v2/posts/99", 404),
        ("/api/v3/posts", 404),
        ("/api/v1/posts/x", 400),
        ("/api/v1/posts?page=x", 400),
    ] {
        assert_eq!(get(path).await["status"], status, "{path}");
    }
}

#[tokio::test]
async fn comments_are_kept_apart_by_subject_and_threads_stop_at_a_depth() {
    const TEAM: &str = "/teams/acme/comments";
    let client = fresh().await;
    let sent = client.post(TEAM).form(&[("body", "<i>hello</i>")]).await;
    assert_eq!(sent.header("location"), Some(TEAM));
    assert_has(client.get(TEAM).await.text(), "&#60;i&#62;hello");
    assert!(!client.get("/blog/posts/1/comments").await.text().contains("hello"));

    // Comment 1 is another subject's, 4 is the one above, and each reply gets the next id.
    for (parent, status) in [(1, 422), (4, 303), (5, 303), (6, 303), (7, 303), (8, 303), (9, 422)] {
        let reply =
            client.post(TEAM).form(&[("parent", &parent.to_string()), ("body", "typed")]).await;
        assert_eq!(reply.status(), status, "{parent}");
        assert_eq!(reply.text().contains("typed</textarea>"), status == 422);
    }
}

#[tokio::test]
async fn the_navigation_is_the_same_on_every_page() {
    let client = fresh().await;
    for path in ["/", "/news", "/teams/acme/blog", "/blog/nope"] {
        let page = client.get(path).await;
        let nav = page.text().split("<nav").nth(1).unwrap().split("</nav>").next().unwrap();
        assert_eq!(links(nav), ["/blog", "/news", "/teams/acme", "/login"], "{path}");
        assert_eq!(nav.contains(r#"aria-current="page">News"#), path == "/news");
    }
}

#[tokio::test]
async fn health_fails_once_a_module_cannot_read_its_table() {
    let folder = tempfile::tempdir().unwrap();
    let database = folder.path().join("showcase.db");
    let client = in_process(&database, "/").await;
    assert_eq!(client.get("/health").await.text(), "ok");
    let other = tokio_rusqlite::rusqlite::Connection::open(database).unwrap();
    other.execute_batch("DROP TABLE comments").unwrap();
    assert_eq!(client.get("/health").await.status(), 500);
}

#[tokio::test]
async fn the_blog_has_german_with_a_switcher_that_stays_on_the_page() {
    let client = fresh().await;
    let (english, german) =
        (client.get("/blog/posts/1?a=b").await, client.get("/de/blog/posts/1").await);
    assert_has(english.text(), r#"<html lang="en">"#);
    assert_has(english.text(), r#"href="/de/blog/posts/1?a=b">Deutsch"#);
    assert_has(german.text(), r#"<html lang="de">"#);
    assert_has(german.text(), r#"href="/de/blog/posts/1/comments">Kommentare"#);
    assert_has(german.text(), r#"href="/blog/posts/1">English"#);
    assert_has(client.get("/news?tag=a&tag=b").await.text(), "/news?tag=a&#38;tag=b&#38;page=2");
    for path in ["/", "/blog", "/nope"] {
        let page = client.get(path).await;
        assert_eq!(page.header("content-security-policy"), Some("default-src 'self'"));
    }
}
