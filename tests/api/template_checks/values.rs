use std::sync::Arc;

use axum_mount::{Renderer, prelude::*};

use super::{advice, subjects};
use crate::support::page;

struct Title(&'static str);
type Clock = dyn Fn() -> u32 + Send + Sync;

#[derive(Layout)]
#[layout(source = r#"{{ view.title("") }}{{ view.slot("head") }}{{ view.partial(Aside) }}"#)]
struct Site;

#[derive(Partial)]
#[partial(source = r#"{% if view.has_slot("sidebar") %}{% endif %}"#)]
struct Aside;

#[test]
fn an_asset_must_be_in_the_scope_or_above_it() {
    let found = advice(|app| {
        app.mount("/a", |app: &mut App| {
            app.assets("/assets", embed_assets!("fixtures/assets"));
            app.get("/", async || {
                page!(r#"{{ view.asset("ap.css")? }}{{ view.asset("/app.css")? }}"#)
            });
        });
        app.get("/", async || page!(r#"{{ view.asset("app.css")? }}"#));
    });
    assert_eq!(
        found,
        [
            "there is no asset `ap.css` / write `app.css`, or add the file to the assets",
            "there is no asset `app.css` / call `.assets(..)` on that scope or on one above it",
        ]
    );
}

#[test]
fn a_setting_or_a_helper_must_be_offered_to_views() {
    #[derive(Page)]
    #[page(source = "{{ view.setting::<Title>()?.0 }} {{ (view.helper::<Clock>()?)() }}")]
    struct Index;

    let clock: Arc<Clock> = Arc::new(|| 1);
    let found = advice(|app| {
        app.set(Title("")).helper(clock.clone()).get("/", async || Index);
    });
    assert_eq!(
        found[0],
        "the setting `Title` is not offered to views / \
         call `.view_setting::<Title>()` on that scope or on one above it"
    );
    assert!(found[1].contains("call `.view_helper(..)`") && found.len() == 2, "{found:?}");

    let offered = subjects(|app| {
        app.set(Title("")).view_helper(clock).get("/", async || Index).view_setting::<Title>();
    });
    assert_eq!(offered, "");
}

#[test]
fn a_slot_that_is_filled_must_be_printed() {
    let found = advice(|app| {
        app.layout(async || Site).get("/", async || {
            page!(
                r#"{{ view.content_for("head", "") }} {{ view.content_for_once("sidebar", "") }}
                {{ view.replace_content("title", "") }} {{ view.content_for("own", "") }}
                {{ view.slot("own") }} {{ view.content_for("haed", "") }}
                {% filter view::content_for_once("scripts") %}{% endfilter %}"#
            )
        });
    });
    assert_eq!(
        found,
        [
            "no layout prints the slot `haed` / write `head`, or put `{{ view.slot(\"haed\") }}` in a layout",
            "no layout prints the slot `scripts` / put `{{ view.slot(\"scripts\") }}` in a layout",
        ]
    );
}

#[test]
fn a_slot_raises_nothing_where_build_cannot_tell_what_is_printed() {
    #[derive(Page)]
    #[page(source = r#"{{ view.content_for("extra", "") }}"#)]
    struct Index;

    #[derive(Layout)]
    #[layout(source = "{{ view.slot(self.0) }}")]
    struct Computed(&'static str);

    assert_eq!(subjects(|app| _ = app.get("/", async || Index)), "");
    assert_eq!(subjects(|app| _ = app.layout(async || Computed("")).get("/", async || Index)), "");
    assert_eq!(subjects(|app| _ = app.layout(async || Site).get("/", async || Index)), "extra");
}

#[test]
fn a_layout_that_a_handler_or_a_renderer_is_given_prints_slots_too() {
    #[derive(Layout)]
    #[layout(source = r#"{{ view.slot("paper") }}{{ view.url("in_print")? }}"#)]
    struct Print;

    #[derive(Layout)]
    #[layout(source = r#"{{ view.slot("preview") }}"#)]
    struct Mail;

    #[derive(Page)]
    #[page(source = r#"{{ view.content_for("paper", "") }}{{ view.content_for("preview", "") }}"#)]
    struct Invoice;

    assert!(Renderer::new().layout(&Mail).page(&Invoice).is_ok());
    let found = subjects(|app| {
        app.layout(async || Site);
        app.get("/", async || Invoice.in_layout(&Print));
    });
    assert_eq!(found, "in_print");
}
