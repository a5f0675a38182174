//! The markup of a form.

use axum_mount::{
    Renderer,
    forms::{FieldRow, Fields, Form, Upload},
    prelude::*,
};

use super::support::Genre;
use crate::support::{assert_has, page, rendered, report, serve};

#[derive(Fields)]
struct Signup {
    #[field(email, hint = "We keep it <private>.")]
    email_address: String,
    #[field(password)]
    password: String,
    age: Option<u8>,
    #[field(radios)]
    genre: Genre,
    #[field(hidden)]
    token: String,
    agrees: bool,
}

#[derive(Page)]
#[page(source = r#"{{ view.form_tag(form, "put", "join").attr("class", "wide") }}
{{ view.error_summary(form) }}
{{ view.fields(form) }}</form>"#)]
struct Join {
    form: Form<Signup>,
}

fn joining(app: &mut App) {
    app.get("/join", async || Join { form: Form::new() }).name("join");
    app.post("/join", async |form: Form<Signup>| form.valid_or(|form| Join { form }).map(drop));
}

#[tokio::test]
async fn a_blank_form_has_each_field_s_label_and_input_and_follows_the_mount() {
    let client = serve(|app| _ = app.base_path("/sub").mount("/{team}", joining));
    let expected = r#"<form method="post" action="/sub/a%22/join" accept-charset="utf-8" class="wide"><input type="hidden" name="_method" value="PUT">

<div class="field"><label for="signup-email_address">Email address</label><p class="field-hint" id="signup-email_address-hint">We keep it &#60;private&#62;.</p>
<input type="email" id="signup-email_address" name="email_address" required aria-describedby="signup-email_address-hint"></div>
<div class="field"><label for="signup-password">Password</label>
<input type="password" id="signup-password" name="password" required></div>
<div class="field"><label for="signup-age">Age</label>
<input type="number" id="signup-age" name="age" min="0"></div>
<fieldset class="field"><legend>Genre</legend>
<label><input type="radio" id="signup-genre" name="genre" value="fiction" required> Fiction</label> <label><input type="radio" name="genre" value="sci&#34;fi" required> &#60;Science&#62; fiction</label> <label><input type="radio" name="genre" value="short_stories" required> Short stories</label></fieldset>
<input type="hidden" id="signup-token" name="token">
<div class="field"><input type="checkbox" id="signup-agrees" name="agrees" value="true"> <label for="signup-agrees">Agrees</label></div>
</form>"#;
    assert_eq!(client.get("/a%22/join").await.text(), expected);
}

#[tokio::test]
async fn a_refused_form_shows_its_text_and_errors_but_not_its_password() {
    let fields = [("password", "hunter2"), ("age", "ten"), ("genre", "fiction"), ("agrees", "on")];
    let reply = serve(joining).post("/join").form(&fields).await;
    assert_eq!(reply.status(), 422);
    assert!(!reply.text().contains("hunter2"));
    for part in [
        r##"role="alert"><ul><li><a href="#signup-email_address">Email address: This is required.</a></li><li><a href="#signup-age">Age: Enter a whole number.</a></li><li>Token: This is required.</li></ul>"##,
        r#"aria-invalid="true" aria-describedby="signup-email_address-hint signup-email_address-errors">"#,
        // A number input would drop the text.
        r#"<input type="text" id="signup-age" name="age" value="ten" aria-invalid="true""#,
        r#"<div class="field-errors" id="signup-age-errors"><p>Enter a whole number.</p></div>"#,
        r#"value="fiction" checked"#,
        r#"name="agrees" value="true" checked"#,
    ] {
        assert_has(reply.text(), part);
    }
}

#[test]
fn a_record_s_password_is_not_in_its_form() {
    let [email_address, password, token] = ["a@b", "hunter2", "t"].map(String::from);
    let record =
        Signup { email_address, password, age: None, genre: Genre::Fiction, token, agrees: true };
    let form = Form::from(&record);
    assert_eq!((form.email_address.value(), form.password.value()), ("a@b", ""));
    assert!(form.valid().is_none() && !format!("{form:?}").contains("hunter2"));
}

#[derive(Fields)]
struct Note {
    text: String,
}

#[tokio::test]
async fn ids_are_distinct_among_a_page_s_forms_and_its_layout_s() {
    #[derive(Layout)]
    #[layout(
        source = r#"{{ view.form_tag(form, "post", "/") }}{{ view.control(form.text) }}{{ view.content() }}"#
    )]
    struct Site {
        form: Form<Note>,
    }
    let client = serve(|app| {
        app.layout(async || Site { form: Form::new() }).get("/", async || {
            page!(
                r#"{% for form in forms %}{{ view.form_tag(form, "post", "/") }}<input id="{{ view.field_id(form.text) }}">{% endfor %}"#,
                forms: [Form<Note>; 3] = [Form::new(), Form::new(), Form::<Note>::new().with_id("reply 7")]
            )
        });
    });
    let reply = client.get("/").await;
    let ids = reply.text().split(" id=\"").skip(1).filter_map(|rest| rest.split('"').next());
    assert_eq!(Vec::from_iter(ids), ["note--3-text", "note-text", "note--2-text", "reply_7-text"]);
}

#[tokio::test]
async fn a_form_tag_has_the_enctype_and_keeps_a_search_s_query() {
    #[derive(Fields)]
    struct Photo {
        files: Vec<Upload>,
    }
    let client = serve(|app| {
        app.get("/", async || {
            page!(
                r#"{{ view.form_tag(photo, "post", "/") }}{{ view.control(photo.files) -}}
            {{ view.form_tag(note, "get", "/".query([("tab", "a&b"), ("text", "old")])) }}"#,
                photo: Form<Photo> = Form::new(),
                note: Form<Note> = Form::new(),
            )
        });
    });
    assert_eq!(
        client.get("/").await.text(),
        r#"<form method="post" action="/" enctype="multipart/form-data" accept-charset="utf-8"><input type="file" id="photo-files" name="files" multiple><form method="get" action="/?tab=a%26b&#38;text=old" accept-charset="utf-8"><input type="hidden" name="tab" value="a&#38;b">"#
    );
}

#[test]
fn attributes_are_added_replaced_and_escaped() {
    let html = rendered!(
        r#"{{ view.control(form.text).attr("type", "color").attr("class", "a").attr("class", "\"b").attr("size", 3) }}"#,
        form: Form<Note> = Form::new()
    );
    assert_eq!(
        html,
        r#"<input type="color" id="note-text" name="text" required class="a &#34;b" size="3">"#
    );
    let bad = page!(r#"{{ view.field(form.text).attr("a onclick", "") }}"#, form: Form<Note> = Form::new());
    assert_has(
        &Renderer::new().page(&bad).unwrap_err().to_string(),
        "cannot be the name of an attribute",
    );
}

#[test]
fn options_given_at_run_time_make_a_select_that_chooses_nothing_unasked() {
    let select = |text: &str| {
        let mut form = Form::<Note>::new();
        form.text.set_value(text);
        form.text.offer([(1, "One"), (2, "Two")]);
        rendered!("{{ view.control(form.text) }}", form: Form<Note> = form)
    };
    assert_has(
        &select("2"),
        r#"required><option value="1">One</option><option value="2" selected>"#,
    );
    assert_has(&select("3"), r#"-errors"><option value=""></option><option value="1">"#);
}

#[tokio::test]
async fn a_host_replaces_the_fields_of_one_mount() {
    #[derive(Partial)]
    #[partial(
        replaces = FieldRow,
        source = r#"<p>{{ id }} {{ field.label() }} {{ view.control(field).attr("class", "house") }}</p>"#
    )]
    struct House;

    let module = |app: &mut App| {
        app.get("/", async || {
            page!(r#"{{ view.field(form.text).attr("class", "own") }}"#, form: Form<Note> = Form::new())
        });
    };
    let client = serve(|app| {
        app.mount("/a", module).replace(House);
        app.mount("/b", module);
    });
    assert_eq!(
        client.get("/a").await.text(),
        r#"<p>note-text Text <input type="text" id="note-text" name="text" required class="own house"></p>"#
    );
    assert_has(client.get("/b").await.text(), r#"<div class="field">"#);
}

#[test]
fn build_checks_a_form_s_target() {
    #[derive(Page)]
    #[page(source = r#"{{ view.form_tag(form, "post", "cretae").attr("class", "a") }}"#)]
    struct Misspelt {
        form: Form<Note>,
    }
    let report = report(|app| {
        app.deny_warnings().get("/", async || Misspelt { form: Form::new() }).name("create");
    });
    assert_has(&report, "cretae");
}
