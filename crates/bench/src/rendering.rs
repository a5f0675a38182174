//! Collections, pages and escaping.

use std::hint::black_box;

use askama::{
    Template,
    filters::{Escaper, Html},
};
use axum_mount::{FastHtml, Renderer, prelude::*};
use sailfish::TemplateSimple;

use crate::measure::Case;

pub(crate) const PROSE: &str = "The path climbs slowly through the pines, crosses the stream twice, and comes out \
    above the trees at a hut that sells bread & cheese. From there the ridge is an hour away in good weather, \
    and <em>much</em> further in fog, so most walkers turn back before noon.";
const TITLE: &str = "Walks";
const ABOUT: &str = "Hills & huts";

#[derive(Partial)]
#[partial(source = "<li><h2>{{ title }}</h2><p>{{ body }}</p></li>")]
struct Post {
    title: String,
    body: String,
}

#[derive(Partial)]
#[partial(
    source = "<li><h2>{{ post.title }}</h2><p>{{ post.body }}</p></li>",
    local = "post",
    config = "fast.toml"
)]
struct FastPost<'a>(&'a Post);

fn posts(count: usize, body: &str) -> &'static [Post] {
    Vec::from_iter(
        (0..count).map(|n| Post { title: format!("Walk number {n}"), body: body.into() }),
    )
    .leak()
}

#[derive(Page)]
#[page(source = "<ul>{{ view.partials(posts) }}</ul>")]
struct List<'a> {
    posts: &'a [Post],
}

#[derive(Template)]
#[template(
    ext = "html",
    source = "<ul>{% for post in posts %}{% if !loop.first %}\n{% endif %}\
              <li><h2>{{ post.title }}</h2><p>{{ post.body }}</p></li>{% endfor %}</ul>"
)]
struct Inline<'a> {
    posts: &'a [Post],
}

pub(crate) fn collection() -> Case {
    let posts = posts(100, PROSE);
    Case::new(
        move || Renderer::new().page(&List { posts }).unwrap(),
        move || Inline { posts }.render().unwrap(),
    )
}

/// 100,000 items against 10,000. The answer is the length of one.
pub(crate) fn large_collection(body: &str) -> Case {
    /// Each page remembers its own size.
    #[derive(Page)]
    #[page(source = "<ul>{{ view.partials(posts) }}</ul>")]
    struct Long<'a> {
        posts: &'a [Post],
    }
    let (many, fewer) = (posts(100_000, body), posts(10_000, body));
    Case::new(
        move || Renderer::new().page(&Long { posts: many }).unwrap().find('\n'),
        move || Renderer::new().page(&List { posts: fewer }).unwrap().find('\n'),
    )
}

/// `render` against one Askama template with `extends`. Engines spell entities differently.
fn against_extends(render: fn(&[Post]) -> String) -> Case {
    #[derive(Template)]
    #[template(
        ext = "html",
        source = "{% extends \"base.html\" %}{% block title %}{{ TITLE }}{% endblock %}\
                  {% block about %}{{ ABOUT }}{% endblock %}{% block body %}\
                  <ul>{% for post in posts %}{% if !loop.first %}\n{% endif %}\
                  <li><h2>{{ post.title }}</h2><p>{{ post.body }}</p></li>{% endfor %}</ul>{% endblock %}"
    )]
    struct Extends<'a> {
        posts: &'a [Post],
    }
    #[derive(Debug)]
    struct Output(String);
    impl PartialEq for Output {
        fn eq(&self, askama: &Self) -> bool {
            self.0.replace("&lt;", "&#60;").replace("&gt;", "&#62;").replace("&amp;", "&#38;")
                == askama.0
        }
    }
    let posts = posts(100, PROSE);
    Case::new(move || Output(render(posts)), move || Output(Extends { posts }.render().unwrap()))
}

pub(crate) fn page() -> Case {
    #[derive(Page)]
    #[page(
        config = "fast.toml",
        source = r#"{{ view.set_title(TITLE) }}{{ view.content_for("about", ABOUT) }}<ul>{{ view.partials(posts.iter().map(FastPost)) }}</ul>"#
    )]
    struct Index<'a> {
        posts: &'a [Post],
    }
    #[derive(Layout)]
    #[layout(
        config = "fast.toml",
        source = r#"<html><head><title>{{ view.slot("title") }}</title><meta content="{{ view.slot("about") }}"></head><body>{{ view.content() }}</body></html>"#
    )]
    struct Site;
    against_extends(|posts| Renderer::new().layout(&Site).page(&Index { posts }).unwrap())
}

pub(crate) fn page_maud() -> Case {
    against_extends(|posts| {
        let items = posts.iter().enumerate();
        let page = maud::html! { html {
            head { title { (TITLE) } meta content=(ABOUT); }
            body { ul { @for (at, post) in items { @if at > 0 { "\n" } li { h2 { (post.title) } p { (post.body) } } } } }
        } };
        page.into_string()
    })
}

pub(crate) fn page_sailfish() -> Case {
    #[derive(TemplateSimple)]
    #[template(path = "page.stpl")]
    struct Whole<'a> {
        title: &'a str,
        about: &'a str,
        posts: &'a [Post],
    }
    against_extends(|posts| Whole { title: TITLE, about: ABOUT, posts }.render_once().unwrap())
}

/// Through `dyn Write`, as a template does, into a buffer that is kept.
pub(crate) fn escape(text: String) -> Case {
    fn side(escaper: impl Escaper, text: &str, out: &mut String) -> usize {
        out.clear();
        escaper
            .write_escaped_str(black_box(&mut *out as &mut dyn std::fmt::Write), black_box(text))
            .unwrap();
        out.len()
    }
    let (text, mut ours, mut theirs) = (&*text.leak(), String::new(), String::new());
    side(FastHtml, text, &mut ours);
    side(Html, text, &mut theirs);
    assert_eq!(ours, theirs);
    Case::new(move || side(FastHtml, text, &mut ours), move || side(Html, text, &mut theirs))
}
