//! Each way in which a script of a relocated page can make a URL.

use std::sync::{Arc, Mutex};

use axum::{
    Router,
    http::{HeaderMap, Uri},
    response::{Html, IntoResponse},
    routing::get,
};
use axum_mount::{Relocation, prelude::*};
use serde_json::Value;

use crate::{
    support::{eventually, serve},
    webdriver::Browser,
};

/// Each asks for the path `/hit`, which stands for a path of its own.
const WAYS: &[&str] = &[
    "fetch('/hit')",
    "fetch(new URL('/hit', location))",
    "fetch(new Request('/hit', { method: 'POST', body: 'a' }))",
    "fetch(location.pathname + '/hit'.slice(1))",
    "(it => { it.open('GET', '/hit'); it.send() })(new XMLHttpRequest())",
    "new WebSocket(`ws://${location.host}/hit`)",
    "new EventSource('/hit').onerror = event => event.target.close()",
    "navigator.sendBeacon('/hit')",
    "new Worker('/hit')",
    "new SharedWorker('/hit')",
    "navigator.serviceWorker.register('/hit', { scope: '/none/' })",
    "import('/hit')",
    "new Image().src = '/hit'",
    "new Image().srcset = '/hit 1x, /other,a 9x'",
    "new Image().setAttribute('SRC', '/hit')",
    "new Audio('/hit')",
    "document.head.append(Object.assign(document.createElement('script'), { src: '/hit' }))",
    "window.open('/hit')",
    "{ history.pushState(0, '', '/hit'); location.reload() }",
    "{ history.replaceState(0, '', '/hit'); location.reload() }",
    "location = '/hit'",
    "location.replace(location.origin + '/hit')",
    "{ document.body.innerHTML = '<a href=/hit>'; setTimeout(() => document.links[0].click()) }",
    "{ document.forms[0].action = '/hit'; document.forms[0].submit() }",
];

#[derive(Clone, Default)]
struct Seen(Arc<Mutex<Vec<String>>>);

impl Seen {
    /// Answers with a script that does nothing.
    fn router(&self, who: &'static str) -> Router {
        let seen = self.clone();
        Router::new().fallback(async move |uri: Uri| {
            seen.0.lock().unwrap().push(format!("{who} {}", uri.path()));
            [("content-type", "text/javascript")]
        })
    }

    fn wait_for(&self, line: &str) {
        eventually(line, || self.0.lock().unwrap().iter().any(|it| it == line).then_some(()));
    }
}

/// An application at `/tools/x`, whose page has this policy, beside a host that has the other paths.
fn site(seen: &Seen, policy: Option<&'static str>, page: &'static str) -> Router {
    let page = async move || {
        let policy =
            policy.map(|it| (axum::http::header::CONTENT_SECURITY_POLICY, it.parse().unwrap()));
        (HeaderMap::from_iter(policy), Html(page)).into_response()
    };
    let mut app = App::new();
    app.mount("/tools/{tool}", seen.router("app").route("/", get(page)))
        .relocate_with(Relocation::full().exempt("/login"));
    seen.router("host").merge(app.build().unwrap())
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn every_url_that_a_script_makes_stays_below_the_prefix() {
    let (seen, browser) = (Seen::default(), Browser::start());
    let (_server, site) =
        serve(site(&seen, None, "<!doctype html><link rel=icon href=data:,><form></form>"));
    let run = |script: &str| {
        browser.visit(&format!("{site}/tools/x%20'y/"));
        browser.eval(&format!("void setTimeout(() => {script})"));
    };
    for (number, way) in WAYS.iter().enumerate() {
        run(&way.replace("/hit", &format!("/hit{number}")));
        seen.wait_for(&format!("app /hit{number}"));
    }
    for way in ["fetch('/login/1')", "import('/login/2')", "location = '/login/3'"] {
        run(way);
    }
    seen.wait_for("host /login/3");
    let mut escaped = seen.0.lock().unwrap().clone();
    escaped.retain(|it| {
        it.starts_with("host /hit") || it.starts_with("app /login") || it.contains("tools")
    });
    assert_eq!(escaped, [] as [String; 0]);
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn the_script_works_under_the_pages_own_policy() {
    const MODULES: &str = r#"<!doctype html><link rel=icon href=/icon>
        <script type=importmap nonce=abc>{"imports": {"own": "/own.js"}}</script>
        <script type=module nonce=abc>import "own"; import "/imported.js"; fetch("/hit")</script>"#;
    let browser = Browser::start();
    for (policy, page) in [
        ("script-src 'nonce-abc' 'strict-dynamic'", MODULES),
        ("script-src 'nonce-abc'", MODULES),
        ("default-src 'self'", "<!doctype html><link rel=icon href=/icon>"),
    ] {
        let seen = Seen::default();
        let (_server, site) = serve(site(&seen, Some(policy), page));
        browser.visit(&format!("{site}/tools/x/"));
        if page == MODULES {
            ["app /own.js", "app /imported.js"].iter().for_each(|line| seen.wait_for(line));
        } else {
            browser.eval("void fetch('/hit')");
        }
        seen.wait_for("app /hit");
        assert_eq!(browser.failures(), [] as [Value; 0], "{policy}");
    }
}
