use std::path::Path;

use axum::{Router, response::Html, routing::get};
use serde_json::Value;

use crate::{
    nginx::Nginx,
    support::{PASSWORD, serve, start},
    webdriver::Browser,
};

const TITLE: &str = "<b>Привет</b> & 世界";

/// `site` is the address that the public sees.
fn write_and_delete_a_post(site: &str) {
    let browser = Browser::start();
    let location = || browser.eval("location.origin + location.pathname");

    browser.visit(&format!("{site}/admin/posts/new"));
    assert_eq!(location(), format!("{site}/login"));
    browser.fill("[name=password]", PASSWORD);
    browser.follow(".fields button");
    assert_eq!(location(), format!("{site}/admin/posts/new"));

    let cover = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/showcase.png");
    let choose_cover =
        || browser.fill("[name=cover]", cover.canonicalize().unwrap().to_str().unwrap());
    browser.fill("[name=title]", TITLE);
    browser.fill("[name=body]", " ");
    choose_cover();
    browser.follow(".fields button");
    assert_eq!(browser.text(".form-errors a"), "Text: Write some text.");
    assert_eq!(browser.text("#post-form-cover-errors"), "Choose the file again.");
    assert_eq!(browser.failures().len(), 1, "the 422 shows in the log");
    browser.fill("[aria-invalid][name=body]", "Some text.");
    choose_cover();
    browser.follow(".fields button");
    assert_eq!(browser.text(".notice"), format!("Saved “{TITLE}”."));

    browser.follow(".row a");
    assert_eq!(location(), format!("{site}/blog/posts/10"));
    assert_eq!(
        [browser.text("h1"), browser.text("h1 b"), browser.text(".notice")],
        [TITLE.into(), Value::Null, Value::Null]
    );
    assert_eq!(browser.eval("document.querySelector('.cover').naturalWidth > 0"), true);
    // Only this page's own stylesheet sets that font.
    assert_eq!(
        browser.eval("getComputedStyle(document.querySelector('h1')).fontFamily"),
        "Georgia, serif"
    );

    browser.follow(".masthead nav a:last-child");
    browser.follow(".row button");
    assert_eq!(browser.text(".notice"), format!("Deleted “{TITLE}”."));
    assert_ne!(browser.text(".row a"), TITLE);
    assert_eq!(browser.failures(), [] as [Value; 0]);

    browser.visit(&format!("{site}/blog/posts/10"));
    assert_eq!(browser.text("h1"), "Not Found");
    assert_eq!(browser.failures().len(), 1, "a failed request must show in the log");
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn an_author_uses_the_site() {
    let server = start(&[("SHOWCASE_ADMIN_PASSWORD", PASSWORD)]);
    write_and_delete_a_post(&server.url);
}

#[test]
#[ignore = "needs Chromium, chromedriver and nginx"]
fn an_author_uses_the_site_behind_nginx_at_a_sub_path() {
    let server = start(&[("SHOWCASE_ADMIN_PASSWORD", PASSWORD), ("SHOWCASE_BASE_PATH", "/sub")]);
    write_and_delete_a_post(&Nginx::in_front_of(&server.url).url);
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn a_form_posted_from_another_origin_is_refused() {
    let server = start(&[("SHOWCASE_ADMIN_PASSWORD", PASSWORD)]);
    let form = format!(
        r#"<form method="post" action="{}/admin/posts/1"><input name="_method" value="DELETE"><button>Go</button></form>"#,
        server.url
    );
    let (_server, other_origin) = serve(Router::new().route("/", get(Html(form))));

    let browser = Browser::start();
    browser.visit(&format!("{}/login", server.url));
    browser.fill("[name=password]", PASSWORD);
    browser.follow(".fields button");
    assert_eq!(browser.text("h1"), "Posts");

    browser.visit(&other_origin);
    browser.follow("button");
    assert_eq!(browser.text("h1"), "Forbidden");
    browser.visit(&format!("{}/blog/posts/1", server.url));
    assert_eq!(browser.text("h1"), "One blog, three addresses");
}
