//! Forms inside a form.

use axum_mount::{
    forms::{Fields, Form, Upload, Wording},
    prelude::*,
    testing::Client,
};

use super::support::*;
use crate::support::*;

#[derive(Debug, Fields)]
struct Line {
    text: String,
    count: Option<u8>,
    done: bool,
}

#[derive(Debug, Fields)]
struct Address {
    city: String,
    zip: Option<u32>,
}

#[derive(Debug, Fields)]
struct Invoice {
    #[field(nested)]
    to: Address,
    #[field(nested)]
    ship: Option<Address>,
    #[field(nested, check = |lines: &Vec<Line>| if lines.len() < 3 { Ok(()) } else { Err("Too many.") })]
    lines: Vec<Line>,
}

#[derive(Page)]
#[page(
    source = r#"{{ view.form_tag(form, "post", "/") }}{{ view.error_summary(form) }}{{ view.fields(form) }}"#
)]
struct Edit<T: Fields> {
    form: Form<T>,
}

fn showing<T: Fields + std::fmt::Debug>() -> Client {
    serve(|app| {
        app.post("/", async |form: Form<T>| {
            form.valid_or(|form| Edit { form }).map(|it| format!("{it:?}"))
        });
    })
}

async fn post(client: &Client, body: &str) -> String {
    answer(url_encoded(client.post("/"), body.to_owned())).await
}

#[tokio::test]
async fn rows_keep_their_own_values_and_blank_ones_are_dropped() {
    let fields = [
        ("lines[9000000000000][text]", "b"),
        ("lines[9000000000000][done]", "true"),
        ("lines[10][text]", " "),
        ("lines[10][done]", "false"),
        ("lines[2][text]", "a"),
        ("lines[2][count]", ""),
        ("lines[2][unknown]", "x"),
        ("to[city]", "Graz"),
        ("ship[city]", ""),
    ];
    assert_eq!(
        sent(&echoing::<Invoice>(), &fields).await,
        "200 Invoice { to: Address { city: \"Graz\", zip: None }, ship: None, lines: [\
         Line { text: \"a\", count: None, done: false }, Line { text: \"b\", count: None, done: true }] }"
    );
}

#[tokio::test]
async fn each_row_is_shown_again_with_its_own_errors_and_ids() {
    let client = showing::<Invoice>();
    let page = post(&client, "lines[0][text]=<a>&lines[5][count]=300&ship[zip]=1").await;
    for part in [
        "422 <form",
        r#"id="invoice-lines-0-text" name="lines[0][text]" value="&#60;a&#62;">"#,
        r#"id="invoice-lines-5-count" name="lines[5][count]" value="300" aria-invalid"#,
        r##"<a href="#invoice-lines-5-text">Lines 2, Text: This is required.</a>"##,
        r##"<a href="#invoice-to-city">To, City: This is required.</a>"##,
        "Ship, City: This is required.",
        r#"name="to[city]" required"#,
    ] {
        assert_has(&page, part);
    }
    assert_eq!(page.matches(" required ").count(), 1, "only `to` cannot be left blank: {page}");
    let three = "to[city]=a&lines[0][text]=a&lines[1][text]=b&lines[2][text]=c";
    assert_has(&post(&client, three).await, r##"<a href="#invoice-lines">Lines: Too many.</a>"##);
}

#[tokio::test]
async fn a_row_is_added_and_removed_with_no_saving_and_no_errors() {
    let client = showing::<Invoice>();
    let rows = "to[city]=a&lines[0][text]=first&lines[3][text]=&lines[3][count]=x";
    let added = post(&client, &format!("_add_row=lines&{rows}")).await;
    assert_has(&added, r#"name="lines[4][text]""#);
    let removed = post(&client, &format!("{rows}&_remove_row=lines[0]")).await;
    assert!(!removed.contains("first") && removed.contains(r#"value="x""#), "{removed}");
    for page in [added, removed, post(&client, "to[city]=a&_add_row=lines").await] {
        assert!(page.starts_with("200 <form") && !page.contains("errors"), "{page}");
    }
    let parts = [text_part("lines[0][text]", ""), text_part("_add_row", "lines")];
    assert_has(&answer(multipart(client.post("/"), parts)).await, "lines[1][text]");
}

#[derive(Debug, Fields)]
struct Tree {
    name: Option<String>,
    #[field(limit = 10)]
    photo: Option<Upload>,
    #[field(nested)]
    children: Vec<Tree>,
}

#[tokio::test]
async fn rows_hold_rows_and_files_within_limits() {
    let client = showing::<Tree>();
    let added = post(&client, "children[1][name]=a&_add_row=children[1][children]").await;
    assert_has(&added, r#"name="children[1][children][0][name]""#);
    assert_has(&added, "multipart/form-data");

    let photo = |row: u8| file_part(&format!("children[{row}][photo]"), "a.png", "123456");
    let one = answer(multipart(client.post("/"), [photo(4)])).await;
    assert_has(&one, r#"children: [Tree { name: None, photo: Some(Upload { name: "a.png""#);
    let two = answer(multipart(client.post("/"), [photo(0), photo(1)])).await;
    assert_has(&two, "Children 1, Photo: Choose the file again.");
    assert_has(&two, "Children 2, Photo: Send at most 10 bytes.");

    let rows = |count| String::from_iter((0..count).map(|row| format!("children[{row}][name]=a&")));
    assert_has(&post(&client, &rows(1000)).await, "200 Tree");
    assert_eq!(post(&client, &rows(1001)).await, "413 the form has more than 1000 rows");
    let deep = format!("children[0]{}[name]=a", "[children][0]".repeat(5000));
    assert_has(&post(&client, &deep).await, "400 cannot read the form: a name has more than");
    for row in ["", "x", "-1", "99999999999999999999"] {
        assert_has(&post(&client, &format!("children[{row}][name]=a")).await, "400 cannot read");
    }
}

#[tokio::test]
async fn a_record_an_id_a_wording_and_your_own_markup_reach_the_rows() {
    let lines = vec![Line { text: "Tea".into(), count: Some(2), done: true }];
    let invoice = Invoice { to: Address { city: "Graz".into(), zip: None }, ship: None, lines };
    let html = rendered!(
        r#"{{ view.control(form.to.city) }}
        {% for row in form.lines.rows() %}{{ view.control(row.count) }}{{ view.remove_row_button(row, "x") }}{% endfor %}
        {{ view.add_row_button(form.lines, "+") }}{{ view.blank_row(form.lines, "NEW") }}"#,
        form: Form<Invoice> = Form::from(&invoice).with_id("a"),
    );
    for part in [
        r#"id="a-to-city" name="to[city]" value="Graz""#,
        r#"id="a-lines-0-count" name="lines[0][count]" value="2""#,
        r#"name="_remove_row" value="lines[0]""#,
        r#"name="_add_row" value="lines""#,
        r#"id="a-lines-NEW-text" name="lines[NEW][text]">"#,
    ] {
        assert_has(&html, part);
    }

    let client = serve(|app| {
        app.set(Wording::new(|field, _| Some(format!("{}!", field.label()))));
        app.post("/", async |form: Form<Invoice>| form.lines[0].text.errors()[0].to_string());
    });
    assert_eq!(post(&client, "lines[7][count]=1").await, "200 Text!");
}

#[tokio::test]
async fn flat_lists_keep_their_inputs_in_place() {
    #[derive(Debug, Fields)]
    struct Lists {
        tags: Vec<String>,
        emails: Vec<Option<String>>,
        count: u8,
    }
    let (client, lists) = (showing::<Lists>(), "tags[0]=a&tags[1]=&tags[2]=b&emails=&emails=bo");
    assert_eq!(
        post(&client, &format!("{lists}&count=1")).await,
        r#"200 Lists { tags: ["a", "b"], emails: [None, Some("bo")], count: 1 }"#
    );
    let page = post(&client, lists).await;
    assert_eq!(["name=\"tags\"", "name=\"emails\""].map(|it| page.matches(it).count()), [4, 2]);
}
