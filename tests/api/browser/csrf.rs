use axum::http::HeaderMap;
use axum_mount::{CsrfLayer, prelude::*};

use crate::support::{answer, serve};

#[tokio::test]
async fn a_cross_site_write_gets_the_scopes_error_page_unless_it_is_exempt() {
    let client = serve(|app| {
        app.post("/outside", "ok");
        app.group("/site", |site| {
            site.csrf(CsrfLayer::new().add_trusted_origin("https://partner.test").unwrap())
                .method_override();
            site.rescue_all(async |error: Error| format!("page: {}", error.detail().unwrap()));
            site.get("/form", "ok");
            site.delete("/form", "ok");
            site.post("/hook", "ok").skip("csrf");
        });
    });
    let send = |path, site, origin| {
        client
            .post(path)
            .header("sec-fetch-site", site)
            .header("origin", origin)
            .form(&[("_method", if path == "/site/form" { "DELETE" } else { "" })])
    };
    assert_eq!(
        answer(send("/site/form", "cross-site", "https://other.test")).await,
        "403 page: the request came from another site"
    );
    for call in [
        send("/site/form", "same-origin", "https://example.org"),
        send("/site/form", "cross-site", "https://partner.test"),
        send("/site/hook", "cross-site", "https://other.test"),
        send("/outside", "cross-site", "https://other.test"),
        client.get("/site/form").header("sec-fetch-site", "cross-site"),
    ] {
        assert_eq!(answer(call).await, "200 ok");
    }
}

#[tokio::test]
async fn the_configured_origin_is_accepted_though_a_proxy_has_rewritten_the_host() {
    for configured in ["http://shop.test", "http://Shop.test:80/"] {
        let client = serve(|app| {
            app.origin(configured).csrf(CsrfLayer::new());
            app.post("/", async |headers: HeaderMap| {
                format!("{:?}", headers.get("sec-fetch-site"))
            });
        });
        let from =
            |origin| client.post("/").header("host", "127.0.0.1:3000").header("origin", origin);
        assert_eq!(answer(from("http://shop.test")).await, "200 None");
        for refused in [
            from("http://shop.test").header("sec-fetch-site", "cross-site"),
            from("http://shop.test:8080"),
            from("https://shop.test"),
            from("http://shop.test.other.test"),
            from("null"),
        ] {
            assert_eq!(refused.await.status(), 403);
        }
    }
}
