use std::process::Command;

use axum::http::Method;
use axum_mount::{
    Version, Versioning,
    openapi::{ConfigureOpenApi, Docs},
    prelude::*,
};
use serde_json::{Value, json};
use utoipa::openapi::path::OperationBuilder;

use crate::{
    nginx::Nginx,
    support::{PASSWORD, assert_has, command, fresh, in_process, start},
    webdriver::Browser,
};

fn printed(base_path: &str) -> String {
    let output = command().arg("openapi").env("SHOWCASE_BASE_PATH", base_path).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

fn wait_for(browser: &Browser, selector: &str) {
    browser.wait_until(&format!("!!document.querySelector({selector:?})"));
}

fn click(browser: &Browser, selector: &str) {
    wait_for(browser, selector);
    browser.eval(&format!("document.querySelector({selector:?}).click()"));
}

#[tokio::test]
async fn the_printed_document_is_the_served_one_and_covers_the_api() {
    let printed = printed("/sub");
    assert_eq!(in_process(":memory:", "/sub").await.get("/api/openapi.json").await.text(), printed);

    let document: Value = serde_json::from_str(&printed).unwrap();
    assert_eq!(document["servers"], json!([{ "url": "/sub" }]));
    let paths = &document["paths"];
    assert_eq!(paths["/api/v1/posts/{id}"]["get"]["operationId"], "api.v1.posts.show");
    assert_eq!(paths["/api/v2/posts/{id}"]["get"]["security"], Value::Null);
    assert_eq!(paths["/api/v2/posts/{id}"]["put"]["security"], json!([{ "token": [] }]));
}

#[tokio::test]
async fn a_write_needs_the_token_and_a_sound_body() {
    let client = fresh().await;
    let put = |token: &str, title: &str| {
        let call = client
            .request(Method::PUT, "/api/v2/posts/1")
            .header("authorization", format!("Bearer {token}"));
        let body = json!({ "title": title, "body": "Text." });
        call.header("content-type", "application/json").body(body.to_string())
    };
    let refusal = put("wrong", "New").await;
    assert_eq!(refusal.status(), 401);
    assert_eq!(refusal.header("www-authenticate"), Some("Bearer"));
    assert_eq!(refusal.header("content-type"), Some("application/problem+json"));
    assert_eq!(put(PASSWORD, " ").await.status(), 422);
    assert_has(client.get("/api/v1/posts/1").await.text(), "One blog, three addresses");

    assert_eq!(put(PASSWORD, "New").await.status(), 200);
    let post: Value = serde_json::from_slice(client.get("/api/v1/posts/1").await.bytes()).unwrap();
    assert_eq!(post, json!({ "id": 1, "title": "New", "body": "Text." }));
}

#[test]
#[ignore = "needs openapi-spec-validator"]
fn the_document_is_valid() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, printed("/sub")).unwrap();
    let validator =
        std::env::var_os("OPENAPI_VALIDATOR").unwrap_or("openapi-spec-validator".into());
    assert!(Command::new(validator).arg(file.path()).status().unwrap().success());
}

#[test]
#[ignore = "needs Chromium, chromedriver and nginx"]
fn a_reader_tries_a_guarded_write_behind_nginx_at_a_sub_path() {
    let server = start(&[("SHOWCASE_ADMIN_PASSWORD", PASSWORD), ("SHOWCASE_BASE_PATH", "/sub")]);
    let proxy = Nginx::in_front_of(&server.url);
    let browser = Browser::start();

    browser.visit(&format!("{}/api/docs", proxy.url));
    click(&browser, ".auth-wrapper .authorize");
    wait_for(&browser, ".auth-container input");
    browser.fill(".auth-container input", PASSWORD);
    for button in [
        ".modal-btn.authorize",
        ".btn-done",
        ".opblock-put .opblock-summary-control",
        ".try-out__btn",
        ".execute",
    ] {
        click(&browser, button);
    }
    let status = ".live-responses-table tbody .response-col_status";
    wait_for(&browser, status);
    assert_eq!(browser.text(status), "200");
    assert_eq!(browser.text(".request-url pre"), format!("{}/api/v2/posts/1", proxy.url));

    let fetched = browser.eval("performance.getEntriesByType('resource').map(entry => entry.name)");
    for url in fetched.as_array().unwrap() {
        assert!(url.as_str().unwrap().starts_with(&proxy.url), "{url}");
    }
    assert_eq!(browser.failures(), [] as [Value; 0]);
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn the_page_asks_for_the_version_that_it_shows() {
    let browser = Browser::start();
    let runtime = tokio::runtime::Runtime::new().unwrap();
    for versioning in
        [Versioning::vendor("acme"), Versioning::header("x-v"), Versioning::query("v")]
    {
        let mut app: App = App::new();
        app.register(Docs::new()).versioning(versioning.default_to("v2"));
        app.version(["v1", "v2"], |api| {
            let operation = OperationBuilder::new()
                .response("200", utoipa::openapi::Response::new("Its name."));
            api.get("/which", async |version: Version| version.to_string()).documented(operation);
        });
        let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
        let page = format!("http://{}/docs", listener.local_addr().unwrap());
        runtime.spawn(axum::serve(listener, app.build().unwrap()).into_future());

        browser.visit(&page);
        browser.follow("nav a");
        for button in [".opblock-summary-control", ".try-out__btn", ".execute"] {
            click(&browser, button);
        }
        wait_for(&browser, ".live-responses-table pre");
        assert_eq!(browser.text(".live-responses-table pre"), "v1");
    }
    assert_eq!(browser.failures(), [] as [Value; 0]);
}
