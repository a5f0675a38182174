use crate::{
    support::{assert_has, fresh, start},
    webdriver::Browser,
};

const PATH: &str = "/blog/posts/2/comments";

#[tokio::test]
async fn htmx_is_sent_the_new_comment_and_the_message_or_else_the_form_with_its_problem() {
    let client = fresh().await;
    let send = |body| client.post(PATH).header("hx-request", "true").form(&[("body", body)]);
    let sent = send("<i>hello</i>").await;
    assert_eq!(sent.status(), 200);
    assert_has(sent.text(), "&#60;i&#62;hello");
    assert_has(sent.text(), "Thank you for your comment.");
    assert!(!client.get(PATH).await.text().contains("Thank you"));

    let refused = send(" ").await;
    assert_eq!(refused.status(), 422);
    assert_has(refused.text(), "Your comment: This is required.");
    assert!(!refused.text().contains("masthead"));
}

#[tokio::test]
async fn the_script_keeps_its_licence() {
    assert_has(fresh().await.get("/assets/htmx.min.js").await.text(), "Zero-Clause BSD");
}

/// Returns whether the first page is still the one that shows.
fn discuss(browser: &Browser) -> bool {
    let server = start(&[]);
    let send = |form: &str, text, shown: &str| {
        browser.fill(&format!("{form} textarea"), text);
        browser.click(&format!("{form} button"));
        browser.wait_until(&format!("!!document.querySelector({shown:?})"));
    };
    browser.visit(&format!("{}{PATH}", server.url));
    browser.eval("window.stayed = true");

    send("#comment-form", " ", "#comment-form .form-errors");
    send("#comment-form", "<i>First</i>", "#comments > .comment");
    assert_eq!(browser.text(".comment > p"), " <i>First</i>");
    assert_eq!(browser.text(".notice"), "Thank you for your comment.");
    assert_eq!(browser.eval("document.querySelector('#comment-form textarea').value"), "");
    assert_eq!(browser.eval("/Nobody|is required/.test(document.body.innerText)"), false);

    browser.click(".comment summary");
    send(".comment form", "Second", ".comment .comment");
    assert_eq!(browser.text(".comment .comment > p"), "Second");
    browser.eval("window.stayed") == true
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn comments_are_posted_without_a_page_load() {
    assert!(discuss(&Browser::start()));
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn comments_are_posted_with_scripts_off() {
    let browser = Browser::start();
    browser.turn_scripts_off();
    assert!(!discuss(&browser));
}
