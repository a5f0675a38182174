use axum::{Router, response::AppendHeaders};
use axum_mount::{Relocate, Relocation};

use super::{at_root, relocated, with_header};
use crate::support::serve;

async fn assert_header(name: &'static str, values: &[&str]) {
    for marked in values {
        let client = relocated(with_header(name, at_root(marked)));
        let reply = client.get("/p/x").header("host", "site.test").await;
        assert_eq!(reply.header(name), Some(&*marked.replace('§', "/p")), "{name}");
    }
}

#[tokio::test]
async fn a_header_that_is_one_url_gets_the_prefix() {
    let htmx = ["hx-location", "hx-push-url", "hx-redirect", "hx-replace-url"];
    for name in htmx.into_iter().chain(["location", "content-location"]) {
        assert_header(name, &["§/", "§/a?b=/c#d", "§/p/1", "§/x/"]).await;
        assert_header(name, &["a/b", "?a", "//other.test/a", "https://other.test/a", "false"])
            .await;
    }
    assert_header("x-other", &["/a"]).await;
}

#[tokio::test]
async fn an_absolute_url_gets_it_only_on_this_site() {
    let values = [
        "http://site.test§/a",
        "https://SITE.test§/?a",
        "http://site.test:81/a",
        "http://site.test.other.test/a",
        "http://site.test@other.test/a",
    ];
    assert_header("location", &values).await;
    let bare = relocated(with_header("location", "http://site.test?a"));
    let reply = bare.get("/p/x").header("host", "site.test").await;
    assert_eq!(reply.header("location"), Some("http://site.test/p/?a"));
}

#[tokio::test]
async fn refresh_and_link_get_it() {
    assert_header("refresh", &["5; url=§/a", "0;URL='§/a'", "0; url=http://site.test§/a", "5"])
        .await;
    let links = [
        r#"<§/a,b.css>; rel=preload; title="\"</text>", <https://x.test/>; rel=me,<§/2>; rel=next"#,
        "</never-closed",
    ];
    assert_header("link", &links).await;
}

#[tokio::test]
async fn the_object_form_of_hx_location_gets_it() {
    let values = [r##"{"path":"§/caf\u00e9","target":"#a","values":{"path":"/a"}}"##, "{broken"];
    assert_header("hx-location", &values).await;
}

#[tokio::test]
async fn each_cookie_is_confined_to_the_prefix() {
    let cookies = [
        ("a=1; Path=/", "a=1; Path=/p"),
        ("b=/;path = /admin ;Secure", "b=/;path = /p/admin;Secure"),
        ("path=/; Max-Age=0; PATH=/", "path=/; Max-Age=0; PATH=/p"),
        ("__Secure-c=1; Path=/; Secure", "__Secure-c=1; Path=/p; Secure"),
        ("__Host-d=1; Path=/; Secure", "__Host-d=1; Path=/; Secure"),
        ("e=1; HttpOnly", "e=1; HttpOnly"),
    ];
    let router = Router::new().fallback(AppendHeaders(cookies.map(|(own, _)| ("set-cookie", own))));
    let reply = relocated(router).get("/p/x").await;
    let sent = Vec::from_iter(reply.headers().get_all("set-cookie"));
    assert_eq!(sent, cookies.map(|(_, expected)| expected));
}

#[tokio::test]
async fn a_cookie_with_no_path_does_not_escape_from_the_bare_prefix() {
    let reply = relocated(with_header("set-cookie", "a=1")).post("/p").await;
    assert_eq!(reply.header("set-cookie"), Some("a=1; Path=/p"));
}

#[tokio::test]
async fn two_mounts_of_one_application_keep_separate_cookies() {
    let router = with_header("set-cookie", "id=1; Path=/");
    let client = serve(|app| {
        app.mount("/one", router.clone()).relocate();
        app.mount("/two", router).relocate_with(Relocation::new().exempt("/"));
    });
    assert_eq!(client.get("/one/").await.header("set-cookie"), Some("id=1; Path=/one"));
    assert_eq!(client.get("/two/").await.header("set-cookie"), Some("id=1; Path=/two"));
}
