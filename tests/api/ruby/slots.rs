use axum_mount::{Renderer, prelude::*};

use crate::support::{assert_gets, page, serve};

#[derive(Layout)]
#[layout(source = r#"[{{ view.slot("head") }}]{{ view.content() }}"#)]
struct Site;

fn in_site(page: &impl Page) -> String {
    Renderer::new().layout(&Site).page(page).unwrap()
}

#[test]
fn content_01_a_slot_keeps_every_addition_in_order() {
    let page = page!(
        r#"a{{ view.content_for("head", "1") }}b{{ view.content_for("head", "2") }}c
        {{- view.content_for("head", "1") }}"#
    );
    assert_eq!(in_site(&page), "[121]abc");
}

#[tokio::test]
async fn content_02_a_slot_can_be_read_twice_and_lasts_one_request() {
    #[derive(Layout)]
    #[layout(source = r#"[{{ view.slot("head") }}][{{ view.slot("head") }}]
        {{- view.content() }} {{ view.has_slot("head") }}"#)]
    struct Twice;

    let client = serve(|app| {
        app.layout(async || Twice);
        app.get("/", async || page!(r#"{{ view.content_for("head", "H") }}p"#));
        app.get("/plain", async || page!("q"));
    });
    assert_gets(&client, &[("/", "200 [H][H]p true"), ("/plain", "200 [][]q false")]).await;
}

#[test]
fn content_05_replacing_drops_only_what_came_before() {
    let page = page!(
        r#"{{ view.content_for("head", "1") }}{{ view.content_for("head", "2") }}
        {{- view.replace_content("head", "3") }}{{ view.content_for("head", "4") }}p"#
    );
    assert_eq!(in_site(&page), "[34]p");
}

#[test]
fn content_06_a_slot_shows_what_it_holds_when_it_is_printed() {
    #[derive(Partial)]
    #[partial(source = r#"{{ view.content_for("head", "late") }}f"#)]
    struct Foot;
    #[derive(Layout)]
    #[layout(source = r#"{{ view.content_for("head", "early") }}[{{ view.slot("head") }}]
        {{- view.content() }}{{ view.partial(Foot) }}[{{ view.slot("head") }}]"#)]
    struct Adding;

    let page = page!(r#"{{ view.content_for("head", "page") }}p"#);
    assert_eq!(
        Renderer::new().layout(&Adding).page(&page).unwrap(),
        "[pageearly]pf[pageearlylate]"
    );
}

#[test]
fn content_07_a_block_is_rendered_where_it_stands_and_text_is_escaped() {
    let page = page!(
        r#"{% let mut n = 1 %}{% filter view::content_for("head") %}n={{ n }}{% endfilter %}
        {%- mut n += 1 %}{{ view.content_for("head", "<b>") }}p{{ n }}"#
    );
    // Ruby runs the block when the slot is printed, so it shows 2, and it trusts the string.
    assert_eq!(in_site(&page), "[n=1&#60;b&#62;]p2");
}
