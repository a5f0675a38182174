use std::process::Command;

use serde_json::Value;

use crate::{
    support::{Server, assert_has, eventually, http, start},
    webdriver::Browser,
};

const DEVELOPMENT: (&str, &str) = ("APP_ENV", "development");

fn get(server: &Server, path: &str) -> (u16, String) {
    let mut reply = http().get(format!("{}{path}", server.url)).call().unwrap();
    (reply.status().as_u16(), reply.body_mut().read_to_string().unwrap())
}

#[test]
fn the_tools_are_there_in_development_only() {
    for name in ["development", "", "test", "production", "staging"] {
        let server = start(&[("APP_ENV", name)]);
        let found = [
            get(&server, "/_routes").0 != 404,
            get(&server, "/_mistakes/error").1.contains("no such table: drafts"),
            get(&server, "/blog").1.contains("live-reload.js"),
            get(&server, "/").1.contains("live-reload.js"),
        ];
        assert_eq!(found, [name == "development"; 4], "APP_ENV={name}");
    }
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn mistakes_are_explained_in_pages_that_load_nothing_from_elsewhere() {
    let (server, browser) = (start(&[DEVELOPMENT]), Browser::start());
    for (path, headline, part) in [
        ("error", "no such table: drafts", "examples/showcase/src/development.rs:"),
        ("panic", "panicked: a count", "csrf"),
        ("template", "no route is named `blog.idnex`", "the inline source of Lost"),
        ("eror", "No route matches this path", "/_mistakes/error"),
    ] {
        browser.visit(&format!("{}/_mistakes/{path}", server.url));
        assert_has(browser.text("h1").as_str().unwrap(), headline);
        assert_has(browser.text("main").as_str().unwrap(), part);
        assert_eq!(browser.eval("getComputedStyle(document.body).margin"), "0px");
        let foreign = "performance.getEntries().filter(it => it.name.includes('//') && !it.name.startsWith(location.origin)).length";
        assert_eq!(browser.eval(foreign), 0);
        assert_eq!(browser.failures().len(), 1, "only the page's own status is a failure");
    }
    browser.follow("td a");
    assert_eq!(browser.eval("location.pathname"), "/_mistakes/error");
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn the_inspector_narrows_as_a_search_is_typed() {
    let (server, browser) = (start(&[DEVELOPMENT]), Browser::start());
    let paths = || {
        browser.eval("[...document.querySelectorAll('td:nth-child(2)')].map(it => it.textContent)")
    };
    browser.visit(&format!("{}/_routes", server.url));
    assert!(paths().as_array().unwrap().len() > 20);
    assert_has(browser.text("#scopes").as_str().unwrap(), "/teams/{team}/blog");

    browser.fill("[name=q]", "news.index");
    browser.wait_until("location.search == '?q=news.index'");
    assert_eq!(paths(), Value::from(["/news"]));
    assert_eq!(browser.failures(), [] as [Value; 0]);
    browser.follow("td a");
    assert_eq!(browser.eval("location.pathname"), "/news");
}

#[cfg(unix)]
#[test]
#[ignore = "needs Chromium and chromedriver"]
fn a_page_reloads_once_the_server_is_back_and_not_before() {
    let (mut first, browser) = (start(&[DEVELOPMENT]), Browser::start());
    let port = first.url.rsplit(':').next().unwrap().to_owned();
    // Marks this load of the page, and waits until it has asked after the server twice more.
    let stays = || {
        browser.eval(
            "(window.asked = 0, window.own ??= fetch, window.fetch = (...all) => (asked++, own(...all)), 0)",
        );
        eventually("the page has asked", || {
            let asked = browser.eval("window.asked");
            (asked.as_u64().expect("the page reloaded") >= 2).then_some(())
        });
    };
    browser.visit(&format!("{}/blog", first.url));
    stays();

    let signal = format!("kill -TERM {}", first.process.0.id());
    assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());
    assert!(first.process.0.wait().unwrap().success());
    stays();

    let _second = start(&[DEVELOPMENT, ("PORT", &port)]);
    browser.wait_until("window.asked === undefined && document.readyState == 'complete'");
    assert_eq!(browser.eval("performance.getEntriesByType('navigation')[0].type"), "reload");
    stays();
}
