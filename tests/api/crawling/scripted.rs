//! Pages that count on htmx, Turbo or scripts of their own.

use axum::{
    http::{HeaderMap, StatusCode},
    response::Html,
};

use super::{broken, html};
use crate::support::serve;

#[tokio::test]
async fn a_template_element_holds_no_links_and_a_noscript_does() {
    const PAGE: &str = r#"<template><template></template><a href="/posts/${id}"></a></template>
        <noscript><a href=/plain></a></noscript><input type=image src=/go.png>"#;
    assert_eq!(
        broken(&serve(|app| _ = app.get("/", html(PAGE)))).await,
        ["the asset /go.png gets 404 Not Found on /", "the link to /plain gets 404 Not Found on /"]
    );
}

#[tokio::test]
async fn a_link_that_names_a_method_is_checked_as_a_form() {
    const PAGE: &str =
        "<a href=/post data-turbo-method=delete></a><a href=/post data-method=put></a>";
    let client = serve(|app| {
        app.get("/", html(PAGE));
        app.delete("/post", async || "");
    });
    assert_eq!(
        broken(&client).await,
        ["the form that sends PUT to /post gets 405 Method Not Allowed on /"]
    );
}

#[tokio::test]
async fn a_fragment_is_asked_for_as_htmx_does_and_its_links_start_from_the_page() {
    let client = serve(|app| {
        app.get("/", html("<p hx-get=/parts/list></p>"));
        app.get("/next", async || "");
        app.get("/parts/list", async |headers: HeaderMap| {
            let list = Html("<a href=next></a><a href=/parts/list></a>");
            headers.contains_key("hx-request").then_some(list).ok_or(StatusCode::NOT_FOUND)
        });
    });
    assert_eq!(
        broken(&client).await,
        ["the link to /parts/list gets 404 Not Found on /parts/list"]
    );
}

#[tokio::test]
async fn redirects_in_other_headers_than_location_are_followed() {
    let client = serve(|app| {
        app.get("/", async || ([("refresh", "5; url=/later")], Html("<p hx-get=/part>")));
        app.get("/part", async || [("hx-redirect", "/login")]);
    });
    assert_eq!(
        broken(&client).await,
        [
            "the link to /later gets 404 Not Found on /",
            "the link to /login gets 404 Not Found on /part"
        ]
    );
}
