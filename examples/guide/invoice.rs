//! A form with rows, which are added and removed with no script.
//!
//! `cargo run -p guide --example invoice`

use axum::response::Result;
use axum_mount::{
    forms::{Fields, Form},
    prelude::*,
    testing::Client,
};

#[derive(Fields)]
struct Invoice {
    customer: String,
    #[field(nested)]
    lines: Vec<Line>,
}

#[derive(Fields)]
struct Line {
    text: String,
    cents: u32,
}

#[derive(Page)]
#[page(source = r#"{{ view.form_tag(form, "post", "/") }}
  {{ view.error_summary(form) }} {{ view.fields(form) }} <button>Save</button>
</form>"#)]
struct Edit {
    form: Form<Invoice>,
}

async fn new() -> Edit {
    let mut form = Form::<Invoice>::new();
    form.lines.push_row();
    Edit { form }
}

async fn create(form: Form<Invoice>) -> Result<String> {
    // This also shows the form again after "Add a row" or "Remove".
    let invoice = form.valid_or(|form| Edit { form })?;
    let lines = invoice.lines.iter().map(|line| format!("{} for {}", line.text, line.cents));
    Ok(format!("{}: {}", invoice.customer, Vec::from_iter(lines).join(", ")))
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> std::result::Result<(), axum_mount::BuildError> {
    let mut app = App::new();
    app.deny_warnings().get("/", new);
    app.post("/", create);
    let client = Client::new(app.build()?);
    println!("{}", client.get("/").await.text());

    let mut fields =
        vec![("customer", "Acme"), ("lines[0][text]", "Tea"), ("lines[0][cents]", "250")];
    assert_eq!(client.post("/").form(&fields).await.text(), "Acme: Tea for 250");

    fields.push(("_add_row", "lines"));
    assert!(client.post("/").form(&fields).await.text().contains("lines[1][text]"));
    Ok(())
}
