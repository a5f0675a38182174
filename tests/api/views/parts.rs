//! Wrapping partials that have named parts.

use axum_mount::{Renderer, Updates, WithLocals, prelude::*};

use crate::support::*;

#[derive(Partial)]
#[partial(
    source = r#"[{{ view.content() }}{% if view.has_part("foot") %}|{{ view.part("foot") }}{% endif %}]"#
)]
struct Card;

/// Hands its own part on to a card.
#[derive(Partial)]
#[partial(source = r#"{% filter view::wrap(Card) %}panel{% filter view::part("foot") -%}
    {{ view.part("foot") }}!{% endfilter %}{% endfilter %}"#)]
struct Panel;

#[test]
fn a_part_belongs_to_one_use_of_its_partial() {
    let html = rendered!(
        r#"{% filter view::wrap(Card) %}a{% filter view::part("foot") %}<i>{{ "<" }}</i>{% endfilter -%}
             {% filter view::wrap(Card) %}b{% endfilter -%}
           {% endfilter -%}
           {% filter view::wrap(Panel) %}{% filter view::part("foot") %}2{% endfilter %}{% endfilter %}"#
    );
    assert_eq!(html, "[a[b]|<i>&#60;</i>][panel|2!]");
}

#[test]
fn a_part_outside_a_wrap_is_an_error() {
    let error = Renderer::new().page(&page!(r#"{% filter view::part("foot") %}{% endfilter %}"#));
    assert_has(&error.unwrap_err().to_string(), "inside of a `view::wrap` block");
}

#[tokio::test]
async fn updates_take_a_partial_with_locals() {
    #[derive(Partial)]
    #[partial(locals = u8, source = "row {{ locals }}")]
    struct Row;
    let client = serve(|app| {
        app.get("/", async |updates: Updates| updates.append("rows", WithLocals(Row, 7)).or(""));
    });
    assert_has(client.get("/").header("hx-request", "true").await.text(), "row 7");
}
