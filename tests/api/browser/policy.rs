//! The Content-Security-Policy and its nonce.

use axum::{
    Extension, Router,
    http::{StatusCode, header::CONTENT_SECURITY_POLICY},
    routing::get,
};
use axum_mount::{Assets, CsrfLayer, Nonce, prelude::*, testing::Client};

use crate::support::*;

const POLICY: &str = "script-src\n  'nonce-{nonce}'";

#[derive(Page)]
#[page(source = "{{ view.nonce() }}")]
struct Printed;

#[tokio::test]
async fn each_response_has_a_fresh_nonce_that_its_page_can_print() {
    let client = serve(|app| {
        app.csrf(CsrfLayer::new()).content_security_policy(POLICY).rescue_all(async || Printed);
        app.not_found(async || Printed).get("/", async || Printed);
        app.get("/halted", "").before(async || Err::<(), _>(Printed));
        app.mount(
            "/plain",
            Router::new().route("/", get(async |it: Extension<Nonce>| it.to_string())),
        );
        app.mount("/inner", built(|inner| _ = inner.get("/", async || Printed)));
    });
    let gets = ["/", "/", "/halted", "/plain", "/inner", "/nope"].map(|path| client.get(path));
    let mut seen = Vec::new();
    for call in gets.into_iter().chain([client.post("/").header("sec-fetch-site", "cross-site")]) {
        let reply = call.await;
        let (nonce, policy) = (reply.text().to_owned(), reply.header("content-security-policy"));
        assert_eq!(policy.unwrap(), format!("script-src 'nonce-{nonce}'"));
        assert!(nonce.len() == 32 && !seen.contains(&nonce), "{nonce}");
        seen.push(nonce);
    }
}

#[tokio::test]
async fn a_nearer_policy_and_a_handlers_own_are_kept_and_a_304_has_none() {
    let client = serve(|app| {
        app.content_security_policy(POLICY);
        app.get("/own", async || [(CONTENT_SECURITY_POLICY, "sandbox")]);
        app.get("/near", async || Printed).content_security_policy("default-src 'self'");
        app.get("/same", StatusCode::NOT_MODIFIED);
    });
    for (path, policy) in
        [("/own", Some("sandbox")), ("/near", Some("default-src 'self'")), ("/same", None)]
    {
        let reply = client.get(path).await;
        assert_eq!((reply.header("content-security-policy"), reply.text()), (policy, ""));
    }
}

#[tokio::test]
async fn a_hosts_own_nonce_is_on_all_that_we_print() {
    let nonce = || Extension(Nonce::new("aG9zdA==").unwrap());
    let declare = |app: &mut App| {
        app.assets("/files", Assets::folder("api/browser"));
        app.get("/", async || page!("{{ view.import_map() }}{{ view.htmx_config() }}"));
    };
    let inside = built(|app| _ = app.layer(nonce()).register(declare));
    let with_policy =
        built(|app| _ = app.content_security_policy(POLICY).layer(nonce()).register(declare));
    for router in [built(declare).layer(nonce()), inside, with_policy] {
        let page = Client::new(router).get("/").await;
        assert_has(page.text(), r#"<script type="importmap" nonce="aG9zdA==">"#);
        assert_has(page.text(), r#""inlineScriptNonce":"aG9zdA==","inlineStyleNonce":"aG9zdA=="}"#);
    }
    assert_eq!(["", "a b", "a\"", "a=b"].map(Nonce::new), [None, None, None, None]);
}

#[test]
fn a_policy_that_cannot_work_fails_the_build() {
    for policy in ["script-src {nonce}", "script-src 'nonce-{nonse}'", "img-src bücher.example"] {
        assert_has(&report(|app| _ = app.content_security_policy(policy)), "is not a Content-");
    }
}
