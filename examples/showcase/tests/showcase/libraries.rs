//! One small site, used in a browser through each of htmx 2, htmx 4 and Turbo.

use axum::{
    Form,
    http::StatusCode,
    response::{Html, Response},
};
use axum_mount::{Flash, FlashMessage, Navigation, Updates, prelude::*};
use serde_json::Value;
use tokio::runtime::Runtime;

use crate::{support::serve, webdriver::Browser};

/// Where `.ci/run` installs them.
const PACKAGES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../target/npm/node_modules");
pub(crate) const HTMX_2: &str = "htmx2/dist/htmx.js";
pub(crate) const HTMX_4: &str = "htmx4/dist/htmx.js";
const TURBO: &str = "@hotwired/turbo/dist/turbo.es2017-umd.js";

#[derive(Layout)]
#[layout(source = r#"<!doctype html><html><head><title>{{ view.title("Site") }}</title>
    {{ view.htmx_config() }}<script src="/library.js"></script>{{ view.slot("head") }}</head>
    <body><p id="flash">{{ messages|join(",") }}</p>{{ view.content() }}
    <aside>{{ view.slot("side") }}</aside><footer>From the layout</footer></body></html>"#)]
struct Site {
    messages: Vec<FlashMessage>,
}

#[derive(Layout)]
#[layout(source = r#"{{ view.update_title("Site") }}{{ view.content() }}
    {%- for message in messages %}{{ view.update("flash", message.text) }}{% endfor %}"#)]
struct Extras {
    messages: Vec<FlashMessage>,
}

#[derive(Page)]
#[page(source = r##"<img src="/missing.png">
    <div id="drive">{{ view.partial(NameForm { path: "/page", problem: problem }) }}</div>
    <div id="bare">{{ view.partial(NameForm { path: "/bare", problem: "" }) }}</div>
    <turbo-frame id="framed">{{ view.partial(NameForm { path: "/partial", problem: "" }) }}</turbo-frame>
    <form id="change" method="post" action="/change" hx-post="/change"><button>Change</button></form>
    <div id="all"><p id="1:list"><b>list</b></p><p id="old">old</p><p id="gone">gone</p><p id="text">text</p></div>
    <table><tbody id="rows"><tr id="row"><td>row</td></tr></tbody></table>
    <turbo-frame id="guarded">
      <a href="/guarded" hx-get="/guarded">Read</a>
      <form method="post" action="/guarded" hx-post="/guarded"><button>Write</button></form>
    </turbo-frame>
    <turbo-frame id="side"><a id="slot" href="/slot">Slot</a><a id="reload" href="/reload">Reload</a></turbo-frame>
    <turbo-frame id="advancing"><a href="/advance" data-turbo-action="advance">On</a></turbo-frame>
    <button id="search" hx-get="/nothing" hx-target="#text">Search</button>
    <button id="select" hx-get="/slot" hx-select="footer">Select</button>"##)]
struct Home {
    problem: &'static str,
}

#[derive(Partial)]
#[partial(
    source = r#"<form method="post" action="{{ path }}" hx-post="{{ path }}" hx-swap="outerHTML">
    <input name="name"><button>Save</button><em>{{ problem }}</em></form>"#
)]
struct NameForm<'a> {
    path: &'a str,
    problem: &'a str,
}

#[derive(Partial)]
#[partial(source = r#"<turbo-frame id="framed">{{ view.partial(form) }}</turbo-frame>"#)]
struct Framed<'a> {
    form: NameForm<'a>,
}

#[derive(Partial)]
#[partial(source = "<b>{{ word }}</b>,", local = "word")]
struct Word(&'static str);

#[derive(Partial)]
#[partial(source = "<tr><td>{{ row }}</td></tr>", local = "row")]
struct Row(&'static str);

#[derive(Page)]
#[page(source = r#"{% filter view::content_for("side") -%}
    <turbo-frame id="side">From a slot</turbo-frame>{% endfilter %}"#)]
struct InSlot;

#[derive(Page)]
#[page(source = r#"<h1>Whole</h1>{% filter view::content_for("head") -%}
    <meta name="turbo-visit-control" content="reload">{% endfilter %}"#)]
struct Reloaded;

#[derive(Page)]
#[page(source = r#"{{ view.set_title("On") }}<turbo-frame id="advancing">Advanced</turbo-frame>"#)]
struct Advanced;

#[derive(Page)]
#[page(source = "<h1>Log in</h1>")]
struct Login;

async fn change(updates: Updates, flash: Flash) -> Response {
    flash.push("notice", "Changed <all>");
    let updates = updates.append("1:list", Word("last")).prepend("1:list", Word("first"));
    let updates = updates.replace("old", Word("new")).remove("gone").update("text", Word("set"));
    let updates = updates.before("text", Word("before")).after("text", Word("after"));
    let updates = updates.replace("row", Row("one")).append("rows", Row("two"));
    updates.title("A & B").or(StatusCode::NOT_ACCEPTABLE)
}

fn site(app: &mut App) {
    const INVALID: StatusCode = StatusCode::UNPROCESSABLE_ENTITY;
    type Fields = Form<Vec<(String, String)>>;
    app.flash([0; 32]).layout(async |flash: Flash| Site { messages: flash.messages() });
    app.fragment_layout(async |flash: Flash| Extras { messages: flash.messages() });
    app.not_found(async || Login).get("/", async || Home { problem: "" });
    app.post("/page", async |_: Fields| (INVALID, Home { problem: "Page says no" }));
    app.post("/partial", async |_: Fields| {
        let form = NameForm { path: "/partial", problem: "Partial says no" };
        (INVALID, Fragment(Framed { form }))
    });
    app.post("/bare", async |_: Fields| {
        (INVALID, Fragment(NameForm { path: "/bare", problem: "Bare says no" }))
    });
    app.post("/change", change);
    app.get("/nothing", async |flash: Flash| {
        flash.push("notice", "No hits");
        Fragment(None::<Word>)
    });
    app.get("/advance", async || Advanced).whole_pages_for_frames();
    app.get("/slot", async || InSlot);
    app.get("/reload", async || Reloaded);
    app.get("/login", async || Login).name("login");
    app.get("/say", async |flash: Flash| {
        flash.push("notice", "Pending");
        Html(r#"<img src="/a.png"><script src="/a.js"></script>"#)
    });
    app.group("/guarded", |guarded| {
        guarded.get("/", "secret");
        guarded.post("/", "secret");
        guarded.before(async |navigation: Navigation| {
            Err::<(), _>(navigation.to("login".query([("next", navigation.page())])))
        });
    });
}

pub(crate) fn script_of(library: &str) -> String {
    std::fs::read_to_string(format!("{PACKAGES}/{library}"))
        .unwrap_or_else(|error| panic!("{library} is missing, see .ci/run: {error}"))
}

struct Visit {
    browser: Browser,
    url: String,
    _server: Runtime,
}

impl Visit {
    fn with(library: &str) -> Self {
        let mut app = App::new();
        let script = ([("content-type", "text/javascript; charset=utf-8")], script_of(library));
        app.register(site).get("/library.js", async move || script);
        let (server, url) = serve(app.build().unwrap());
        Self { browser: Browser::start(), url, _server: server }
    }

    /// Opens the home page afresh, marks it, and clicks.
    fn click(&self, selector: &str) -> &Browser {
        self.browser.visit(&format!("{}/?tab=2", self.url));
        self.browser.eval("window.stayed = true");
        self.browser.click(selector);
        &self.browser
    }

    fn errors_show(&self) {
        for (form, problem) in [("#drive", "Page says no"), ("#framed", "Partial says no")] {
            let browser = self.click(&format!("{form} button"));
            browser.wait_until(&format!("document.body.textContent.includes({problem:?})"));
            assert_eq!(browser.eval("window.stayed"), true);
            assert_eq!(browser.eval("document.querySelectorAll('footer').length"), 1);
        }
        // Turbo makes this partial the whole body, as a browser would.
        let browser = self.click("#bare button");
        browser.wait_until("window.stayed && document.body.textContent.includes('Bare says no')");
    }

    fn updates_apply(&self) {
        let browser = self.click("#change button");
        browser.wait_until("document.title == 'A & B · Site' && flash.textContent != ''");
        assert_eq!(browser.text("#flash"), "Changed <all>");
        assert_eq!(
            browser
                .eval("document.getElementById('all').innerHTML.replace(/ class=\"[^\"]*\"/g, '')"),
            "<p id=\"1:list\"><b>first</b>,<b>list</b><b>last</b>,</p><b>new</b>,\
             <b>before</b>,<p id=\"text\"><b>set</b>,</p><b>after</b>,"
        );
        assert_eq!(browser.eval("[...rows.rows].map(row => row.textContent).join()"), "one,two");
        assert_eq!(browser.text("#change button"), "Change");
        browser.visit(&self.url);
        assert_eq!(browser.text("#flash"), "");
    }

    fn a_guard_navigates(&self) {
        for selector in ["#guarded a", "#guarded button"] {
            let browser = self.click(selector);
            browser.wait_until("!window.stayed && document.readyState == 'complete'");
            assert_eq!(
                browser.eval("location.pathname + location.search"),
                "/login?next=%2F%3Ftab%3D2"
            );
            assert_eq!(
                [browser.text("h1"), browser.text("#guarded")],
                ["Log in".into(), Value::Null]
            );
        }
    }

    fn use_all_that_the_libraries_share(library: &str) -> Self {
        let visit = Self::with(library);
        visit.errors_show();
        visit.updates_apply();
        visit.a_guard_navigates();
        if library != TURBO {
            visit
                .click("#search")
                .wait_until("text.textContent == '' && flash.textContent == 'No hits'");
        }
        visit
    }
}

#[test]
#[ignore = "needs Chromium, chromedriver and the packages that .ci/run installs"]
fn htmx_2_shows_errors_applies_updates_and_leaves_for_the_login_page() {
    Visit::use_all_that_the_libraries_share(HTMX_2);
}

#[test]
#[ignore = "needs Chromium, chromedriver and the packages that .ci/run installs"]
fn htmx_4_does_the_same_and_selects_from_the_layout() {
    let visit = Visit::use_all_that_the_libraries_share(HTMX_4);
    visit.click("#select").wait_until("select.textContent == 'From the layout'");
}

#[test]
#[ignore = "needs Chromium, chromedriver and the packages that .ci/run installs"]
fn turbo_does_the_same_and_finds_what_a_page_puts_in_slots() {
    let visit = Visit::use_all_that_the_libraries_share(TURBO);
    visit.click("#slot").wait_until("window.stayed && side.textContent == 'From a slot'");
    visit.click("#advancing a").wait_until("window.stayed && location.pathname == '/advance'");
    visit.browser.wait_until("!document.documentElement.hasAttribute('aria-busy')");
    assert_eq!(visit.browser.eval("document.title.endsWith('Site')"), true);
    assert_eq!(visit.browser.eval("!!document.querySelector('meta[name=htmx-config]')"), true);
    visit.click("#reload").wait_until("!window.stayed && !!document.querySelector('footer')");
    assert_eq!(visit.browser.text("h1"), "Whole");
}

#[test]
#[ignore = "needs Chromium, chromedriver and the packages that .ci/run installs"]
fn a_missing_image_or_script_leaves_a_message_for_the_next_page() {
    let Visit { browser, url, _server } = Visit::with(HTMX_4);
    browser.visit(&format!("{url}/say"));
    browser.visit(&url);
    assert_eq!(browser.text("#flash"), "Pending");
}
