//! Forms follow the language with no code in the handler.

use axum_mount::{
    forms::{Choice, FieldError, Fields, Form, Wording},
    i18n::{ConfigureTranslations, Languages},
    prelude::*,
};

use super::german;
use crate::support::*;

#[derive(Choice)]
enum Priority {
    Low,
}

#[derive(Fields)]
struct Ticket {
    short_title: String,
    priority: Option<Priority>,
    #[field(check = |_: &u8| Err::<(), _>("too-old"))]
    age: Option<u8>,
    count: Option<u8>,
}

#[derive(Page)]
#[page(source = "{{ view.error_summary(form) }}{{ view.fields(form) }}")]
struct Edit {
    form: Form<Ticket>,
}

#[tokio::test]
async fn labels_hints_options_and_errors_are_translated() {
    let client = serve(|app| {
        app.languages(Languages::new(["de"])).translations(german(
            "form-required = { $label } fehlt.\nform-too-large = Höchstens { $limit }.",
        ));
        app.mount("/t", |app: &mut App| {
            app.translations(german(
                "ticket-short-title = <Titel>\n .hint = Kurz\n\
                 ticket-priority = Rang\n .option-low = Niedrig\ntoo-old = Zu alt.",
            ));
            app.get("/", async || Edit { form: Form::new() });
            app.post("/", async |form: Form<Ticket>| Edit { form });
        });
    });
    let blank = client.get("/t").await;
    for part in [">&#60;Titel&#62;</label>", ">Kurz</p>", r#"value="low">Niedrig<"#, ">Age<"] {
        assert_has(blank.text(), part);
    }
    let sent = client.post("/t").form(&[("age", "1"), ("count", "300")]).await;
    for part in ["<p>&#60;Titel&#62; fehlt.</p>", "Age: Zu alt.</a>", "<p>Höchstens 255.</p>"] {
        assert_has(sent.text(), part);
    }
}

#[tokio::test]
async fn a_wording_sees_a_later_label_and_the_hosts_is_asked_next() {
    let client = serve(|app| {
        app.set(Wording::new(|_, _| Some("the host's".into())));
        app.mount("/t", |app: &mut App| {
            app.set(Wording::new(|field, error| {
                (*error == FieldError::Required).then(|| format!("{} fehlt.", field.label()))
            }));
            app.post("/", async |mut form: Form<Ticket>| {
                form.short_title.set_label("Überschrift");
                format!("{} {}", form.short_title.errors()[0], form.count.errors()[0])
            });
        });
    });
    let reply = client.post("/t").form(&[("count", "x")]).await;
    assert_eq!(reply.text(), "Überschrift fehlt. the host's");
}
