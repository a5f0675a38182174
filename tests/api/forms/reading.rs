//! What a request's fields become.

use std::{net::Ipv4Addr, num::NonZeroU8};

use axum::{Router, http::HeaderMap, routing::post};
use axum_mount::{
    forms::{FieldError, Fields, Form, Wording},
    prelude::*,
    testing::Client,
};

use super::support::{END, Genre, MULTIPART, echo, echoing, sent, text_part, url_encoded};
use crate::support::{answer, assert_has, serve};

#[derive(Debug, Fields)]
struct Book {
    title: String,
    pages: u8,
    price: Option<f64>,
    genres: Vec<Genre>,
    #[field(textarea)]
    notes: Option<String>,
    read: bool,
}

#[tokio::test]
async fn fields_are_read_as_browsers_send_them() {
    let fields = [
        ("_method", "POST"),
        ("title", " Tides & \u{FFFD} "),
        ("pages", "\u{A0}12 "),
        ("price", ""),
        ("genres", ""),
        ("genres", "fiction"),
        ("genres[]", "short_stories"),
        ("notes", "a\r\n\r\nb"),
        ("commit", "Save"),
    ];
    assert_eq!(
        sent(&echoing::<Book>(), &fields).await,
        "200 Book { title: \" Tides & \u{FFFD} \", pages: 12, price: None, \
         genres: [Fiction, ShortStories], notes: Some(\"a\\n\\nb\"), read: false }"
    );
}

#[tokio::test]
async fn a_checkbox_may_follow_a_hidden_field_of_its_name() {
    let fields = [("title", "T"), ("pages", "1.0"), ("read", "0"), ("read", "on")];
    assert_has(&sent(&echoing::<Book>(), &fields).await, "read: true");
}

#[tokio::test]
async fn every_error_is_reported_at_once_and_keeps_its_text() {
    let fields =
        [("title", " "), ("pages", "abc"), ("price", "1,5"), ("genres", "x"), ("read", "?")];
    assert_eq!(
        sent(&echoing::<Book>(), &fields).await,
        r#"422 title=" " [Required]; pages="abc" [NotAWholeNumber]; price="1,5" [CommaInNumber]; genres="x" [NotAnOption]; read="?" [NotAnOption]"#
    );
}

#[tokio::test]
async fn a_doubtful_number_is_never_guessed_at() {
    let client = echoing::<Book>();
    for (name, text, error) in [
        ("pages", "256", r#"TooLarge("255")"#),
        ("pages", "-1", r#"TooSmall("0")"#),
        ("pages", "1.000", "NotAWholeNumber"),
        ("pages", "1,000", "CommaInNumber"),
        ("pages", "1 0", "NotAWholeNumber"),
        ("price", "NaN", "NotANumber"),
        ("price", "1e999", "NotANumber"),
        ("price", "1.234,50", "CommaInNumber"),
    ] {
        let said = sent(&client, &[("title", "T"), ("pages", "1"), (name, text)]).await;
        assert_eq!(said, format!("422 {name}={text:?} [{error}]"));
    }
}

#[tokio::test]
async fn any_type_that_parses_is_a_field() {
    #[derive(Debug, Fields)]
    struct Host {
        #[field(name = "ip")]
        address: Ipv4Addr,
        r#type: Option<NonZeroU8>,
        #[field(default)]
        weight: u8,
        #[field(skip)]
        id: u32,
    }
    let client = echoing::<Host>();
    let said = sent(&client, &[("ip", " 10.0.0.1 "), ("type", "2"), ("id", "9")]).await;
    assert_eq!(said, "200 Host { address: 10.0.0.1, type: Some(2), weight: 0, id: 0 }");
    assert_eq!(Host { address: Ipv4Addr::LOCALHOST, r#type: None, weight: 0, id: 3 }.id, 3);
    assert_eq!(
        sent(&client, &[("ip", "x"), ("type", "1,0")]).await,
        r#"422 ip="x" [Other("invalid IPv4 address syntax")]; type="1,0" [CommaInNumber]"#
    );
}

#[tokio::test]
async fn another_character_set_is_named_and_never_misread() {
    let client = echoing::<Book>();
    let lost = "422 title=\"Caf\u{FFFD}\" [NotUtf8]";
    assert_eq!(answer(url_encoded(client.post("/"), "&pages=1&&title=Caf%E9")).await, lost);
    let mut body = (text_part("pages", "1") + &text_part("title", "Caf~") + END).into_bytes();
    body.iter_mut().filter(|byte| **byte == b'~').for_each(|byte| *byte = 0xE9);
    assert_eq!(answer(client.post("/").header("content-type", MULTIPART).body(body)).await, lost);

    let refused = r#"415 the form's charset is "latin1", and only UTF-8 is read"#;
    assert_eq!(sent(&client, &[("title", "é"), ("_charset_", "latin1")]).await, refused);
    let typed = |charset| {
        let content_type = format!("Application/X-WWW-Form-Urlencoded; charset={charset}");
        answer(client.post("/").header("content-type", content_type).body("title=T&pages=1"))
    };
    assert_has(&typed("utf-16").await, "415");
    assert_has(&typed("\"UTF-8\"").await, "200 Book");
}

#[tokio::test]
async fn a_search_that_is_not_yet_sent_has_no_errors() {
    #[derive(Debug, Fields)]
    struct Filter {
        words: Option<String>,
    }
    assert_eq!(answer(echoing::<Book>().get("/?page=2")).await, "200");
    assert_eq!(answer(echoing::<Filter>().get("/")).await, "200 Filter { words: None }");
    assert_has(&answer(url_encoded(echoing::<Book>().post("/"), "")).await, "422 title");
}

#[tokio::test]
async fn plain_functions_check_a_field_and_the_whole() {
    #[derive(Debug, Fields)]
    #[form(check = is_in_order)]
    struct Range {
        #[field(check = is_even)]
        from: u8,
        #[field(check = is_even)]
        to: Option<u8>,
    }
    fn is_even(number: &u8) -> Result<(), &'static str> {
        if number.is_multiple_of(2) { Ok(()) } else { Err("odd") }
    }
    fn is_in_order(range: &Range, form: &mut Form<Range>) {
        if range.to.is_some_and(|to| to < range.from) {
            form.add_error("backwards");
        }
    }
    let client = echoing::<Range>();
    for (from, to, expected) in [
        ("2", "", "200 Range { from: 2, to: None }"),
        ("4", "1", r#"422 to="1" [Other("odd")]; backwards"#),
        ("x", "1", r#"422 from="x" [NotAWholeNumber]; to="1" [Other("odd")]"#),
    ] {
        assert_eq!(sent(&client, &[("from", from), ("to", to)]).await, expected);
    }
}

async fn offering(mut form: Form<Book>) -> impl axum::response::IntoResponse {
    form.title.offer([("Tides", "The tides")]);
    if form.valid().is_some_and(|book| book.pages == 13) {
        form.pages.add_error("unlucky");
    }
    echo(form).await
}

#[tokio::test]
async fn a_handler_adds_errors_and_options_under_a_plain_router_too() {
    let client = Client::new(Router::new().route("/", post(offering).get(offering)));
    let said = async |title, pages| sent(&client, &[("title", title), ("pages", pages)]).await;
    assert_has(&said("Tides", "1").await, "200 Book");
    assert_eq!(said("Tides", "13").await, r#"422 pages="13" [Other("unlucky")]"#);
    assert_eq!(said("Other", "1").await, r#"422 title="Other" [NotAnOption]"#);
}

#[tokio::test]
async fn a_scope_rewords_errors_and_a_request_helper_translates_them() {
    fn saying(words: &'static str) -> Wording {
        Wording::new(move |field, error| {
            (*error != FieldError::CommaInNumber).then(|| format!("{} {words}", field.label()))
        })
    }
    let client = serve(|app| {
        app.set(saying("is wrong")).post("/", offering);
        let translate = async |headers: HeaderMap| {
            let is_german = headers.contains_key("accept-language");
            Ok::<_, Error>(saying(if is_german { "ist falsch" } else { "is off" }))
        };
        app.mount("/{locale}", |app: &mut App| _ = app.post("/", offering))
            .request_helper(translate);
    });
    assert_eq!(
        answer(client.post("/").form(&[("title", "x"), ("pages", "1,0")])).await,
        r#"422 title="x" [Other("Title is wrong")]; pages="1,0" [CommaInNumber]"#
    );
    let german = client.post("/de").header("accept-language", "de").form(&[("title", "Tides")]);
    assert_eq!(answer(german).await, r#"422 pages="" [Other("Pages ist falsch")]"#);
}

#[tokio::test]
async fn a_deletion_s_fields_may_be_in_its_query_as_htmx_2_sends_them() {
    let client = serve(|app| _ = app.delete("/", echo::<Book>));
    let delete = || client.request(axum::http::Method::DELETE, "/?title=Query&pages=1");
    assert_has(&answer(delete()).await, "Query");
    assert_has(&answer(url_encoded(delete(), "")).await, "Query");
    assert_has(&answer(url_encoded(delete(), "title=Body&pages=1")).await, "Body");
}

#[tokio::test]
async fn nothing_that_a_person_meant_to_say_is_taken_for_blank() {
    #[derive(Debug, Fields)]
    struct Send {
        #[field(radios)]
        smokes: bool,
        #[field(password)]
        pin: Option<String>,
    }
    let client = echoing::<Send>();
    let refused = r#"422 smokes="" [Required]; pin="" [EnterPasswordAgain]"#;
    assert_eq!(sent(&client, &[("pin", "1234")]).await, refused);
    assert_eq!(
        sent(&client, &[("smokes", "false")]).await,
        "200 Send { smokes: false, pin: None }"
    );
}
