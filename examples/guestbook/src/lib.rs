//! A guestbook in plain Axum. It knows nothing of `axum-mount`, and all its URLs start at `/`.

use std::{
    collections::VecDeque,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use askama::Template;
use axum::{
    Form, Router,
    extract::State,
    http::{StatusCode, header::CONTENT_TYPE},
    response::{Html, IntoResponse, Redirect, Response},
    routing::{get, post},
};
use axum_extra::extract::cookie::{Cookie, CookieJar, SameSite};
use serde::Deserialize;

const MAX_ENTRIES: usize = 100;
const MAX_NAME_CHARS: usize = 40;
const MAX_MESSAGE_CHARS: usize = 500;

/// The application, with an empty book that it keeps in memory.
pub fn router<S>() -> Router<S> {
    let file = |kind, text: &'static str| get(([(CONTENT_TYPE, kind)], text));
    Router::new()
        .route("/", get(index))
        .route("/entries", post(sign))
        .route("/about", get(async || render(&About)))
        .route("/style.css", file("text/css", include_str!("../assets/style.css")))
        .route("/pen.svg", file("image/svg+xml", include_str!("../assets/pen.svg")))
        .route("/rule.svg", file("image/svg+xml", include_str!("../assets/rule.svg")))
        .with_state(Book::default())
}

/// The latest entries, newest first.
#[derive(Clone, Default)]
struct Book(Arc<Mutex<VecDeque<Entry>>>);

impl Book {
    fn entries(&self) -> MutexGuard<'_, VecDeque<Entry>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Default, Deserialize)]
struct Entry {
    name: String,
    message: String,
}

impl Entry {
    fn is_valid(&self) -> bool {
        let fits = |text: &str, most| !text.trim().is_empty() && text.chars().count() <= most;
        fits(&self.name, MAX_NAME_CHARS) && fits(&self.message, MAX_MESSAGE_CHARS)
    }
}

#[derive(Template)]
#[template(path = "index.html")]
struct Index<'a> {
    entries: &'a VecDeque<Entry>,
    draft: Entry,
    refused: bool,
}

#[derive(Template)]
#[template(path = "about.html")]
struct About;

async fn index(State(book): State<Book>, cookies: CookieJar) -> Response {
    let name = cookies.get("guest").map(Cookie::value).unwrap_or_default().into();
    let draft = Entry { name, ..Entry::default() };
    render(&Index { entries: &book.entries(), draft, refused: false })
}

async fn sign(State(book): State<Book>, cookies: CookieJar, Form(entry): Form<Entry>) -> Response {
    let mut entries = book.entries();
    if !entry.is_valid() {
        let page = render(&Index { entries: &entries, draft: entry, refused: true });
        return (StatusCode::UNPROCESSABLE_ENTITY, page).into_response();
    }
    let guest = Cookie::build(("guest", entry.name.clone())).path("/").same_site(SameSite::Lax);
    entries.push_front(entry);
    entries.truncate(MAX_ENTRIES);
    (cookies.add(guest.http_only(true)), Redirect::to("/")).into_response()
}

fn render(page: &impl Template) -> Response {
    page.render().map(Html).map_err(|_| StatusCode::INTERNAL_SERVER_ERROR).into_response()
}
