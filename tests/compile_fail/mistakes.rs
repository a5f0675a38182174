//! This must not compile: see `api/compile_errors.rs`.

use axum_mount::prelude::*;

#[derive(Partial)]
struct Absent; // error: template "_absent.html" not found

#[derive(Page)]
struct AbsentPage; // error: template "absent_page.html" not found

#[derive(Layout)]
struct Lost; // error: template "layouts/lost.html" not found

#[derive(Partial)]
#[partial(path = "mail.txt")] // error: this template is not escaped as HTML
struct Mail;

#[derive(askama::Template, Partial)]
#[template(source = "{{ 1 }}", ext = "html", escape = "none")] // error: is not escaped as HTML
struct Unescaped;

#[derive(Partial)]
#[partial(source = "{{ title }}")]
struct Card {
    title: &'static str,
}

#[derive(Partial)]
#[partial(source = "{{ name }}")] // error: no field `name`
struct UnknownLocal;

#[derive(Page)]
#[page(source = "{{ view.partial(Card {}) }}")] // error: missing field `title`
struct MissingLocal;

#[derive(Page)]
#[page(source = "{{ view.partial(Card { title: 3 }) }}")] // error: expected `&str`, found integer
struct WrongType;

#[derive(Page)]
#[page(source = "{{ view.partial(text) }}")] // error: derive `Partial` for it
struct TextAsPartial {
    text: String,
}

#[derive(Page)]
#[page(source = r#"{{ text|view::content_for("head") }}"#)] // error: is not a block of markup
struct TextAsMarkup {
    text: String,
}

#[derive(Page)]
#[page(source = "{{ view }}")]
struct HiddenField {
    view: u8, // error: would hide this field
}

#[derive(Page)]
#[page(source = r#"{{ view.url("x") }}"#)] // error: askama_auto_escape
struct NoQuestionMark;

#[derive(Page)]
#[page(source = r#"{{ view.slot("x")? }}"#)] // error: askama_conv_result
struct NeedlessQuestionMark;

#[derive(axum_mount::forms::Fields)]
struct Book {
    title: String,
}

#[derive(Page)]
#[page(source = "{{ view.field(form.titel) }}")] // error: no field `titel`
struct MisspeltField {
    form: axum_mount::forms::Form<Book>,
}

#[derive(axum_mount::forms::Fields)]
struct UnknownInput {
    #[field(textbox)] // error: `textarea`
    title: String,
}

#[derive(axum_mount::forms::Fields)]
struct NestedForm {
    book: Book, // error: FromStr
}

#[derive(axum_mount::forms::Fields)]
struct LimitOnText {
    #[field(limit = 3)]
    title: String, // error: limit text with `check`
}

#[derive(axum_mount::forms::Fields)]
struct BoxesForOneValue {
    #[field(checkboxes)]
    kind: Option<String>, // error: is for a `Vec`
}

#[derive(axum_mount::forms::Choice)]
enum ChoiceWithData {
    Other(String), // error: hold no data
}

fn main() {
    let mut app: App = App::new();
    app.mount("/a", "text"); // error: is not an extension
    app.before(async || "text"); // error: a before filter cannot return
    app.rescue(async |_: Error| ""); // error: must be `Caught<E>`
    app.before(async |_: String| ()); // error: extractor
    app.before(async |_: axum::extract::State<u8>| ()); // error: extractor
    app.before(|| ()); // error: async
    app.request_helper(async || 1); // error: a request helper cannot return
    app.layout(async || Card { title: "" }); // error: is not a layout
}
