//! Names, limits and lost values in rows and nested forms.

use axum_mount::{
    forms::{Choice, Fields, Form, Upload},
    prelude::*,
};

use crate::support::*;

#[derive(Page)]
#[page(source = "{{ view.fields(form) }}")]
struct Shown<T: Fields> {
    form: Form<T>,
}

async fn send<T: Fields + std::fmt::Debug>(content_type: &str, body: String) -> String {
    let create = async |form: Form<T>| {
        form.valid_or(|form| Shown { form }).map(|value| format!("{value:?}"))
    };
    let client = serve(|app| _ = app.post("/", create));
    client.post("/").header("content-type", content_type).body(body).await.text().into()
}

async fn post<T: Fields + std::fmt::Debug>(body: &str) -> String {
    send::<T>("application/x-www-form-urlencoded; charset=ISO_8859-1", body.into()).await
}

#[tokio::test]
async fn a_password_in_an_optional_form_is_asked_for_again() {
    #[derive(Debug, Fields)]
    struct Change {
        #[field(password)]
        new: String,
    }
    #[derive(Debug, Fields)]
    struct Profile {
        name: String,
        #[field(nested)]
        change: Option<Change>,
    }
    assert_has(&post::<Profile>("name=&change[new]=secret").await, "again");
}

#[tokio::test]
async fn each_nested_member_has_its_own_file_limit_and_a_file_name_may_hold_quotes() {
    #[derive(Debug, Fields)]
    struct Side {
        #[field(limit = 10)]
        scan: Upload,
    }
    #[derive(Debug, Fields)]
    struct Card {
        #[field(nested)]
        front: Side,
        #[field(nested)]
        back: Side,
    }
    let part = |side| {
        let disposition = format!(r#"name="{side}[scan]"; filename="a\"; name=\"b.txt""#);
        format!("--B\r\nContent-Disposition: form-data; {disposition}\r\n\r\n123456\r\n")
    };
    let body = part("front") + &part("back") + "--B--\r\n";
    let card = send::<Card>("multipart/form-data; boundary=B", body).await;
    assert_eq!(card.matches("b.txt").count(), 2, "{card}");
}

#[tokio::test]
async fn optional_choices_keep_their_positions() {
    #[derive(Debug, Choice)]
    enum Size {
        Small,
        Large,
    }
    #[derive(Debug, Fields)]
    struct Order {
        name: String,
        sizes: Vec<Option<Size>>,
    }
    let page = post::<Order>("name=&sizes=large&sizes=&sizes=small").await;
    let selected = page.split("<select").skip(1).map(|select| select.split_once(" selected>"));
    let labels = selected.map(|found| found.map(|(_, rest)| &rest[..5]));
    assert_eq!(Vec::from_iter(labels), [Some("Large"), None, Some("Small")], "{page}");
}

#[tokio::test]
async fn a_name_with_brackets_works_in_a_row_and_an_index_only_for_a_list() {
    #[derive(Debug, Fields)]
    struct Tagged {
        text: String,
        #[field(name = "tags[]")]
        tags: Vec<String>,
    }
    #[derive(Debug, Fields)]
    struct List {
        #[field(nested)]
        lines: Vec<Tagged>,
    }
    let list = post::<List>("lines[0][text]=a&lines[0][text][0]=b&lines[0][tags[]]=x").await;
    assert_eq!(list, r#"List { lines: [Tagged { text: "a", tags: ["x"] }] }"#);
}

#[tokio::test]
async fn no_row_is_added_that_would_be_too_deep_to_send() {
    #[derive(Debug, Fields)]
    struct Tree {
        n: Option<String>,
        #[field(nested)]
        c: Vec<Tree>,
    }
    for (levels, is_added) in [(7, true), (8, false)] {
        let list = format!("c{}", "[0][c]".repeat(levels));
        let page = post::<Tree>(&format!("_add_row={list}")).await;
        assert_eq!(page.contains(&format!("{list}[0][n]")), is_added);
    }
}
