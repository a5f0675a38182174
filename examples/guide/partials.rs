//! The four levels of partial. Their templates are in `templates`.
//!
//! `cargo run -p guide --example partials`

use axum_mount::{Renderer, prelude::*};

/// 1. Simple: `_header.html`, rendered in place.
#[derive(Partial)]
struct Header;

/// 2. Intermediate: `shop/_card.html`, with typed locals.
#[derive(Partial)]
#[partial(name = "shop/card")]
struct Card<'a> {
    title: &'a str,
}

/// 3. Advanced: the type picks `_line_item.html`, and a collection renders it for each item.
#[derive(Partial)]
struct LineItem {
    name: &'static str,
    price: u32,
}

/// 4. Complex: a second partial for the same type, with a counter and shared locals.
#[derive(Partial)]
#[partial(local = "item", locals = Currency)]
struct Row<'a>(&'a LineItem);

struct Currency {
    symbol: char,
}

#[derive(Page)]
struct Cart {
    items: Vec<LineItem>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let items =
        vec![LineItem { name: "Tea", price: 3 }, LineItem { name: "Jam & toast", price: 5 }];
    let html = Renderer::new().page(&Cart { items })?;
    println!("{html}");

    assert!(html.starts_with("<h1>Your cart</h1>\n<section><h2>Items</h2><ul><li>Tea</li>"));
    assert!(html.ends_with("<p>1. Tea: €3, 2. Jam &#38; toast: €5</p>"));
    assert!(Renderer::new().page(&Cart { items: Vec::new() })?.ends_with("<p>Nothing to pay.</p>"));
    Ok(())
}
