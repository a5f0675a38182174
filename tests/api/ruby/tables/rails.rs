use axum_extra::routing::TypedPath;
use axum_mount::{Filter, Resources, askama, prelude::*};

use super::Line;
use crate::support::page;

#[derive(Clone, Partial)]
#[partial(source = "({{ entry }} {{ iteration.index }} {{ iteration.counter }})")]
#[partial(local = "entry")]
struct Post(char);

#[derive(Partial)]
#[partial(source = "{{ title }}")]
struct Card<'a> {
    title: &'a str,
}

#[derive(Partial)]
#[partial(source = "|")]
struct Rule;

#[derive(Partial)]
#[partial(source = "[{{ view.content() }}]")]
struct Panel;

#[derive(Layout)]
#[layout(source = r#"<{{ view.slot("head") }}>{{ view.content() }}"#)]
struct Admin;

#[derive(TypedPath, serde::Deserialize)]
#[typed_path("/articles/{id}")]
struct PostPath {
    id: u32,
}

async fn load() -> Loaded<Post> {
    Loaded(Post('a'))
}

async fn is_loaded(post: Option<Loaded<Post>>) -> String {
    post.is_some().to_string()
}

pub(super) const LINES: &[Line] = &[
    (
        |app| {
            let declare = |posts: &mut Resources<'_, ()>| {
                posts.index(is_loaded);
                posts.show(is_loaded);
            };
            app.resources("posts", declare).before(Filter::new(load).only(["show"]));
        },
        &[("GET /posts", "200 false"), ("GET /posts/1", "200 true")],
    ),
    (
        |app| {
            app.group("", |drafts| {
                drafts.controller(BaseController::new().before(load)).get("/draft", is_loaded);
                drafts.get("/blank", is_loaded).skip("load");
            });
        },
        &[("GET /draft", "200 true"), ("GET /blank", "200 false")],
    ),
    (
        |app| {
            _ = app
                .typed_get(async |PostPath { id }, urls: Urls| urls.url(PostPath { id }).unwrap())
        },
        &[("GET /articles/7", "200 /articles/7")],
    ),
    (
        |app| {
            let admin = async || Admin;
            app.layout(admin).get("/framed", async || {
                page!(
                    r#"{{ view.content_for("head", "1") }}{{ view.replace_content("head", "2") }}
                    {{- view.content_for("head", "3") }}page"#
                )
            });
            app.get("/bare", async || {
                let page = page!("page");
                page.without_layout()
            });
        },
        &[("GET /framed", "200 <23>page"), ("GET /bare", "200 page")],
    ),
    (
        |app| {
            app.get("/partials", async || {
                page!(
                    r#"{{ view.partial(Card { title: "Tea" }) }}{{ view.partial(post) }}
                    {{- view.partials(posts).if_empty("None") }}
                    {{- view.partials(posts).separator(view.partial(Rule)).wrap(Panel) -}}
                    {% filter view::wrap(Panel) %}{{ trusted }}{% endfilter %}"#,
                    post: Post = Post('a'),
                    posts: Vec<Post> = vec![Post('b'), Post('c')],
                    trusted: askama::filters::Safe<&'static str> = askama::filters::Safe("<br>"),
                )
            });
        },
        &[("GET /partials", "Tea(a 0 1)(b 0 1)\n(c 1 2)[(b 0 1)]|[(c 1 2)][<br>]")],
    ),
];
