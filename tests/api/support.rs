//! What many tests share.

use std::sync::{Arc, Mutex};

use axum::{
    Router,
    extract::Request,
    http::{HeaderMap, StatusCode, Uri},
    middleware::Next,
    response::Response,
};
use axum_mount::{
    prelude::*,
    testing::{Call, Client},
};
use futures_util::future::{BoxFuture, Ready, ready};

/// Builds the application that `declare` describes.
#[track_caller]
pub(crate) fn built(declare: impl FnOnce(&mut App)) -> Router {
    let mut app = App::new();
    declare(&mut app);
    app.build().unwrap()
}

/// A client for it.
#[track_caller]
pub(crate) fn serve(declare: impl FnOnce(&mut App)) -> Client {
    Client::new(built(declare))
}

/// The report on an application that must not build.
#[track_caller]
pub(crate) fn report(declare: impl FnOnce(&mut App)) -> String {
    let mut app = App::new();
    declare(&mut app);
    app.build().expect_err("it built").to_string()
}

/// The status and the body, as in `200 ok`.
pub(crate) async fn answer(call: Call) -> String {
    let reply = call.await;
    format!("{} {}", reply.status().as_u16(), reply.text()).trim_end().to_owned()
}

#[track_caller]
pub(crate) fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

/// A before filter that halts with a 401 unless the request has the header `x-key`.
pub(crate) async fn guard(headers: HeaderMap) -> Result<(), StatusCode> {
    headers.contains_key("x-key").then_some(()).ok_or(StatusCode::UNAUTHORIZED)
}

/// The order in which things ran.
#[derive(Clone, Default)]
pub(crate) struct Log(Arc<Mutex<Vec<String>>>);

impl Log {
    pub(crate) fn push(&self, line: impl Into<String>) {
        self.0.lock().unwrap().push(line.into());
    }

    /// The lines since the last call, joined by commas.
    pub(crate) fn take(&self) -> String {
        std::mem::take(&mut *self.0.lock().unwrap()).join(", ")
    }

    /// A before filter, or a handler, that logs `line`.
    pub(crate) fn step(&self, line: &'static str) -> impl Fn() -> Ready<()> + Clone + use<> {
        let log = self.clone();
        move || {
            log.push(line);
            ready(())
        }
    }

    /// A before filter, or a handler, that logs the URI that it sees.
    pub(crate) fn uri(&self) -> impl Fn(Uri) -> Ready<()> + Clone + use<> {
        let log = self.clone();
        move |uri| {
            log.push(uri.to_string());
            ready(())
        }
    }

    /// An after filter that logs `line`.
    pub(crate) fn after(
        &self,
        line: &'static str,
    ) -> impl Fn(Response) -> Ready<Response> + Clone + use<> {
        let log = self.clone();
        move |response| {
            log.push(line);
            ready(response)
        }
    }

    /// For `from_fn`: logs `<name> in` and `<name> out`.
    pub(crate) fn around(
        &self,
        name: &'static str,
    ) -> impl Fn(Request, Next) -> BoxFuture<'static, Response> + Clone + use<> {
        let log = self.clone();
        move |request, next| {
            let log = log.clone();
            Box::pin(async move {
                log.push(format!("{name} in"));
                let response = next.run(request).await;
                log.push(format!("{name} out"));
                response
            })
        }
    }
}

/// A page that is one expression or a few, for tests that are about those.
macro_rules! page {
    ($source:literal $(, $field:ident: $type:ty = $value:expr)* $(,)?) => {{
        #[derive(axum_mount::Page)]
        #[page(source = $source)]
        struct Inline { $($field: $type),* }
        Inline { $($field: $value),* }
    }};
}
pub(crate) use page;

/// The same, rendered with no request and no layout.
macro_rules! rendered {
    ($($page:tt)*) => {
        axum_mount::Renderer::new().page(&$crate::support::page!($($page)*)).unwrap()
    };
}
pub(crate) use rendered;

/// Up to `most` of `pieces`, drawn at random and joined.
pub(crate) fn jumble(rng: &mut fastrand::Rng, pieces: &[&str], most: usize) -> String {
    (0..rng.usize(..=most)).map(|_| pieces[rng.usize(..pieces.len())]).collect()
}

/// Sends `GET` for each path, and compares the [`answer`].
pub(crate) async fn assert_gets(client: &Client, expected: &[(&str, &str)]) {
    for (path, expected) in expected {
        assert_eq!(answer(client.get(path)).await, *expected, "GET {path}");
    }
}
