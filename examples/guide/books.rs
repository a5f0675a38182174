//! A resource with a form of five fields. Its templates are in `templates/books`.
//!
//! `cargo run -p guide --example books`

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex},
};

use axum::response::{Redirect, Result};
use axum_mount::{
    forms::{Choice, Fields, Form},
    prelude::*,
    testing::Client,
};

#[derive(Clone, Fields)]
struct Book {
    title: String,
    #[field(hint = "As numbered in print.")]
    pages: u16,
    genre: Genre,
    #[field(textarea)]
    notes: Option<String>,
    #[field(label = "I have read it")]
    read: bool,
}

#[derive(Clone, Choice)]
enum Genre {
    Fiction,
    History,
    PopularScience,
}

type Shelf = Mutex<BTreeMap<u32, Book>>;

#[derive(Page)]
#[page(path = "books/index.html")]
struct Index {
    books: BTreeMap<u32, Book>,
}

#[derive(Page)]
#[page(path = "books/edit.html")]
struct Edit {
    id: Option<u32>,
    form: Form<Book>,
}

fn books(app: &mut App) {
    app.helper(Arc::new(Shelf::default())).method_override();
    app.resources("books", |books| {
        books.index(async |shelf: Helper<Shelf>| Index { books: shelf.lock().unwrap().clone() });
        books.new(async || Edit { id: None, form: Form::new() });
        books.create(async |shelf, urls, form| save(None, shelf, urls, form));
        books.edit(edit);
        books.update(async |Path(id), shelf, urls, form| save(Some(id), shelf, urls, form));
        books.destroy(destroy);
    });
}

async fn edit(Path(id): Path<u32>, shelf: Helper<Shelf>) -> Result<Edit, Error> {
    let form = shelf.lock().unwrap().get(&id).map(Form::from).ok_or_else(Error::not_found)?;
    Ok(Edit { id: Some(id), form })
}

fn save(
    id: Option<u32>,
    shelf: Helper<Shelf>,
    urls: Urls,
    mut form: Form<Book>,
) -> Result<Redirect> {
    let mut shelf = shelf.lock().unwrap();
    if id.is_some_and(|id| !shelf.contains_key(&id)) {
        return Err(Error::not_found().into());
    }
    if shelf.iter().any(|(&other, book)| Some(other) != id && book.title == form.title.value()) {
        form.title.add_error("That book is on the shelf already.");
    }
    let book = form.valid_or(|form| Edit { id, form })?;
    let id = id.unwrap_or_else(|| shelf.keys().last().map_or(1, |last| last + 1));
    shelf.insert(id, book);
    Ok(urls.redirect("index")?)
}

async fn destroy(Path(id): Path<u32>, shelf: Helper<Shelf>, urls: Urls) -> Result<Redirect, Error> {
    shelf.lock().unwrap().remove(&id).ok_or_else(Error::not_found)?;
    Ok(urls.redirect("index")?)
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut app = App::new();
    app.deny_warnings().mount("/library", books);
    let client = Client::new(app.build()?);
    let send = |path, method, pages| {
        let fields =
            [("_method", method), ("title", "Tides"), ("pages", pages), ("genre", "history")];
        client.post(path).form(&fields)
    };

    let refused = send("/library/books", "POST", "many").await;
    println!("{}", refused.text());
    assert_eq!(refused.status(), 422);
    assert!(refused.text().contains("Pages: Enter a whole number."));

    assert_eq!(send("/library/books", "POST", " 212 ").await.status(), 303);
    assert!(send("/library/books", "POST", "212").await.text().contains("on the shelf already"));
    assert_eq!(send("/library/books/1", "PUT", "213").await.status(), 303);
    assert!(client.get("/library/books/1/edit").await.text().contains(r#"value="213""#));
    assert_eq!(send("/library/books/1", "DELETE", "").await.status(), 303);
    assert!(!client.get("/library/books").await.text().contains("Tides"));
    Ok(())
}
