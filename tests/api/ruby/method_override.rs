use axum::http::Method;
use axum_mount::{
    prelude::*,
    testing::{Call, Client},
};

use crate::support::{answer, serve};

/// Each route answers with its own method, and with the body that it was given.
fn routes(app: &mut App) {
    for method in [Method::GET, Method::POST, Method::PUT, Method::PATCH, Method::DELETE] {
        app.on([method.clone()], "/x", async move |body: String| format!("{method} {body}"));
    }
}

fn overriding() -> Client {
    serve(|app| _ = app.method_override().register(routes))
}

fn form(client: &Client, body: &'static str) -> Call {
    client.post("/x").header("content-type", "application/x-www-form-urlencoded").body(body)
}

#[tokio::test]
async fn override_01_the_last_method_field_picks_the_route_in_any_letter_case() {
    let client = overriding();
    for (body, method) in [
        ("_method=PUT&a=1", "PUT"),
        ("_method=delete", "DELETE"),
        ("_method=PaTcH", "PATCH"),
        ("a=1", "POST"),
        ("_method=PUT&_method=DELETE", "DELETE"),
    ] {
        assert_eq!(answer(form(&client, body)).await, format!("200 {method} {body}"));
    }
}

#[tokio::test]
async fn override_02_the_header_counts_only_if_there_is_no_field() {
    const HEADER: &str = "x-http-method-override";
    let client = overriding();
    for (call, expected) in [
        (client.post("/x").header(HEADER, "DELETE"), "200 DELETE"),
        (client.post("/x").header(HEADER, "put"), "200 PUT"),
        (form(&client, "_method=PUT").header(HEADER, "DELETE"), "200 PUT _method=PUT"),
        (form(&client, "_method=").header(HEADER, "DELETE"), "200 POST _method="),
    ] {
        assert_eq!(answer(call).await, expected);
    }
}

#[tokio::test]
async fn override_04_a_post_becomes_nothing_but_a_put_a_patch_or_a_delete() {
    let client = overriding();
    for body in [
        "_method=FROB",
        "_method=TRACE",
        "_method[]=PUT",
        // Ruby grants these three.
        "_method=GET",
        "_method=HEAD",
        "_method=OPTIONS",
    ] {
        assert_eq!(answer(form(&client, body)).await, format!("200 POST {body}"));
    }
}

#[tokio::test]
async fn override_05_it_reads_multipart_forms_and_is_off_by_default() {
    let body = "--b\r\nContent-Disposition: form-data; name=\"a\"\r\n\r\n1\r\n\
                --b\r\nContent-Disposition: form-data; name=\"_method\"\r\n\r\nput\r\n--b--";
    let upload = overriding().post("/x").header("content-type", "multipart/form-data; boundary=b");
    assert_eq!(answer(upload.body(body)).await, format!("200 PUT {body}"));
    assert_eq!(answer(form(&serve(routes), "_method=PUT")).await, "200 POST _method=PUT");
}
