use askama::Template;
use axum::{Json, response::IntoResponse};
use axum_mount::{View, prelude::*};

use super::subjects;
use crate::support::page;

#[derive(Partial)]
#[partial(source = r#"{{ view.url("in_post")? }}{{ view.partials(self.tags()) }}"#)]
struct Post {
    id: u32,
}

impl Post {
    fn tags(&self) -> Vec<Tag> {
        vec![Tag]
    }
}

#[derive(Clone, Partial)]
#[partial(source = r#"{{ view.url("in_tag")? }}"#)]
struct Tag;

#[derive(Partial)]
#[partial(source = r#"{{ row.id }}{{ view.url("in_row")? }}"#)]
struct Row<'a>(&'a Post);

#[derive(Default)]
struct Listing {
    posts: Vec<Post>,
}

#[derive(Default, Page)]
#[page(source = "{% for post in listing.posts %}{{ view.partial(post) }}{% endfor %}")]
struct Index {
    listing: Listing,
}

#[test]
fn a_partial_is_checked_with_whatever_renders_it() {
    assert_eq!(subjects(|app| _ = app.get("/", async || Index::default())), "in_post in_tag");
    assert_eq!(
        subjects(|app| _ = app.get("/", async || page!("{{ view.partial(Tag) }}"))),
        "in_tag"
    );
    assert_eq!(subjects(|app| _ = app.get("/", async || Fragment(Tag))), "in_tag");
    let rows = subjects(|app| {
        app.get(
            "/",
            async || page!("{{ view.partials(posts.iter().map(Row)) }}", posts: Vec<Post> = vec![]),
        );
    });
    assert_eq!(rows, "in_row");
    let wrapped = subjects(|app| {
        app.get("/", async || page!("{% filter view::wrap(Tag) %}{% endfilter %}"));
    });
    assert_eq!(wrapped, "in_tag");
}

#[test]
fn a_partial_that_is_used_only_as_data_is_not_checked() {
    assert_eq!(subjects(|app| _ = app.get("/", async || Json(Post { id: 1 }.id))), "");
}

#[test]
fn a_partial_of_a_layout_links_from_where_the_layout_was_declared() {
    #[derive(Layout)]
    #[layout(source = "{{ view.partial(Tag) }}{{ view.content() }}")]
    struct Site;

    let module = |app: &mut App| _ = app.get("/", async || page!("")).name("in_tag");
    assert_eq!(subjects(|app| _ = app.layout(async || Site).mount("/a", module)), "in_tag");
    assert_eq!(subjects(|app| _ = app.mount("/a", module).layout(async || Site)), "");
}

#[test]
fn a_replacement_is_checked_in_place_of_the_original() {
    #[derive(Partial)]
    #[partial(replaces = Post, source = r#"{{ view.url("in_headline")? }}"#)]
    struct Headline;

    fn blog(app: &mut App) {
        app.get("/", async || Index::default());
    }
    assert_eq!(subjects(|app| _ = app.mount("/news", blog).replace(Headline)), "in_headline");
}

#[test]
fn an_enum_is_checked_as_each_of_its_variants() {
    #[derive(Layout)]
    #[layout(source = r#"{{ view.url("in_wide")? }}"#)]
    struct Wide;

    #[derive(Layout)]
    enum Either {
        Wide(Wide),
    }
    let found = subjects(|app| {
        app.layout(async || Ok::<_, Error>(Either::Wide(Wide)));
        app.get("/", async || page!("").into_response());
    });
    assert_eq!(found, "in_wide");
}

#[test]
fn a_type_that_derives_template_is_checked_if_it_is_given_the_view() {
    #[derive(Template, Partial)]
    #[template(source = r#"{{ view.url("in_legacy")? }}"#, ext = "html")]
    struct Legacy<'a> {
        view: &'a View,
    }
    let found = subjects(|app| {
        app.get("/", async || page!("{{ view.partial(Legacy { view: view }) }}"));
    });
    assert_eq!(found, "in_legacy");
}
