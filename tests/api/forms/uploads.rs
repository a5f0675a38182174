//! File fields.

use std::convert::Infallible;

use axum::body::{Body, Bytes};
use axum_mount::{
    forms::{Fields, Form, Upload},
    prelude::*,
};
use futures_util::{StreamExt, stream};

use super::support::{END, MULTIPART, echoing, file_part, multipart, text_part};
use crate::support::{answer, assert_has, page, serve};

#[derive(Debug, Fields)]
struct Album {
    before: String,
    #[field(limit = 3 << 20)]
    cover: Option<Upload>,
    #[field(limit = 10)]
    scans: Vec<Upload>,
    after: String,
}

fn around(files: impl IntoIterator<Item = String>) -> impl Iterator<Item = String> {
    [text_part("before", "b")].into_iter().chain(files).chain([text_part("after", "a")])
}

async fn with_files(files: impl IntoIterator<Item = String>) -> String {
    answer(multipart(echoing::<Album>().post("/"), around(files))).await
}

#[tokio::test]
async fn a_file_gives_its_name_type_and_bytes_however_the_body_is_cut() {
    let client = serve(|app| {
        app.method_override().put("/", async |form: Form<Album>| {
            let cover = form.into_result().unwrap().cover.unwrap();
            format!("{} {} {:?}", cover.name(), cover.content_type(), cover.bytes())
        });
    });
    let parts = [text_part("_method", "PUT"), file_part("cover", "é.png", "a\r\n--\r\n")];
    let body = Bytes::from(String::from_iter(around(parts)) + END);
    for size in [1, 2, 7, 1000] {
        let frames = Vec::from_iter(body.chunks(size).map(|it| Ok::<_, Infallible>(it.to_vec())));
        let call = client.post("/").header("content-type", MULTIPART);
        let said = answer(call.body(Body::from_stream(stream::iter(frames)))).await;
        assert_eq!(said, r#"200 é.png image/png b"a\r\n--\r\n""#);
    }
}

#[tokio::test]
async fn no_file_chosen_is_none_but_an_empty_file_is_a_file() {
    let none = with_files([file_part("cover", "", ""), file_part("scans", "", "")]).await;
    assert_has(&none, "cover: None, scans: []");
    assert_has(&with_files([file_part("cover", "empty", "")]).await, "size: 0");
}

#[tokio::test]
async fn a_file_s_name_is_never_a_path() {
    for (sent, name) in [
        ("../../etc/passwd", "passwd"),
        (r"C:\Users\a.png", "a.png"),
        ("a/..", ""),
        ("%22a%22\t<b>%2F.png", "\"a\" <b>%2F.png"),
    ] {
        assert_has(&with_files([file_part("cover", sent, "x")]).await, &format!("name: {name:?}"));
    }
}

#[tokio::test]
async fn a_file_may_fill_its_own_limit_which_is_above_the_body_s() {
    let of = |size| [file_part("cover", "a", &"x".repeat(size))];
    assert_has(&with_files(of(3 << 20)).await, "size: 3145728");
    let refused = r#"422 cover="" [FileTooLarge(3145728)]"#;
    assert_eq!(with_files(of((3 << 20) + 1)).await, refused);
    assert_eq!(with_files(of(9 << 20)).await, refused);
}

#[tokio::test]
async fn several_files_share_their_field_s_limit_and_a_sound_one_is_asked_for_again() {
    let scan = |content| file_part("scans", "a", content);
    assert_has(&with_files([scan("12345"), scan("67890")]).await, "200 Album");
    assert_eq!(
        with_files([file_part("cover", "a", "x"), scan("12345"), scan("678901")]).await,
        r#"422 cover="" [ChooseFileAgain]; scans="" [FileTooLarge(10)]"#
    );
}

#[tokio::test]
async fn a_file_that_never_ends_keeps_the_fields_before_it() {
    let start = text_part("before", "b") + &file_part("cover", "a", "");
    let frames =
        stream::iter([Bytes::from(start)]).chain(stream::repeat(vec![b'x'; 1 << 16].into()));
    let body = Body::from_stream(frames.map(Ok::<_, Infallible>));
    assert_eq!(
        answer(echoing::<Album>().post("/").header("content-type", MULTIPART).body(body)).await,
        r#"422 cover="" [FileTooLarge(3145728)]; scans="" [NotReceived]; after="" [NotReceived]"#
    );
}

#[tokio::test]
async fn a_form_that_lacks_its_enctype_is_told_so() {
    let client = echoing::<Album>();
    let with =
        |cover| answer(client.post("/").form(&[("before", "b"), ("cover", cover), ("after", "a")]));
    assert_eq!(with("a.png").await, r#"422 cover="" [NotAFile]"#);
    assert_has(&with("").await, "cover: None");
}

#[tokio::test]
async fn a_file_is_asked_for_again_when_saving_fails() {
    let client = serve(|app| {
        app.post("/", async |mut form: Form<Album>| {
            assert!(form.valid().is_some());
            form.add_error("The disk is full.");
            page!("{{ view.error_summary(form) }}{{ view.fields(form) }}", form: Form<Album> = form)
        });
    });
    let reply = multipart(client.post("/"), around([file_part("cover", "a", "x")])).await;
    assert_eq!(reply.text().matches("Choose the file again.").count(), 2);
}
