//! Our pages and scripts in a browser, under strict policies. A violation shows in the browser's log.

use axum::{Extension, http::HeaderValue, middleware::map_response, response::Response};
use axum_mount::{Assets, Environment, Inspector, LiveReload, Nonce, openapi::Docs, prelude::*};
use serde_json::Value;

use crate::{
    libraries::{HTMX_2, HTMX_4, script_of},
    support::serve,
    webdriver::Browser,
};

const STRICT: &str = "script-src 'nonce-{nonce}' 'strict-dynamic'; style-src 'nonce-{nonce}'";

#[derive(Page)]
#[page(source = r#"<!doctype html><link rel="icon" href="data:,">
    {{ view.htmx_config() }}{{ view.import_map() }}
    <script nonce="{{ view.nonce() }}" src="{{ view.asset("htmx.js")? }}"></script>
    <p hx-get="/fragment" hx-trigger="load"></p>"#)]
struct Home;

#[derive(Page)]
#[page(source = r#"<script nonce="{{ view.nonce() }}">window.done = true</script>"#)]
struct WithScript;

fn tools() -> App {
    let mut app = App::new();
    app.set(Environment::Development).register(LiveReload).register(Docs::new());
    app.mount("/_routes", Inspector);
    app.get("/crash", async || Error::other("on purpose"));
    app.get("/", async || axum::response::Html("<!doctype html><p>Home"));
    app.get("/favicon.ico", "");
    app
}

fn use_the_tools(site: &str) {
    let browser = Browser::start();
    let is_reloading =
        "performance.getEntries().filter(it => it.name.includes('reload')).length > 1";
    let is_styled = "getComputedStyle(document.body).margin == '0px'";
    for (path, condition) in [
        ("/", is_reloading),
        ("/crash", is_styled),
        ("/docs", "!!document.querySelector('.swagger-ui .title')"),
        ("/_routes", is_styled),
    ] {
        browser.visit(&format!("{site}{path}"));
        browser.wait_until(condition);
    }
    browser.fill("[name=q]", "crash");
    browser.wait_until("location.search == '?q=crash'");
    let mut failures = browser.failures();
    failures.retain(|it| !it["message"].as_str().unwrap().contains("status of 500"));
    assert_eq!(failures, [] as [Value; 0]);
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn the_development_tools_and_swagger_ui_work_under_either_policy() {
    for policy in ["default-src 'self'", STRICT] {
        let mut app = tools();
        app.content_security_policy(policy);
        let (_server, site) = serve(app.build().unwrap());
        use_the_tools(&site);
    }
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn they_carry_the_nonce_of_a_host_that_replaces_their_policies() {
    let replace = async |mut response: Response| {
        let policy = HeaderValue::from_static("script-src 'nonce-aG9zdA' 'strict-dynamic'");
        response.headers_mut().insert("content-security-policy", policy);
        response
    };
    let router = tools().build().unwrap().layer(Extension(Nonce::new("aG9zdA").unwrap()));
    let (_server, site) = serve(router.layer(map_response(replace)));
    use_the_tools(&site);
}

#[test]
#[ignore = "needs Chromium, chromedriver and the packages that .ci/run installs"]
fn htmx_runs_a_fragments_script_with_the_pages_nonce() {
    for library in [HTMX_2, HTMX_4] {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("htmx.js"), script_of(library)).unwrap();
        let mut app = App::new();
        app.content_security_policy(STRICT).assets("/assets", Assets::folder(folder.path()));
        app.get("/", async || Home);
        app.get("/fragment", async || WithScript);
        let ((_server, site), browser) = (serve(app.build().unwrap()), Browser::start());
        browser.visit(&site);
        browser.wait_until("window.done");
        assert_eq!(browser.failures(), [] as [Value; 0], "{library}");

        browser.eval("document.body.insertAdjacentHTML('beforeend', '<style>p{}</style>')");
        assert_eq!(browser.failures().len(), 1, "a violation must show in the log");
    }
}
