use axum::http::Method;
use axum_mount::prelude::*;

use crate::support::{answer, assert_gets, guard, serve};

#[tokio::test]
async fn head_options_and_405_all_pass_through_the_scope() {
    let client = serve(|app| {
        app.before(guard).rescue_all(async |error: Error| error.title());
        app.get("/x", async || "body");
        app.post("/x", async || "");
    });
    for method in [Method::HEAD, Method::OPTIONS, Method::PUT] {
        let reply = client.request(method, "/x").await;
        assert_eq!((reply.status().as_u16(), reply.header("allow")), (401, None));
    }
    let send = |method| client.request(method, "/x").header("x-key", "1");
    let head = send(Method::HEAD).await;
    assert_eq!((head.text(), head.header("content-length")), ("", Some("4")));
    for (method, status, text) in
        [(Method::OPTIONS, 204, ""), (Method::PUT, 405, "Method Not Allowed")]
    {
        let reply = send(method).await;
        assert_eq!((reply.status().as_u16(), reply.text()), (status, text));
        assert_eq!(reply.header("allow"), Some("GET, HEAD, OPTIONS, POST"));
    }
}

#[tokio::test]
async fn a_path_shared_with_a_guarded_group_does_not_list_its_methods_to_a_stranger() {
    let client = serve(|app| {
        app.get("/x", async || "open");
        app.group("", |private| _ = private.before(guard).delete("/x", async || "gone"));
    });
    assert_gets(&client, &[("/x", "200 open")]).await;
    assert_eq!(answer(client.request(Method::OPTIONS, "/x")).await, "401");
}

#[tokio::test]
async fn any_method_can_be_routed_and_options_can_be_taken_over() {
    let purge = Method::from_bytes(b"PURGE").unwrap();
    let client = serve(|app| {
        _ = app
            .on([purge.clone(), Method::OPTIONS], "/x", async |method: Method| method.to_string())
    });
    assert_eq!(answer(client.request(purge, "/x")).await, "200 PURGE");
    assert_eq!(answer(client.request(Method::OPTIONS, "/x")).await, "200 OPTIONS");
}

#[tokio::test]
async fn resources_declare_the_conventional_actions_and_nest() {
    let client = serve(|app| {
        app.resources("posts", |posts| {
            posts.index("index");
            posts.new("new");
            posts.create("create");
            posts.show("show");
            posts.edit("edit");
            posts.update("update");
            posts.destroy("destroy").before(guard);
            posts.collection().get("/search", "search");
            posts.member("post_id", |post| {
                post.resources("comments", |comments| {
                    comments.show(async |Path((post, id)): Path<(u8, u8)>, urls: Urls| {
                        format!("{post} {id} {}", urls.url("show".param("id", 9)).unwrap())
                    });
                });
            });
        });
    });
    for (method, path, expected) in [
        ("GET", "", "200 index"),
        ("GET", "/new", "200 new"),
        ("GET", "/search", "200 search"),
        ("POST", "", "200 create"),
        ("GET", "/1", "200 show"),
        ("GET", "/1/edit", "200 edit"),
        ("PUT", "/1", "200 update"),
        ("PATCH", "/1", "200 update"),
        ("DELETE", "/1", "401"),
        ("GET", "/1/comments/2", "200 1 2 /posts/1/comments/9"),
        ("GET", "/1/comments", "404"),
    ] {
        let call = client.request(method.parse().unwrap(), &format!("/posts{path}"));
        assert_eq!(answer(call).await, expected, "{method} {path}");
    }
}
