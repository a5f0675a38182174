use axum::{
    Form,
    http::{HeaderMap, StatusCode, Uri},
    response::IntoResponse,
};
use axum_mount::{prelude::*, testing::Client};

use crate::support::{jumble, serve};

fn site() -> Client {
    serve(|app| {
        app.base_path("/sub").origin("https://example.org").mount("/blog", |app: &mut App| {
            app.post("/go", async |urls: Urls| urls.redirect("/done"));
            app.get("/moved", async |urls: Urls| {
                urls.redirect("/done").map(|to| (StatusCode::MOVED_PERMANENTLY, to))
            });
            app.post("/back", async |urls: Urls, headers: HeaderMap| urls.back(&headers, "/"));
            app.get("/private", async |urls: Urls| {
                urls.redirect("/login".query([("to", urls.current())]))
            });
            app.post("/login", async |urls: Urls, Form(form): Form<Vec<(String, String)>>| {
                urls.return_to(Some(&form[0].1), "/")
            });
        });
    })
}

#[tokio::test]
async fn a_redirect_is_mount_relative_and_a_303_unless_told_otherwise() {
    let client = site();
    for (call, status) in [(client.post("/blog/go"), 303), (client.get("/blog/moved"), 301)] {
        let reply = call.await;
        assert_eq!(
            (reply.status().as_u16(), reply.header("location")),
            (status, Some("/sub/blog/done"))
        );
    }
}

#[tokio::test]
async fn back_follows_only_a_referer_of_ours() {
    let client = site();
    for (referer, expected) in [
        ("https://example.org/sub/a?b=1", "/sub/a?b=1"),
        ("http://localhost:3000/sub/a", "/sub/a"),
        ("https://other.test/sub/a", "/sub/blog"),
        ("https://example.org/elsewhere", "/sub/blog"),
        ("https://example.org@other.test/sub/a", "/sub/blog"),
        ("", "/sub/blog"),
    ] {
        let reply = client
            .post("/blog/back")
            .header("host", "localhost:3000")
            .header("referer", referer)
            .await;
        assert_eq!(reply.header("location"), Some(expected), "{referer}");
    }
}

#[tokio::test]
async fn a_visitor_is_returned_to_where_they_were_going_if_that_is_ours() {
    let client = site();
    let sent = client.get("/blog/private?a=1").await;
    assert_eq!(sent.header("location"), Some("/sub/blog/login?to=%2Fsub%2Fblog%2Fprivate%3Fa%3D1"));
    for (to, expected) in [
        ("/sub/blog/private?a=1#b", "/sub/blog/private?a=1#b"),
        ("/sub/é x", "/sub/%C3%A9%20x"),
        ("/subway", "/sub/blog"),
        ("/sub/../x", "/sub/blog"),
        ("https://other.test/sub", "/sub/blog"),
        ("/sub/a\r\nx: y", "/sub/blog"),
    ] {
        assert_eq!(
            client.post("/blog/login").form(&[("to", to)]).await.header("location"),
            Some(expected),
            "{to}"
        );
    }
}

#[test]
fn no_location_from_a_client_leads_off_the_site() {
    let urls = App::<()>::new().resolve().unwrap().urls();
    let pieces = [
        "/",
        "/",
        "/",
        "\\",
        "\t",
        "\n",
        " ",
        ".",
        "%2e",
        "a",
        "other.test",
        "https:",
        "@",
        "?",
        "#",
        "é",
        "\0",
    ];
    let mut rng = fastrand::Rng::with_seed(5);
    let mut followed = 0;
    for _ in 0..20_000 {
        let asked = jumble(&mut rng, &pieces, 6);
        let response = urls.return_to(Some(&asked), "/fallback").unwrap().into_response();
        let location = response.headers()["location"].to_str().unwrap();
        let uri: Uri = location.parse().unwrap();
        assert!(
            uri.host().is_none() && location.starts_with('/') && !location.starts_with("//"),
            "{asked:?}"
        );
        assert!(!location.contains(['\\', '\t', ' ']), "{asked:?}");
        assert!(
            uri.path()
                .replace("%2e", ".")
                .split('/')
                .all(|segment| segment != ".." && segment != "."),
            "{asked:?}"
        );
        followed += usize::from(location != "/fallback");
    }
    assert!(followed > 1000, "{followed}");
}
