//! A service that says what it made of a form, and the ways to send it one.

use std::fmt::Debug;

use axum::http::StatusCode;
use axum_mount::{
    forms::{Choice, Fields, Form},
    testing::{Call, Client},
};

use crate::support::{answer, serve};

#[derive(Clone, Copy, Debug, PartialEq, Choice)]
pub(super) enum Genre {
    Fiction,
    #[choice(value = "sci\"fi", label = "<Science> fiction")]
    Science,
    ShortStories,
}

/// The value; or a 422 with each faulty field's text and errors.
pub(super) async fn echo<T: Fields + Debug>(form: Form<T>) -> (StatusCode, String) {
    let describe = |form: Form<T>| {
        let faulty = form.fields().filter(|field| !field.errors().is_empty());
        let lines = faulty.map(|it| format!("{}={:?} {:?}", it.name(), it.value(), it.errors()));
        Vec::from_iter(lines.chain(form.errors().iter().cloned())).join("; ")
    };
    form.valid_or(describe).map_or_else(|page| page, |value| (StatusCode::OK, format!("{value:?}")))
}

pub(super) fn echoing<T: Fields + Debug>() -> Client {
    serve(|app| {
        app.get("/", echo::<T>);
        app.post("/", echo::<T>);
    })
}

pub(super) fn url_encoded(call: Call, body: impl Into<axum::body::Body>) -> Call {
    call.header("content-type", "application/x-www-form-urlencoded").body(body)
}

pub(super) const MULTIPART: &str = "multipart/form-data; boundary=----Boundary";
pub(super) const END: &str = "------Boundary--\r\n";

pub(super) fn text_part(name: &str, text: &str) -> String {
    format!("------Boundary\r\nContent-Disposition: form-data; name=\"{name}\"\r\n\r\n{text}\r\n")
}

pub(super) fn file_part(name: &str, file_name: &str, content: &str) -> String {
    let rest = format!("{name}\"; filename=\"{file_name}");
    text_part(&rest, content).replacen("\r\n\r\n", "\r\nContent-Type: image/png\r\n\r\n", 1)
}

pub(super) fn multipart(call: Call, parts: impl IntoIterator<Item = String>) -> Call {
    call.header("content-type", MULTIPART).body(String::from_iter(parts) + END)
}

/// The answer to these fields, which must be the same as a query and in both kinds of body.
pub(super) async fn sent(client: &Client, fields: &[(&str, &str)]) -> String {
    let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
    let parts = fields.iter().map(|(name, text)| text_part(name, text));
    let said = answer(client.post("/").form(fields)).await;
    assert_eq!(answer(multipart(client.post("/"), parts)).await, said, "multipart");
    assert_eq!(answer(client.get(&format!("/?{query}"))).await, said, "query");
    said
}
