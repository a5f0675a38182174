//! Requests that are refused, and that none can do more than that.

use std::convert::Infallible;

use axum::{
    body::{Body, Bytes},
    extract::DefaultBodyLimit,
};
use axum_mount::{
    forms::{Fields, Upload},
    prelude::*,
};
use futures_util::{StreamExt, stream};

use super::support::{END, MULTIPART, echo, echoing, file_part, multipart, text_part, url_encoded};
use crate::support::{answer, assert_has, jumble, serve};

#[derive(Debug, Fields)]
struct Tags {
    tag: Vec<String>,
}

#[derive(Debug, Fields)]
struct Photo {
    tag: Option<i8>,
    file: Option<Upload>,
}

#[tokio::test]
async fn a_form_has_at_most_ten_thousand_values() {
    let client = echoing::<Tags>();
    for (count, status) in [(10_000, 200), (10_001, 413)] {
        assert_eq!(url_encoded(client.post("/"), "x=1&".repeat(count)).await.status(), status);
        let parts = vec![text_part("tag", "1"); count];
        assert_eq!(multipart(client.post("/"), parts).await.status(), status);
    }
}

#[tokio::test]
async fn text_is_held_to_the_body_limit_even_beside_a_file_field() {
    let client = serve(|app| {
        app.layer(DefaultBodyLimit::max(200))
            .rescue_all(async |error: Error| format!("ours: {error}"));
        app.post("/tags", echo::<Tags>);
        app.post("/photo", echo::<Photo>);
    });
    let long = "1".repeat(201);
    for path in ["/tags", "/photo"] {
        for call in [
            client.post(path).form(&[("tag", &long)]),
            multipart(client.post(path), [text_part("tag", &long)]),
        ] {
            assert_eq!(
                answer(call).await,
                "413 ours: 413 Payload Too Large: the form is too large"
            );
        }
    }
    let file = multipart(client.post("/photo"), [file_part("file", "a", &long)]);
    assert_eq!(file.await.status(), 200);
}

#[tokio::test]
async fn a_body_that_never_ends_is_refused() {
    let endless = || {
        let frames = stream::repeat(Bytes::from(vec![b'a'; 4096]));
        Body::from_stream(frames.map(Ok::<_, Infallible>))
    };
    let client = echoing::<Photo>();
    assert_eq!(url_encoded(client.post("/"), endless()).await.status(), 413);
    let call = client.post("/").header("content-type", MULTIPART).body(endless());
    assert_eq!(answer(call).await, "400 cannot read the form: a part's headers do not end");
}

#[tokio::test]
async fn brackets_build_nothing() {
    let deep = format!("tag{}=1&tag=2", "[a]".repeat(100_000));
    assert_eq!(
        answer(url_encoded(echoing::<Tags>().post("/"), deep)).await,
        r#"200 Tags { tag: ["2"] }"#
    );
}

#[tokio::test]
async fn what_is_not_a_form_is_told_why() {
    let client = echoing::<Tags>();
    let typed =
        |kind| answer(client.post("/").header("content-type", kind).body(text_part("tag", "1")));
    assert_has(&typed("application/json").await, "415 a form is sent as");
    assert_has(&typed("multipart/form-data").await, "400 cannot read the form: it has no boundary");
    assert_has(&typed(MULTIPART).await, "400 cannot read the form");
}

#[tokio::test]
async fn no_body_is_a_server_error() {
    let (client, mut rng) = (echoing::<Photo>(), fastrand::Rng::with_seed(14));
    let (text, file) = (text_part("tag", "1"), file_part("file", "a\\", "x"));
    let pieces = [
        &text,
        &file,
        END,
        "------Boundary",
        "\r\n",
        "--",
        "Content-Disposition: form-data",
        "; name=",
        "\"",
        "file",
        "tag",
        "; filename=",
        "=",
        "&",
        "%",
        "%FF",
        "é",
        "Content-Type: a/b; charset=",
    ];
    for _ in 0..1500 {
        let body = jumble(&mut rng, &pieces, 12);
        let in_parts = client.post("/").header("content-type", MULTIPART).body(body.clone());
        for call in [in_parts, url_encoded(client.post("/"), body.clone())] {
            assert!(!call.await.status().is_server_error(), "{body:?}");
        }
    }
}
