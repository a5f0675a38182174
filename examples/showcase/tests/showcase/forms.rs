//! Typed forms in a browser, which has rules of its own about what it will send.

use axum_mount::{
    forms::{Fields, Form},
    prelude::*,
};

use crate::{support::serve, webdriver::Browser};

#[derive(Debug, Fields)]
struct Order {
    #[field(datetime)]
    at: Option<String>,
    #[field(nested)]
    lines: Vec<Line>,
}

#[derive(Debug, Fields)]
struct Line {
    text: String,
    count: i32,
}

#[derive(Page)]
#[page(source = r#"<!doctype html>{{ view.form_tag(form, "post", "/") }}
    {{ view.error_summary(form) }}{{ view.fields(form) }}<button id="save">Save</button></form>"#)]
struct Edit {
    form: Form<Order>,
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn a_row_is_added_removed_and_corrected_with_no_script() {
    let mut app = App::new();
    app.get("/", async || {
        let mut form = Form::<Order>::new();
        form.at.set_value("2030-01-05 10:00:13.123456");
        form.lines.push_row().count.set_value("1.5");
        Edit { form }
    });
    app.post("/", async |form: Form<Order>| {
        form.valid_or(|form| Edit { form }).map(|it| format!("{it:?}"))
    });
    let ((_server, site), browser) = (serve(app.build().unwrap()), Browser::start());
    browser.turn_scripts_off();
    browser.visit(&site);
    let set = |id: &str, value: &str| {
        browser.eval(&format!(
            "(input => input.value = {value:?})(document.getElementById('order-{id}'))"
        ));
    };
    assert_eq!(browser.eval("document.getElementById('order-at').type"), "datetime-local");
    set("at", "2030-01-05T11:30");
    set("lines-0-count", "2");
    assert_eq!(browser.eval("document.forms[0].checkValidity()"), true);

    (0..3).for_each(|_| browser.follow("[name=_add_row]"));
    assert!(browser.text(".field-errors").is_null());
    browser.fill("#order-lines-1-text", "gone");
    browser.fill("#order-lines-2-text", "Jam");
    browser.fill("#order-lines-2-count", "3");
    browser.follow("[name=_remove_row][value='lines[1]']");

    // Enter saves, and removes no row.
    browser.fill("#order-lines-2-text", "\u{e007}");
    browser.wait_until("!!document.querySelector('.form-errors')");
    assert_eq!(browser.text(".form-errors"), "Lines 1, Text: This is required.");
    browser.fill("[aria-invalid]", "Tea");
    browser.follow("#save");
    assert_eq!(
        browser.text("pre"),
        r#"Order { at: Some("2030-01-05T11:30"), lines: [Line { text: "Tea", count: 2 }, Line { text: "Jam", count: 3 }] }"#
    );
}
