use axum::{
    Router,
    response::{Html, IntoResponse},
    routing::get,
};
use axum_mount::{Renderer, prelude::*};

use super::{shop, subjects, warnings};
use crate::support::{assert_has, page};

struct Banner(&'static str);

#[derive(Page)]
#[page(source = r#"{{ view.url("help")? }}"#)]
struct Index;

async fn index() -> Index {
    Index
}

#[test]
fn a_page_is_checked_however_its_handler_is_declared() {
    assert_eq!(subjects(|app| _ = app.get("/", index)), "help");
    assert_eq!(subjects(|app| _ = app.get("/", async || Index)), "help");
    assert_eq!(subjects(|app| _ = app.get("/", || async { index().await })), "help");
    assert_eq!(subjects(|app| _ = app.route("/", get(index))), "help");
    assert_eq!(subjects(|app| _ = app.mount("/a", Router::new().route("/", get(index)))), "help");
    assert_eq!(subjects(|app| _ = app.not_found(index)), "help");
    assert_eq!(subjects(|app| _ = app.rescue_all(async || Index)), "help");
    assert_eq!(subjects(|app| _ = app.resources("posts", |posts| _ = posts.index(index))), "help");
    let handler = async || Index;
    assert_eq!(subjects(|app| _ = app.get("/", handler)), "help");
}

#[test]
fn an_application_that_does_not_serve_a_page_hears_nothing_of_it() {
    assert_eq!(subjects(|app| _ = app.get("/", async || Index)), "help");
    assert_eq!(subjects(|app| _ = app.get("/", async || "Index")), "");
}

#[test]
fn pages_in_a_module_of_their_own_are_checked_only_with_the_handlers_that_name_them() {
    assert_eq!(subjects(|app| _ = app.mount("/a", shop::catalog)), "in_cart in_catalog");
    assert_eq!(subjects(|app| _ = app.mount("/a", shop::admin)), "in_admin");
}

#[test]
fn a_variable_is_not_taken_for_the_handler_of_its_name() {
    async fn echo(index: String) -> String {
        index
    }
    let index = "text";
    assert_eq!(subjects(|app| _ = app.post("/", echo)), "");
    assert_eq!(subjects(|app| _ = app.get("/", async move || index)), "");
}

#[test]
fn a_local_page_hides_its_namesake() {
    #[derive(Page)]
    #[page(source = r#"{{ view.url("local")? }}"#)]
    struct Index;

    assert_eq!(subjects(|app| _ = app.get("/", async || Index)), "local");
}

#[test]
fn a_page_that_a_macro_declares_is_checked_where_it_is_named_or_made() {
    macro_rules! declare {
        ($name:ident = $source:literal) => {
            #[derive(Page)]
            #[page(source = $source)]
            struct $name;
        };
    }
    declare!(Terms = r#"{{ view.link("in_terms") }}"#);
    declare! { Privacy = r#"{{ view.link("in_privacy") }}"# }

    async fn privacy() -> Privacy {
        Privacy
    }
    async fn made() -> impl IntoResponse {
        page!(r#"{{ view.link("in_made") }}"#)
    }
    assert_eq!(subjects(|app| _ = app.get("/", async || Terms)), "in_terms");
    assert_eq!(subjects(|app| _ = app.get("/", privacy)), "in_privacy");
    assert_eq!(subjects(|app| _ = app.get("/", made)), "in_made");
}

#[test]
fn a_name_is_sought_from_the_scope_that_declared_the_handler() {
    let help = |app: &mut App| _ = app.get("/help", async || "").name("help");
    assert_eq!(
        subjects(|app| _ = app.register(help).mount("/a", |_: &mut App| {}).get("/", index)),
        ""
    );
    assert_eq!(subjects(|app| _ = app.not_found(index).mount("/a", help)), "help");
}

#[test]
fn of_two_mounts_one_is_reported_only_if_it_is_sure_to_fail() {
    #[derive(Page)]
    #[page(source = "{{ view.setting::<Banner>()?.0 }}")]
    struct Always;

    #[derive(Page)]
    #[page(source = "{% if self.0 %}{{ view.setting::<Banner>()?.0 }}{% endif %}")]
    struct Sometimes(bool);

    fn twice(module: fn(&mut App)) -> Vec<String> {
        warnings(|app| {
            app.mount("/with", module).set(Banner("")).view_setting::<Banner>();
            app.mount("/without", module);
        })
    }
    let found = twice(|app| _ = app.get("/", async || Always));
    assert_eq!(found.len(), 1);
    assert_has(&found[0], "mounted at /without");

    assert_eq!(twice(|app| _ = app.get("/", async || Sometimes(false))), [""; 0]);
    let chosen = twice(|app| {
        app.get("/", async |banner: Option<Setting<Banner>>| match banner {
            Some(_) => Always.into_response(),
            None => ().into_response(),
        });
    });
    assert_eq!(chosen, [""; 0]);
}

#[test]
fn a_mistake_is_reported_once_however_often_its_module_is_mounted() {
    let module = |app: &mut App| _ = app.get("/", index);
    assert_eq!(subjects(|app| _ = app.mount("/a", module).mount("/b", module)), "help");
}

#[derive(Page)]
#[page(source = r#"{{ view.url("mail.settings")? }} {{ view.url("mail.unsubscribe")? }}
    {{ view.url("mail.archive")? }} {{ view.url("mail.setings")? }} {{ view.url("elsewhere")? }}"#)]
struct Welcome;

async fn preview(urls: Urls) -> Result<Html<String>, Error> {
    Ok(Html(Renderer::new().urls(urls).page(&Welcome)?))
}

#[test]
fn a_page_for_a_renderer_is_checked_for_misspellings_by_the_application_that_it_fits() {
    let with = |names: &'static [&str]| {
        subjects(|app| {
            let mail = app.mount("/mail", |app: &mut App| _ = app.get("/", preview));
            names.iter().for_each(|name| _ = mail.get(&format!("/{name}"), async || "").name(name));
        })
    };
    assert_eq!(with(&["settings"]), "");
    assert_eq!(with(&["settings", "unsubscribe", "archive"]), "mail.setings");
}
