//! What the user says is rendered, and the methods of forms.

use axum_mount::{Severity, prelude::*, unchecked_templates};

use crate::support::*;

#[derive(Page)]
#[page(source = r#"{{ view.link("logn") }}"#)]
struct Mail;

#[test]
fn a_declared_template_is_checked_and_any_other_is_listed() {
    let is_listed = |app: App| {
        let unchecked = unchecked_templates(&app.resolve().unwrap().routes());
        unchecked.iter().any(|name| name.ends_with("declared::Mail"))
    };
    assert!(is_listed(App::new()));
    let mut app = App::new();
    app.renders::<Mail>();
    assert!(!is_listed(app));

    let mistakes = |app: &mut App| _ = app.deny_warnings().renders::<Mail>().renders::<String>();
    assert_has(&report(mistakes), "no route is named `logn`");
    assert_has(&report(mistakes), "String` is said to be rendered, and has no template");
}

#[test]
fn a_declaration_replaces_a_wrong_guess_of_the_search() {
    #[derive(Page)]
    #[page(source = r#"{{ view.link("users") }}"#)]
    struct AdminHome;
    impl AdminHome {
        const TITLE: &str = "Admin";
    }
    _ = built(|app| {
        app.deny_warnings().get("/", async || AdminHome::TITLE);
        app.mount("/admin", |admin: &mut App| {
            admin.get("/", "").name("users").renders::<AdminHome>();
        });
    });
}

#[test]
fn a_form_whose_method_goes_nowhere_gets_advice() {
    #[derive(Page)]
    #[page(
        source = r#"{{ view.button_to("a", "post", "item") }} {{ view.button_to("b", "put", "/item") }}
        {{ view.button_to("c", "delete", "item") }} {{ view.button_to("d", "put", "/plain/x") }}"#
    )]
    struct Buttons;

    let advice = |overrides: bool| {
        let mut app: App = App::new();
        app.deny_warnings().get("/item", async || Buttons).name("item");
        app.post("/item", "");
        app.delete("/item", "");
        app.mount("/plain", axum::Router::new());
        if overrides {
            app.method_override();
        }
        let app = app.resolve().unwrap();
        assert!(app.warnings().iter().all(|it| it.severity() == Severity::Advice));
        Vec::from_iter(app.warnings().iter().map(|it| it.message().to_owned()))
    };
    let no_route = "a form is sent with PUT, and no route on its target's path takes that";
    assert_eq!(advice(true), [no_route]);
    let no_override = "a form asks for DELETE, and its target's scope does not override methods";
    assert_eq!(advice(false), [no_route, no_override]);
}
