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

#[derive(Partial)] // error: no field `name`
#[partial(source = "{{ name }}")]
struct UnknownLocal;

#[derive(Page)] // error: missing field `title`
#[page(source = "{{ view.partial(Card {}) }}")]
struct MissingLocal;

#[derive(Page)] // error: expected `&str`, found integer
#[page(source = "{{ view.partial(Card { title: 3 }) }}")]
struct WrongType;

#[derive(Page)] // error: derive `Partial` for it
#[page(source = "{{ view.partial(text) }}")]
struct TextAsPartial {
    text: String,
}

#[derive(Page)] // error: is not a block of markup
#[page(source = r#"{{ text|view::content_for("head") }}"#)]
struct TextAsMarkup {
    text: String,
}

fn main() {
    let mut app: App = App::new();
    app.mount("/a", "text"); // error: is not an extension
    app.before(async || "text"); // error: a before filter cannot return
    app.rescue(async |_: Error| ""); // error: must be `Caught<E>`
    app.layout(async || Card { title: "" }); // error: is not a layout
}
