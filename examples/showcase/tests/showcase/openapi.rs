use std::process::Command;

use axum::http::Method;
use serde_json::{Value, json};

use crate::{
    nginx::Nginx,
    support::{PASSWORD, assert_has, command, fresh, in_process, start},
    webdriver::Browser,
};

fn printed(base_path: &str) -> String {
    let output = command().arg("openapi").env("SHOWCASE_BASE_PATH", base_path).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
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
            .header("authorization", &format!("Bearer {token}"));
        let body = json!({ "title": title, "body": "Text." });
        call.header("content-type", "application/json").body(body.to_string())
    };
    let refusal = put("wrong", "New").await;
    assert_eq!(refusal.status(), 401);
    assert_eq!(refusal.header("www-authenticate"), Some("Bearer"));
    assert_eq!(refusal.header("content-type"), Some("application/problem+json"));
    assert_eq!(put(PASSWORD, " ").await.status(), 422);
    assert_has(&client.get("/api/v1/posts/1").await.text(), "One blog, three addresses");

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
    let wait_for =
        |selector: &str| browser.wait_until(&format!("!!document.querySelector({selector:?})"));
    let click = |selector: &str| {
        wait_for(selector);
        browser.eval(&format!("document.querySelector({selector:?}).click()"));
    };

    browser.visit(&format!("{}/api/docs", proxy.url));
    click(".auth-wrapper .authorize");
    wait_for(".auth-container input");
    browser.fill(".auth-container input", PASSWORD);
    for button in [
        ".modal-btn.authorize",
        ".btn-done",
        ".opblock-put .opblock-summary-control",
        ".try-out__btn",
        ".execute",
    ] {
        click(button);
    }
    let status = ".live-responses-table tbody .response-col_status";
    wait_for(status);
    assert_eq!(browser.text(status), "200");
    assert_eq!(browser.text(".request-url pre"), format!("{}/api/v2/posts/1", proxy.url));

    let fetched = browser.eval("performance.getEntriesByType('resource').map(entry => entry.name)");
    for url in fetched.as_array().unwrap() {
        assert!(url.as_str().unwrap().starts_with(&proxy.url), "{url}");
    }
    assert_eq!(browser.failures(), [] as [Value; 0]);
}
