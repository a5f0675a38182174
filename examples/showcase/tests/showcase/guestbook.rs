use serde_json::Value;

use crate::{
    nginx::Nginx,
    support::{assert_has, fresh, in_process, links, start},
    webdriver::Browser,
};

const MESSAGE: &str = r#"<a href="/about">Привет</a> url(/pen.svg)"#;

#[tokio::test]
async fn every_local_link_stays_in_the_guestbook_and_answers() {
    for base in ["", "/sub"] {
        let client = in_process(":memory:", base).await;
        let prefix = format!("{base}/guestbook");
        assert_eq!(client.get("/guestbook").await.header("location"), Some(&*format!("{prefix}/")));

        let index = client.get("/guestbook/").await;
        assert_has(index.text(), &format!(r#"action="{prefix}/entries""#));
        let about = client.get("/guestbook/about").await;
        let found = [links(index.text()), links(about.text())].concat();
        assert_eq!(found.len(), 11);
        for link in found {
            assert!(link.starts_with(&format!("{prefix}/")), "{link}");
            assert_eq!(client.get(&link[base.len()..]).await.status(), 200, "{link}");
        }
        let style = client.get("/guestbook/style.css").await;
        assert_has(style.text(), &format!("url({prefix}/rule.svg)"));
    }
}

#[tokio::test]
async fn signing_redirects_and_sets_a_cookie_within_the_guestbook() {
    for base in ["", "/sub"] {
        let client = in_process(":memory:", base).await;
        let signed =
            client.post("/guestbook/entries").form(&[("name", "Zoë"), ("message", MESSAGE)]).await;
        assert_eq!(signed.header("location"), Some(&*format!("{base}/guestbook/")));
        let mut cookie = signed.header("set-cookie").unwrap().split("; ");
        assert!(cookie.any(|attribute| attribute == format!("Path={base}/guestbook")));

        let index = client.get("/guestbook/").await;
        assert_has(index.text(), r#"value="Zoë""#);
        assert_has(index.text(), "href=&#34;/about&#34;&#62;Привет&#60;/a&#62; url(/pen.svg)");
    }
}

#[tokio::test]
async fn a_refused_entry_keeps_its_text() {
    let entry = [("name", " "), ("message", "Kept")];
    let refused = fresh().await.post("/guestbook/entries").form(&entry).await;
    assert_eq!(refused.status(), 422);
    assert_has(refused.text(), "Kept</textarea>");
    assert_has(refused.text(), "Nobody has signed yet.");
}

#[tokio::test]
async fn an_unknown_path_gets_the_site_s_own_page_with_the_site_s_own_links() {
    let client = in_process(":memory:", "/sub").await;
    let missing = client.get("/guestbook/nope").await;
    assert_eq!(missing.status(), 404);
    assert_has(missing.text(), r#"href="/sub/blog""#);
    assert_eq!(links(missing.text()), links(client.get("/nope").await.text()));
}

/// `site` is the address that the public sees.
fn sign_the_guestbook(site: &str) {
    let browser = Browser::start();
    let (index, location) = (format!("{site}/guestbook/"), || browser.eval("location.href"));

    browser.visit(&format!("{site}/"));
    browser.follow(r#"a[href*="guestbook"]"#);
    assert_eq!(location(), index);
    browser.fill("[name=name]", "Zoë");
    browser.fill("[name=message]", MESSAGE);
    browser.follow("button");
    assert_eq!(location(), index);
    assert_eq!(
        [browser.text("article p"), browser.text("article a")],
        [MESSAGE.into(), Value::Null]
    );

    browser.follow(".about");
    assert_eq!(browser.text("h1"), "About");
    browser.visit(&format!("{site}/guestbook"));
    assert_eq!(location(), index);
    // Only the cookie can have filled this in, and only the stylesheet names that image.
    assert_eq!(browser.eval("document.querySelector('[name=name]').value"), "Zoë");
    assert_eq!(
        browser.eval("getComputedStyle(document.querySelector('header')).backgroundImage"),
        format!(r#"url("{index}rule.svg")"#)
    );
    assert_eq!(browser.failures(), [] as [Value; 0]);
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn a_visitor_signs_the_guestbook() {
    sign_the_guestbook(&start(&[]).url);
}

#[test]
#[ignore = "needs Chromium, chromedriver and nginx"]
fn a_visitor_signs_the_guestbook_behind_nginx_at_a_sub_path() {
    let server = start(&[("SHOWCASE_BASE_PATH", "/sub")]);
    sign_the_guestbook(&Nginx::in_front_of(&server.url).url);
}
