//! What `relocate_fully` adds. Its script is tested in the browser.

use axum_mount::Relocation;

use super::*;
use crate::support::assert_has;

fn fully(router: Router) -> Client {
    let relocation = Relocation::full().exempt("/login").without_script();
    serve(|app| _ = app.mount("/p", router).relocate_with(relocation))
}

async fn assert_fully(content_type: &'static str, texts: &[&str]) {
    for marked in texts {
        for frame in [usize::MAX, 1, 7] {
            let client = fully(sending(content_type, at_root(marked), frame));
            let reply = client.get("/p/manifest.json").header("host", "site.test").await;
            assert_eq!(reply.text(), marked.replace('§', "/p"), "in frames of {frame}");
        }
    }
}

#[tokio::test]
async fn absolute_urls_of_this_site_get_the_prefix_once() {
    let pages = [
        r#"<form action="http://site.test§/in"><a href=" HTTPS://SITE.test§/?a "><img src=//site.test§/a>"#,
        r#"<a href="http://site.test/login/x"><a href="http://site.test.example/"><a href="http://site.test:1/">"#,
        r#"<a href="/p"><a href="/%70/a"><a href="http://site.test/p/a"><a href="§/pp">"#,
        r#"<img srcset="http://site.test§/a 1x, /p/b 2x" style="background: url(http://site.test§/c)">"#,
    ];
    assert_fully("text/html", &pages).await;
    assert_fully("text/css", &["@import 'https://site.test§/a'; a { b: url(hat.png) }"]).await;

    let redirect = fully(with_header("location", "/p/rows")).get("/p/").await;
    assert_eq!(redirect.header("location"), Some("/p/rows"));
    let plain = relocated(sending("text/html", "<a href=http://site.test/a><a href=/p>", 99));
    let plain = plain.get("/p/").header("host", "site.test").await;
    assert_eq!(plain.text(), "<a href=http://site.test/a><a href=/p/p>");
}

#[tokio::test]
async fn import_maps_and_manifests_get_the_prefix() {
    let page = r#"<script type=IMPORTMAP>{"imports": {"a\"": "§/a.js", "§/b/": "§\/c\/", "d": "./d"}}</script>
        <script>"/e"</script><script type=importmap>"\"#;
    assert_fully("text/html", &[page]).await;
    let manifest =
        r#"{"name": "/x", "start_url": "§/", "scope" : "§/", "icons": [{"src": "§/i.png"}]}"#;
    for media_type in ["application/manifest+json", "application/json"] {
        assert_fully(media_type, &[manifest]).await;
    }
    let other =
        fully(sending("application/json", r#"{"src": "/a"}"#, 99)).get("/p/data.json").await;
    assert_eq!(other.text(), r#"{"src": "/a"}"#);
}

#[tokio::test]
async fn the_script_is_first_in_a_whole_page_and_its_prefix_stays_text() {
    for (marked, frame) in [
        ("<!DOCTYPE html><meta charset=utf-8><title><b></title>§<script></script>", 1),
        ("<html><head></head>§<body><p>", 99),
        ("<p>A fragment, which says <!doctype html>", 99),
    ] {
        let router = sending("text/html", at_root(marked), frame);
        let client = serve(|app| _ = app.mount("/{team}", router).relocate_fully());
        let page = client.get("/a'&%22b/").await;
        let tag = page
            .text()
            .find("<script src")
            .map(|at| page.text()[at..].split_inclusive("</script>").next());
        assert_eq!(page.text(), marked.replace('§', tag.flatten().unwrap_or_default()));
        if marked.contains('§') {
            assert_has(page.text(), r#"<script src="/a&#39;&#38;%22b/_relocate.js?v="#);
        }
        assert_has(client.get("/a/_relocate.js").await.text(), "document.currentScript");
    }
}

#[tokio::test]
async fn other_spellings_of_this_sites_urls_get_the_prefix() {
    assert_fully("text/html", &[r#"<form action="http://site.test:80§/in">"#]).await;
    assert_fully("application/manifest+json", &[r#"{"start_url":"§/\u00e9cole"}"#]).await;
    let client = fully(with_header("location", "//site.test/in"));
    let reply = client.get("/p/").header("host", "site.test").await;
    assert_eq!(reply.header("location"), Some("//site.test/p/in"));
}

#[tokio::test]
async fn the_script_obeys_the_hosts_policy_and_not_a_report_only_one() {
    let page = async |policy: &'static str| {
        let reported = ("content-security-policy-report-only", "script-src 'nonce-cmVwb3J0'");
        let router = Router::new().fallback(([reported], axum::response::Html("<html><body>")));
        let client = serve(|app| {
            _ = app.content_security_policy(policy).mount("/p", router).relocate_fully()
        });
        client.get("/p/").await.text().to_owned()
    };
    assert_has(&page("frame-ancestors 'none'").await, "data-import-map");
    assert_has(&page("script-src 'self' 'unsafe-inline'").await, "data-import-map");
    assert!(!page("script-src 'self'").await.contains("data-import-map"));
    let with_nonce = page("script-src 'nonce-{nonce}'").await;
    assert!(with_nonce.contains("nonce=") && !with_nonce.contains("cmVwb3J0"), "{with_nonce}");
}
