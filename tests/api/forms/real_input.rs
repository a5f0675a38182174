//! What people type, and what clients send.

use axum_mount::forms::{Fields, Form, Upload};

use super::support::*;
use crate::support::*;

#[derive(Debug, Fields)]
struct Number {
    n: i64,
}

#[tokio::test]
async fn numbers_are_read_unless_they_are_doubtful() {
    let client = echoing::<Number>();
    for (typed, number) in [
        ("1e3", 1000),
        ("-1.50E+1", -15),
        ("9.007199254740993e15", 9_007_199_254_740_993_i64),
        ("１２", 12),
        ("١٢", 12),
        ("−5", -5),
        ("1\u{a0}000", 1000),
        ("12\u{202f}345\u{202f}678", 12_345_678),
    ] {
        assert_eq!(sent(&client, &[("n", typed)]).await, format!("200 Number {{ n: {number} }}"));
    }
    for typed in
        ["1,500", "１，５００", "1 0", "1\u{a0}0", "1e-1", "1.25e1", "1e999999999999", "²", "1.000"]
    {
        assert_has(&sent(&client, &[("n", typed)]).await, "422 n=");
    }
}

#[tokio::test]
async fn ascii_is_read_whatever_single_byte_label_it_has() {
    #[derive(Debug, Fields)]
    struct Note {
        text: String,
    }
    let client = echoing::<Note>();
    let labelled = |body| {
        let kind = "application/x-www-form-urlencoded; charset=ISO-8859-1";
        answer(client.post("/").header("content-type", kind).body(body))
    };
    assert_eq!(labelled("text=tea").await, r#"200 Note { text: "tea" }"#);
    for other in ["text=caf%E9", "text=%C3%A9"] {
        assert_has(&labelled(other).await, "415 the form's charset is \"iso-8859-1\"");
    }
    let part = |text| {
        text_part("text", text).replacen(
            "\r\n\r\n",
            "\r\nContent-Type: text/plain; charset=ISO-8859-1\r\n\r\n",
            1,
        )
    };
    assert_has(&answer(multipart(client.post("/"), [part("tea")])).await, "200 Note");
    assert_has(&answer(multipart(client.post("/"), [part("café")])).await, "415");
}

#[tokio::test]
async fn a_files_name_is_found_however_its_header_is_written() {
    #[derive(Debug, Fields)]
    struct File {
        v: Upload,
    }
    let client = serve(|app| {
        app.post("/", async |form: Form<File>| {
            form.valid().map_or(String::new(), |it| it.v.name().into())
        });
    });
    for (parameters, name) in [
        (r#"filename="a b.txt"; name="v""#, "a b.txt"),
        (r#"Name=v; FileName=a.txt"#, "a.txt"),
        (r#"name="v"; filename="a; name=x.txt""#, "a; name=x.txt"),
        (r#"name="v"; filename="C:\dir\a \"b\".txt""#, "a \"b\".txt"),
        (r#"name=v; filename="=?utf-8?B?w6kudHh0?="; filename*=utf-8''%C3%A9.txt"#, "é.txt"),
        (r#"name=v; filename*=UTF-8'de'%C3%A9.txt; filename=e.txt"#, "é.txt"),
    ] {
        let part =
            format!("------Boundary\r\nContent-Disposition: form-data; {parameters}\r\n\r\nx\r\n");
        assert_eq!(multipart(client.post("/"), [part]).await.text(), name, "{parameters}");
    }
}

#[test]
fn the_label_follows_an_id_that_the_template_gives() {
    let html =
        rendered!(r#"{{ view.field(form.n).attr("id", "x") }}"#, form: Form<Number> = Form::new());
    assert_has(&html, r#"<div class="field" id="number-n"><label for="x">"#);
    assert_has(&html, r#"<input type="number" id="x""#);
}
