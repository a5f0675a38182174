use axum_mount::testing::{Call, Client};
use tokio_rusqlite::rusqlite::Connection;

use crate::support::{PASSWORD, assert_has, fresh, in_process, links};

async fn logged_in(client: Client) -> Client {
    assert_eq!(client.post("/login").form(&[("password", PASSWORD)]).await.status(), 303);
    client
}

#[tokio::test]
async fn a_stranger_is_sent_to_log_in_and_returned() {
    let client = in_process(":memory:", "/sub").await;
    let sent = client.get("/admin/nope").await;
    assert_eq!(sent.header("location"), Some("/sub/login?return_to=%2Fsub%2Fadmin%2Fnope"));
    assert_eq!(
        client.post("/admin/posts/1").form(&[("_method", "DELETE")]).await.header("location"),
        Some("/sub/login")
    );
    assert_eq!(client.get("/blog").await.header("set-cookie"), None);

    let attempt = |password| {
        client.post("/login").form(&[("password", password), ("return_to", "/sub/admin/posts/new")])
    };
    assert_eq!(attempt("wrong").await.status(), 422);
    assert_eq!(client.get("/admin").await.status(), 303);
    assert_eq!(attempt(PASSWORD).await.header("location"), Some("/sub/admin/posts/new"));
    assert_eq!(client.get("/admin").await.status(), 200);

    client.post("/login").form(&[("_method", "DELETE")]).await;
    assert_eq!(client.get("/admin").await.status(), 303);
}

#[tokio::test]
async fn posts_are_created_edited_and_deleted_with_a_flash_each_time() {
    let client = logged_in(fresh().await).await;
    for link in links(client.get("/admin").await.text()) {
        assert_eq!(client.get(&link).await.status(), 200, "{link}");
    }
    for (path, fields, flash, title) in [
        (
            "/admin/posts",
            &[("title", "One"), ("body", "b"), ("channel", "news")][..],
            "Saved “One”.",
            Some("One"),
        ),
        (
            "/admin/posts/10",
            &[("_method", "PUT"), ("title", "Two"), ("body", "b")],
            "Saved “Two”.",
            Some("Two"),
        ),
        ("/admin/posts/10", &[("_method", "DELETE")], "Deleted “Two”.", None),
    ] {
        assert_eq!(client.post(path).form(fields).await.header("location"), Some("/admin"));
        assert_has(client.get("/admin").await.text(), flash);
        assert!(!client.get("/admin").await.text().contains(flash));
        assert_has(
            client.get("/news/posts/10").await.text(),
            &format!("<h1>{}</h1>", title.unwrap_or("Not Found")),
        );
    }
}

#[tokio::test]
async fn an_invalid_form_comes_back_with_what_was_typed() {
    let client = logged_in(fresh().await).await;
    let reply = client
        .post("/admin/posts")
        .form(&[("title", " "), ("body", "</textarea> é"), ("channel", "news")])
        .await;
    assert_eq!(reply.status(), 422);
    for part in
        ["Give the post a title.", "&#60;/textarea&#62; é</textarea>", "value=\"news\" selected"]
    {
        assert_has(reply.text(), part);
    }
}

#[tokio::test]
async fn a_database_keeps_its_data_and_is_seeded_once() {
    let folder = tempfile::tempdir().unwrap();
    let open = || in_process(folder.path().join("site.db"), "/");
    let first = logged_in(open().await).await;
    first.post("/admin/posts").form(&[("title", "Kept"), ("body", "b")]).await;
    let before = first.get("/api/v1/posts").await;
    assert_has(before.text(), "Kept");
    assert_eq!(open().await.get("/api/v1/posts").await.text(), before.text());
}

fn with_cover(call: Call, fields: &[(&str, &str)], cover: &str) -> Call {
    let head = |name| format!("--B\r\nContent-Disposition: form-data; name=\"{name}\"");
    let texts = fields.iter().map(|(name, value)| format!("{}\r\n\r\n{value}\r\n", head(*name)));
    let name = if cover.is_empty() { "" } else { "cover.html" };
    let file = format!("{}; filename=\"{name}\"\r\nContent-Type: text/html", head("cover"));
    let body = format!("{}{file}\r\n\r\n{cover}\r\n--B--\r\n", String::from_iter(texts));
    call.header("content-type", "multipart/form-data; boundary=B").body(body)
}

#[tokio::test]
async fn a_cover_is_served_as_an_image_and_kept_until_it_is_removed() {
    let client = logged_in(fresh().await).await;
    let image = "GIF89a<script>alert(1)</script>";
    with_cover(client.post("/admin/posts"), &[("title", "T"), ("body", "b")], image).await;
    assert_has(client.get("/blog/posts/10").await.text(), r#"src="/blog/posts/10/cover""#);
    let cover = client.get("/blog/posts/10/cover").await;
    assert_eq!((cover.text(), cover.header("content-type")), (image, Some("image/gif")));
    assert_eq!(cover.header("x-content-type-options"), Some("nosniff"));
    assert_has(cover.header("content-security-policy").unwrap(), "sandbox");
    assert_eq!(client.get("/news/posts/10/cover").await.status(), 404);

    for (remove, status) in [("", 200), ("true", 404)] {
        let fields = [("_method", "PUT"), ("title", "U"), ("body", "b"), ("remove_cover", remove)];
        assert_eq!(with_cover(client.post("/admin/posts/10"), &fields, "").await.status(), 303);
        assert_eq!(client.get("/blog/posts/10/cover").await.status(), status);
    }
}

#[tokio::test]
async fn a_cover_that_will_not_do_is_an_error_that_keeps_the_text() {
    let client = logged_in(fresh().await).await;
    let large = format!("GIF89a{}", "x".repeat(3 << 20));
    for (cover, words) in [("<svg onload='alert(1)'/>", "not a PNG"), (&large, "at most 2 MiB")] {
        let fields = [("title", "T"), ("body", "A day's work")];
        let reply = with_cover(client.post("/admin/posts"), &fields, cover).await;
        assert_eq!(reply.status(), 422);
        assert_has(reply.text(), words);
        assert_has(reply.text(), "s work</textarea>");
    }
    assert_eq!(client.get("/blog/posts/10").await.status(), 404);
}

#[tokio::test]
async fn a_database_from_before_covers_opens_whole_and_takes_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("site.db");
    Connection::open(&path).unwrap().execute_batch(include_str!("../migration-4.sql")).unwrap();
    let client = logged_in(in_process(path, "/").await).await;
    assert_has(client.get("/news/posts/10").await.text(), "Written before covers");
    assert_has(client.get("/news/posts/10/comments").await.text(), "A kept comment.");
    assert_eq!(client.get("/admin").await.text().matches(r#"class="row""#).count(), 10);

    let fields = [("_method", "PUT"), ("title", "Now with one"), ("body", "b")];
    with_cover(client.post("/admin/posts/10"), &fields, "GIF89a").await;
    assert_eq!(client.get("/news/posts/10/cover").await.text(), "GIF89a");
}
