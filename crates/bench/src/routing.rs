//! Requests, building and URLs.

use std::{fmt::Write, hint::black_box};

use axum::{
    Router,
    body::Body,
    extract::{Path, Request},
    routing::get,
};
use axum_extra::routing::TypedPath;
use axum_mount::prelude::*;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::{
    browser::{requests, send},
    measure::Case,
};

pub(crate) fn built(declare: impl FnOnce(&mut App)) -> Router {
    let mut app = App::new();
    declare(&mut app);
    app.build().unwrap()
}

async fn show(Path(id): Path<u32>) -> String {
    id.to_string()
}

fn posts(app: &mut App) {
    app.get("/posts/{id}", show);
}

pub(crate) fn mount() -> Case {
    let nest = Router::new().nest("/a", Router::new().route("/posts/{id}", get(show)));
    requests("/a/posts/42", built(|app| _ = app.mount("/a", posts)), nest)
}

pub(crate) fn depth() -> Case {
    let deep = built(|app| {
        (1..8)
            .fold(app, |app, level| app.mount(&level.to_string(), |_: &mut App| {}))
            .mount("/8", posts);
    });
    requests(
        "/1/2/3/4/5/6/7/8/posts/42",
        deep,
        built(|app| _ = app.mount("/1/2/3/4/5/6/7/8", posts)),
    )
}

/// Mounts of twelve routes each.
fn modules(routes: usize) -> Router {
    fn module(app: &mut App) {
        for n in 0..12 {
            app.get(&format!("/things{n}/{{id}}"), show).name(&format!("thing{n}"));
        }
    }
    built(|app| (0..routes / 12).for_each(|n| _ = app.mount(&format!("/module{n}"), module)))
}

pub(crate) fn host() -> Case {
    let host = || Router::new().route("/posts/{id}", get(show));
    requests("/posts/42", host().merge(modules(120)), host())
}

pub(crate) fn table() -> Case {
    requests("/module0/things7/42", modules(1200), modules(12))
}

fn tenfold(make: fn(usize) -> Router) -> Case {
    Case::making([12_000, 1200].map(|routes| move || make(routes)), |mut router| {
        send(&mut router, Request::get("/module0/things7/42").body(Body::empty()).unwrap())
    })
}

pub(crate) fn build() -> Case {
    tenfold(modules)
}

/// The same paths on Axum alone, with those by which a mount owns its prefix.
pub(crate) fn build_floor() -> Case {
    tenfold(|routes| {
        (0..routes / 12).fold(Router::new(), |router, n| {
            let things = (0..12).map(|n| format!("/things{n}/{{id}}"));
            let paths = things.chain(["/", "/{a}", "/{a}/", "/{a}/{*b}"].map(String::from));
            let module = paths.fold(Router::new(), |module, path| module.route(&path, get(show)));
            let index = Router::new().route("/", get(show));
            router.nest(&format!("/module{n}"), module).nest(&format!("/module{n}/"), index)
        })
    })
}

#[derive(TypedPath, serde::Deserialize)]
#[typed_path("/users/{user}/posts/{id}")]
struct PostPath {
    user: String,
    id: u32,
}

/// `write`, into a buffer that is kept, against `format!`.
fn against_format(write: impl Fn(&mut String, &PostPath) + 'static) -> Case {
    const VALUE: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    const EXPECTED: &str = "/blog/users/the%20editor/posts/42";
    let [ours, theirs] = [(); 2].map(|()| PostPath { user: "the editor".into(), id: 42 });
    let mut buffer = String::new();
    let ours = move || {
        buffer.clear();
        write(&mut buffer, black_box(&ours));
        assert_eq!(buffer, EXPECTED);
    };
    Case::new(ours, move || {
        let PostPath { user, id } = black_box(&theirs);
        assert_eq!(
            format!("/blog/users/{}/posts/{id}", utf8_percent_encode(user, VALUE)),
            EXPECTED
        );
    })
}

/// A `rival` is a route that some values would lead to, so that each link has to be checked.
pub(crate) fn url(rival: Option<&str>) -> Case {
    let mut app: App = App::new();
    if let Some(rival) = rival {
        app.get(rival, "");
    }
    app.mount("/blog", |app: &mut App| _ = app.typed_get(async |_: PostPath| ""));
    let urls = app.resolve().unwrap().urls();
    against_format(move |buffer, path| urls.write_url(buffer, path).unwrap())
}

/// The typed path's own `Display`, which is the only way to its values, with nothing of ours.
pub(crate) fn url_floor() -> Case {
    against_format(|buffer, path| write!(buffer, "/blog{path}").unwrap())
}
