use axum_mount::{Renderer, prelude::*};

use super::serve_controller;
use crate::support::{assert_gets, page, serve};

#[derive(Layout)]
#[layout(source = "L({{ view.content() }})")]
pub(super) struct Site;

#[derive(Layout)]
#[layout(source = "A({{ view.content() }})")]
struct Admin;

#[derive(Page)]
#[page(source = "page")]
struct Plain;

#[tokio::test]
async fn layout_01_a_response_takes_the_default_layout_another_or_none() {
    let client = serve(|app| {
        app.layout(async || Site);
        app.get("/default", async || Plain);
        app.get("/admin", async || Plain.in_layout(&Admin));
        app.get("/none", async || Plain.without_layout());
    });
    assert_gets(
        &client,
        &[("/default", "200 L(page)"), ("/admin", "200 A(page)"), ("/none", "200 page")],
    )
    .await;
}

#[tokio::test]
async fn layout_02_a_page_stands_alone_where_there_is_no_layout() {
    // Ruby raises for an absent layout or page; here neither compiles.
    let client = serve(|app| _ = app.get("/default", async || Plain));
    assert_gets(&client, &[("/default", "200 page")]).await;
}

#[tokio::test]
async fn layout_03_layouts_nest() {
    assert_eq!(Renderer::new().layout(&Site).layout(&Admin).page(&Plain).unwrap(), "L(A(page))");
    let client = serve(|app| {
        app.layout(async || Site).get("/short", async || Plain).nested_layout(async || Admin);
    });
    assert_gets(&client, &[("/short", "200 L(A(page))")]).await;
}

#[tokio::test]
async fn layout_05_a_childs_layout_goes_around_its_pages_and_not_their_partials() {
    #[derive(Partial)]
    #[partial(source = "item")]
    struct Entry;

    let parent = BaseController::new().layout(async || Site).register(|app: &mut App| {
        app.get("/page", async || Plain);
        app.get("/list", async || page!("list[{{ view.partial(Entry) }}]"));
    });
    let child = serve_controller(&parent.inherit().layout(async || Admin));
    // Ruby puts the item in the child's layout too.
    assert_gets(&child, &[("/page", "200 A(page)"), ("/list", "200 A(list[item])")]).await;
    assert_gets(&serve_controller(&parent.inherit().set(Admin)), &[("/page", "200 L(page)")]).await;
    assert_gets(&serve_controller(&parent), &[("/list", "200 L(list[item])")]).await;
}

#[tokio::test]
async fn layout_06_text_is_escaped_once_in_the_page_and_in_the_layout() {
    #[derive(Layout)]
    #[layout(source = r#"{{ view.slot("title") }}({{ view.content() }})"#)]
    struct Titled;

    // Ruby shares the page's locals with the layout, and escapes nothing.
    let client = serve(|app| {
        app.layout(async || Titled).get(
            "/",
            async || page!("{{ view.set_title(title) }}{{ title }}", title: &'static str = "<b>&"),
        );
    });
    assert_gets(&client, &[("/", "200 &#60;b&#62;&#38;(&#60;b&#62;&#38;)")]).await;
}
