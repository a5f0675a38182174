use axum_mount::{Renderer, prelude::*};

use crate::support::{page, rendered};

#[derive(Layout)]
#[layout(source = r#"<title>{{ view.title("A & B") }}</title>[{{ view.slot_or("head", "none") }}]
    {%- if view.has_slot("side") %}<aside>{{ view.slot("side") }}</aside>{% endif %}{{ view.content() }}"#)]
struct Site;

fn in_site(page: &impl Page) -> String {
    Renderer::new().layout(&Site).page(page).unwrap()
}

#[test]
fn an_empty_slot_shows_its_default_and_tests_as_absent() {
    assert_eq!(in_site(&page!("p")), "<title>A &#38; B</title>[none]p");
}

#[test]
fn a_page_fills_slots_that_stand_ahead_of_it() {
    let page = page!(
        r#"p{{ view.set_title("<T>") }}{{ view.content_for("side", "1") }}{{ view.content_for("side", "<") }}"#
    );
    assert_eq!(
        in_site(&page),
        "<title>&#60;T&#62; · A &#38; B</title>[none]<aside>1&#60;</aside>p"
    );
}

#[test]
fn a_block_fills_a_slot_with_markup_whose_text_is_escaped_once() {
    let page = page!(
        r#"{% filter view::content_for("head") %}<meta content="{{ text }}">{% endfilter %}p"#,
        text: &'static str = "\"&",
    );
    assert_eq!(in_site(&page), r#"<title>A &#38; B</title>[<meta content="&#34;&#38;">]p"#);
}

#[test]
fn partials_add_once_however_often_they_are_rendered() {
    #[derive(Partial)]
    #[partial(
        source = r#"{% filter view::content_for_once("s") %}<script>{% endfilter %}{{ view.content_for_once("s", "x") }}m"#
    )]
    struct Map;
    assert_eq!(
        rendered!(r#"{{ view.partials([Map, Map]) }}|{{ view.slot("s") }}"#),
        "m\nm|<script>x"
    );
}

#[test]
fn replacing_drops_what_came_before_and_effects_follow_the_templates_order() {
    let html = rendered!(
        r#"{{ view.content_for("s", "1") }}{{ view.slot("s") }}{{ view.replace_content("s", "2") }}{{ view.slot("s") }}
        {%- filter view::replace_content("s") %}<3>{% endfilter %}{{ view.content_for("s", view.slot("s")) }}{{ view.slot("s") }}"#
    );
    assert_eq!(html, "12<3><3>");
}

#[test]
fn a_failure_inside_a_block_keeps_its_cause() {
    let page =
        page!(r#"{% filter view::content_for("s") %}{{ "x".parse::<u8>()? }}{% endfilter %}"#);
    assert_eq!(
        Renderer::new().page(&page).unwrap_err().to_string(),
        "invalid digit found in string"
    );
}

#[test]
fn what_a_layouts_partial_adds_to_a_slot_appears_even_above_it() {
    #[derive(axum_mount::Partial)]
    #[partial(
        source = r#"{{ view.content_for("head", "+map") }}{{ view.content_for("tags", "tag") }}map"#
    )]
    struct Map;

    #[derive(axum_mount::Layout)]
    #[layout(
        source = r#"{{ view.slot("head") }}|{{ view.slot_or("tags", "none") }}|{% for n in ["1", "2"] %}{{ view.replace_content("n", n) }}{{ view.slot("n") }}{% endfor %}|{{ view.content() }}|{{ view.partial(Map) }}"#
    )]
    struct Site;

    let page = crate::support::page!(r#"{{ view.content_for("head", "page") }}body"#);
    let html = axum_mount::Renderer::new().layout(&Site).page(&page).unwrap();
    assert_eq!(html, "page+map|tag|12|body|map");
}
