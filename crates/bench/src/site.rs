//! A page that is mostly links, served through layers, a guard and a layout.

use askama::Template;
use axum::{Router, extract::Path as AxumPath, middleware::from_fn, response::Html, routing::get};
use axum_extra::routing::TypedPath;
use axum_mount::prelude::*;

use crate::{
    browser::Transport,
    measure::Case,
    routing::built,
    services::{borrowing_guard, guard_by_hand, security_headers, with_security_headers},
};

struct Post {
    id: u32,
    title: String,
}

#[derive(TypedPath, serde::Deserialize)]
#[typed_path("/posts/{id}")]
struct PostPath {
    id: u32,
}

/// The same site several times, as its templates differ in one word.
macro_rules! site {
    ($name:ident, $row:literal, $layout:literal $(, $config:literal)?) => {
        pub(crate) fn $name(transport: Transport) -> Case {
            #[derive(Partial)]
            #[partial(local = "post", source = $row $(, config = $config)?)]
            struct Row<'a>(&'a Post);

            #[derive(Page)]
            #[page(source = r#"{{ view.set_title("Posts") }}<ul>{{ view.partials(posts.iter().map(Row)) }}</ul>"# $(, config = $config)?)]
            struct Index {
                posts: &'static [Post],
            }

            #[derive(Layout)]
            #[layout(source = $layout $(, config = $config)?)]
            struct Site;

            let posts = posts();
            let blog = move |app: &mut App| {
                app.get("/", async move || Index { posts });
                app.get("/posts/new", "");
                app.typed_get(async |_: PostPath| "");
                app.get("/posts/{id}/edit", "").name("edit");
            };
            let [a, b, c] = security_headers();
            let ours = built(|app| {
                app.layer(a).layer(b).layer(c).layout(async || Site);
                app.rescue_all(async |error: Error| error.title());
                for (path, name) in [("/", "home"), ("/about", "about"), ("/login", "login")] {
                    app.get(path, "").name(name);
                }
                app.mount("/teams/{team}/blog", blog).before(borrowing_guard);
            });
            transport("/teams/acme/blog", ours, by_hand(posts))
        }
    };
}

site!(
    with_strings,
    r#"<li><a href="{{ view.url(PostPath { id: *post.id })? }}">{{ post.title }}</a> <a href="{{ view.url("edit".param("id", post.id))? }}">Edit</a></li>"#,
    r#"<html><head><title>{{ view.slot("title") }}</title></head><body><nav><a href="{{ view.url("home")? }}">Home</a> <a href="{{ view.url("about")? }}">About</a> <a href="{{ view.url("login")? }}">Log in</a></nav><main>{{ view.content() }}</main></body></html>"#
);

site!(
    in_place,
    r#"<li><a href="{{ view.link(PostPath { id: *post.id }) }}">{{ post.title }}</a> <a href="{{ view.link("edit".param("id", post.id)) }}">Edit</a></li>"#,
    r#"<html><head><title>{{ view.slot("title") }}</title></head><body><nav><a href="{{ view.link("home") }}">Home</a> <a href="{{ view.link("about") }}">About</a> <a href="{{ view.link("login") }}">Log in</a></nav><main>{{ view.content() }}</main></body></html>"#
);

site!(
    on_the_fast_escaper,
    r#"<li><a href="{{ view.link(PostPath { id: *post.id }) }}">{{ post.title }}</a> <a href="{{ view.link("edit".param("id", post.id)) }}">Edit</a></li>"#,
    r#"<html><head><title>{{ view.slot("title") }}</title></head><body><nav><a href="{{ view.link("home") }}">Home</a> <a href="{{ view.link("about") }}">About</a> <a href="{{ view.link("login") }}">Log in</a></nav><main>{{ view.content() }}</main></body></html>"#,
    "fast.toml"
);

fn posts() -> &'static [Post] {
    let post = |id| Post { id, title: format!("A walk above the trees, part {id}") };
    Vec::from_iter((101..=125).map(post)).leak()
}

fn by_hand(posts: &'static [Post]) -> Router {
    #[derive(Template)]
    #[template(
        ext = "html",
        source = "{% extends \"site.html\" %}{% block title %}Posts{% endblock %}{% block body %}\
                  <ul>{% for post in posts %}{% if !loop.first %}\n{% endif %}\
                  <li><a href=\"/teams/{{ team|urlencode_strict }}/blog/posts/{{ post.id }}\">{{ post.title }}</a> \
                  <a href=\"/teams/{{ team|urlencode_strict }}/blog/posts/{{ post.id }}/edit\">Edit</a></li>\
                  {% endfor %}</ul>{% endblock %}"
    )]
    struct Index<'a> {
        team: &'a str,
        posts: &'a [Post],
    }

    let index = async move |AxumPath(team): AxumPath<String>| {
        Html(Index { team: &team, posts }.render().unwrap())
    };
    let others = ["/posts/new", "/posts/{id}", "/posts/{id}/edit"];
    let blog = others
        .iter()
        .fold(Router::new().route("/", get(index)), |blog, path| blog.route(path, get("")));
    let root = ["/", "/about", "/login"]
        .iter()
        .fold(Router::new(), |root, path| root.route(path, get("")));
    with_security_headers(
        root.nest("/teams/{team}/blog", blog.layer(from_fn(guard_by_hand))),
        false,
    )
}
