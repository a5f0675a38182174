use std::convert::Infallible;

use axum::{
    Router,
    body::{Body, Bytes, to_bytes},
    http::Method,
    routing::{any, get},
};
use axum_mount::{Filter, prelude::*, testing::Client};

use crate::support::{answer, guard, jumble};

const FORM: &str = "application/x-www-form-urlencoded";
const MULTIPART: &str = "multipart/form-data; boundary=\"X\"";

fn site() -> Client {
    let echo = async |method: Method, body: Body| {
        ([("x-method", method.to_string())], to_bytes(body, usize::MAX).await.unwrap())
    };
    let mut app = App::new();
    app.route("/off", any(echo));
    app.delete("/shared", "never");
    app.group("", |app| {
        app.method_override().route("/on", any(echo));
        app.put("/shared", "put");
        app.delete("/only", "deleted");
        app.post("/form", async |_: axum::Form<Vec<(String, String)>>| "read");
        app.mount("/plain", Router::new().route("/", axum::routing::delete("deleted")));
        app.delete("/guard-delete", "").before(Filter::new(guard).methods([Method::DELETE]));
        app.delete("/guard-post", "").before(Filter::new(guard).methods([Method::POST]));
    });
    Client::new(Router::new().route("/", get("home")).merge(app.build().unwrap()))
}

/// Sends `body` in chunks, checks that the handler got all of it, and returns the method it saw.
async fn seen(client: &Client, content_type: &str, body: &str, chunk: usize) -> String {
    let chunks = Vec::from_iter(
        body.as_bytes()
            .chunks(chunk)
            .map(|chunk| Ok::<_, Infallible>(Bytes::copy_from_slice(chunk))),
    );
    let stream = Body::from_stream(futures_util::stream::iter(chunks));
    let reply = client.post("/on").header("content-type", content_type).body(stream).await;
    assert!(reply.text() == body, "the body was changed");
    reply.header("x-method").unwrap().into()
}

fn part(disposition: &str, value: &str) -> String {
    format!("--X\r\nContent-Disposition: form-data; {disposition}\r\n\r\n{value}\r\n")
}

#[tokio::test]
async fn only_a_post_in_a_scope_that_opted_in_becomes_put_patch_or_delete() {
    let client = site();
    for (path, asked, expected) in [
        ("/on", "delete", "DELETE"),
        ("/on", "PATCH", "PATCH"),
        ("/on", "GET", "POST"),
        ("/off", "PUT", "POST"),
    ] {
        assert_eq!(
            client.post(path).form(&[("_method", asked)]).await.header("x-method"),
            Some(expected)
        );
        assert_eq!(
            client.post(path).header("x-http-method-override", asked).await.header("x-method"),
            Some(expected)
        );
    }
    assert_eq!(client.get("/on").form(&[("_method", "PUT")]).await.header("x-method"), Some("GET"));
    assert_eq!(seen(&client, "text/plain", "_method=PUT", 99).await, "POST");
    for (path, expected) in
        [("/only", "200 deleted"), ("/plain", "200 deleted"), ("/shared", "405")]
    {
        assert_eq!(
            answer(client.post(path).form(&[("_method", "DELETE")])).await,
            expected,
            "{path}"
        );
    }
}

#[tokio::test]
async fn an_overridden_method_meets_the_guards_of_both_methods() {
    for path in ["/guard-delete", "/guard-post"] {
        assert_eq!(answer(site().post(path).form(&[("_method", "DELETE")])).await, "401");
    }
}

#[tokio::test]
async fn the_scan_is_bounded_and_a_large_upload_arrives_whole() {
    let (client, filler) = (site(), "x".repeat(5 << 20));
    assert_eq!(seen(&client, FORM, &format!("_method=PUT&a={filler}"), 9999).await, "PUT");
    assert_eq!(seen(&client, FORM, &format!("a={filler}&_method=PUT"), 9999).await, "POST");
    let upload = part(r#"name="_method""#, "put")
        + &part(r#"name="f"; filename="f""#, &filler)
        + "--X--\r\n";
    assert_eq!(seen(&client, MULTIPART, &upload, 1 << 20).await, "PUT");

    let at_the_limit = "x".repeat(65536 - 12) + "&_method=PUT";
    assert_eq!(seen(&client, FORM, &at_the_limit, 4096).await, "PUT");
    assert_eq!(seen(&client, FORM, &(at_the_limit + "TY"), 4096).await, "POST");
    assert_eq!(client.post("/form").header("content-type", FORM).body(filler).await.status(), 413);
}

#[tokio::test]
async fn the_field_is_found_among_any_look_alikes_however_the_body_is_cut() {
    let (client, mut rng) = (site(), fastrand::Rng::with_seed(9));
    let decoys = [
        part(r#"name="a""#, "name=\"_method\"\r\n\r\nDELETE"),
        part(r#"name="_method"; filename="f""#, "DELETE"),
        part(r#"name="x_method""#, "DELETE"),
        part(r#"name="b""#, "--X"),
    ];
    let decoys = decoys.each_ref().map(String::as_str);
    let pairs = ["a=_method%3DDELETE&", "x_method=DELETE&", "&", "%&", "é=+&", "_method[]=DELETE&"];
    for _ in 0..500 {
        let (present, chunk) = (rng.bool(), rng.usize(1..50));
        let expected = if present { "PUT" } else { "POST" };
        let field = if present { "%5Fmethod=p%75t&" } else { "" };
        let form = jumble(&mut rng, &pairs, 4) + field + &jumble(&mut rng, &pairs, 4);
        assert_eq!(seen(&client, FORM, &form, chunk).await, expected, "{form}");
        let field = if present { part("name=_method", "PUT") } else { String::new() };
        let form = jumble(&mut rng, &decoys, 3) + &field + &jumble(&mut rng, &decoys, 3) + "--X--";
        assert_eq!(seen(&client, MULTIPART, &form, chunk).await, expected, "{form}");

        let junk = jumble(
            &mut rng,
            &["--X", "\r\n", "\r\n", "--", "content-disposition:", "name=", "_method", ";", "\""],
            14,
        );
        assert_eq!(seen(&client, MULTIPART, &junk, chunk).await, "POST", "{junk}");
    }
}
