use std::sync::Arc;

use axum_extra::routing::TypedPath;
use axum_mount::{Renderer, prelude::*};

use crate::support::{answer, assert_has, page, rendered, serve};

#[derive(TypedPath, serde::Deserialize)]
#[typed_path("/posts/{id}")]
struct PostPath {
    id: u32,
}

#[derive(Page)]
#[page(
    source = r#"{{ view.url(PostPath { id: *id })? }} {{ view.url("index".query([("a", 1), ("b", 2)]))? }}"#
)]
struct Links {
    id: u32,
}

fn blog(app: &mut App) {
    app.get("/", async || {
        page!(r#"{{ view.is_current("index")? }} {{ view.is_current(PostPath { id: 1 })? }}"#)
    })
    .name("index");
    app.typed_get(async |PostPath { id }| Links { id });
    app.get("/buttons", async || {
        page!(r#"{{ view.button_to("<Go>", "delete", PostPath { id: 1 }) }}{{ view.method_field("post") }}"#)
    });
}

#[tokio::test]
async fn templates_link_within_their_mount_and_know_the_current_page() {
    let client = serve(|app| _ = app.base_path("/sub").mount("/{org}/blog", blog));
    assert_eq!(
        answer(client.get("/acme/blog/posts/7")).await,
        "200 /sub/acme/blog/posts/7 /sub/acme/blog?a=1&#38;b=2"
    );
    assert_eq!(answer(client.get("/acme/blog/?page=2")).await, "200 true false");
}

#[tokio::test]
async fn a_button_carries_its_method_and_escapes_its_label_and_action() {
    let client = serve(|app| _ = app.mount("/{org}", blog));
    assert_eq!(
        client.get("/a'b/buttons").await.text(),
        r#"<form class="button-to" method="post" action="/a&#39;b/posts/1"><input type="hidden" name="_method" value="DELETE"><button type="submit">&#60;Go&#62;</button></form>"#
    );
    let error = Renderer::new().page(&page!(r#"{{ view.method_field("get") }}"#)).unwrap_err();
    assert_eq!(error.to_string(), r#"a form cannot ask for the method "get""#);
}

#[test]
fn a_page_renders_outside_a_request_with_one_mounts_links() {
    let mut app = App::new();
    app.origin("https://example.org").mount("/blog", blog);
    app.mount("/news", blog);
    let urls = app.resolve().unwrap().urls().within("news").unwrap().absolute();
    let html = Renderer::new().urls(urls).page(&Links { id: 3 }).unwrap();
    assert_eq!(html, "https://example.org/news/posts/3 https://example.org/news?a=1&#38;b=2");
    assert_has(
        &Renderer::new().page(&Links { id: 3 }).unwrap_err().to_string(),
        "give the `Renderer` its `urls`",
    );
}

#[tokio::test]
async fn templates_reach_only_what_was_offered_to_views() {
    struct Name(&'static str);
    struct Shout;
    impl Shout {
        fn at(&self, name: &Name) -> String {
            name.0.to_uppercase()
        }
    }
    fn module(app: &mut App) {
        app.get("/", async || page!("{{ view.helper::<Shout>()?.at(*view.setting::<Name>()?) }}"));
        app.get("/handler", async |shout: Option<Helper<Shout>>| shout.is_some().to_string());
    }
    let shout = Arc::new(Shout);
    let client = serve(|app| {
        app.set(Name("root"));
        app.group("/offered", |app| {
            app.view_setting::<Name>().view_helper(shout.clone());
            app.mount("/child", module).set(Name("child"));
            app.mount("/both", module).helper(shout.clone());
        });
        app.mount("/no-helper", module).view_setting::<Name>().helper(shout.clone());
        app.mount("/no-setting", module).view_helper(shout.clone());
    });
    assert_eq!(answer(client.get("/offered/child")).await, "200 CHILD");
    assert_eq!(answer(client.get("/offered/child/handler")).await, "200 false");
    assert_eq!(answer(client.get("/offered/both")).await, "200 ROOT");
    assert_eq!(answer(client.get("/offered/both/handler")).await, "200 true");
    assert_eq!(client.get("/no-helper").await.status(), 500);
    assert_eq!(client.get("/no-setting").await.status(), 500);
}

#[test]
fn json_cannot_end_its_script_and_still_parses_to_the_same_value() {
    const TEXT: &str = "</script><!-- & ' \" \u{2028} é";
    let html = rendered!("{{ view.script_json([text]) }}", text: &'static str = TEXT);
    assert!(!html.contains(['<', '>', '&', '\'', '\u{2028}']), "{html}");
    assert_eq!(serde_json::from_str::<[String; 1]>(&html).unwrap(), [TEXT]);
}
