//! Notes, and the view from which add-ons read them.

use axum::{Router, http::Method};
use axum_mount::{Contribute, RouteKind, RouteTable, Versioning, prelude::*};

use crate::support::*;

struct Word(&'static str);

fn table(declare: impl FnOnce(&mut App)) -> RouteTable {
    let mut app = App::new();
    declare(&mut app);
    app.resolve().unwrap().routes()
}

fn words(table: &RouteTable) -> String {
    let notes = table.notes::<Word>();
    Vec::from_iter(notes.map(|it| format!("{} {}", it.value.0, it.scope.mount().prefix())))
        .join(", ")
}

fn blog(app: &mut App) {
    app.note(Word("module"));
    app.get("/", async || "").name("index").note(Word("route"));
}

#[test]
fn notes_come_in_the_order_of_declaration_with_their_mounts() {
    let table = table(|app| {
        app.note(Word("first"));
        app.mount("/z", blog);
        app.note(Word("between"));
        app.mount("/a", blog);
    });
    assert_eq!(words(&table), "first /, module /z, route /z, between /, module /a, route /a");
    let in_force = table.find("a.index").unwrap().scope().notes::<Word>().map(|it| it.value.0);
    assert_eq!(Vec::from_iter(in_force), ["route", "module", "between", "first"]);
}

#[test]
fn an_optional_prefix_gives_a_note_once_and_versions_give_it_each() {
    let table = table(|app| {
        app.optional_prefix("lang", ["de", "en"], |app| _ = app.note(Word("once")));
        app.group("/api", |api| {
            api.versioning(Versioning::path().default_to("v2"));
            api.version(["v1", "v2"], |api| _ = api.note(Word("each")));
        });
    });
    let versions = table.notes::<Word>().map(|it| (it.value.0, it.scope.version()));
    let expected = [("once", None), ("each", Some("v1")), ("each", Some("v2"))];
    assert_eq!(Vec::from_iter(versions), expected);
}

#[test]
fn a_controller_that_is_in_force_above_does_not_give_its_note_again() {
    let base = BaseController::new().note(Word("base"));
    let table = table(|app| {
        app.controller(&base);
        app.group("/admin", |admin| _ = admin.controller(base.inherit()));
    });
    assert_eq!(words(&table), "base /");
}

#[test]
fn the_view_has_settings_steps_and_kinds() {
    let table = table(|app| {
        app.mount("/blog", blog).set(Word("setting")).before(guard);
        app.mount("/old", Router::new());
    });
    let route = table.find("blog.index").unwrap();
    assert_eq!(route.scope().value::<Setting<Word>>().unwrap().0.0, "setting");
    let steps = route.steps(&Method::GET).map(|step| (step.name(), step.scope().prefix()));
    assert_eq!(Vec::from_iter(steps), [("guard", "/blog".to_owned())]);
    let kinds = Vec::from_iter(table.iter().map(|route| route.kind()));
    assert_eq!(kinds, [RouteKind::Handler, RouteKind::Mounted]);
}

#[tokio::test]
async fn a_handler_links_into_the_mount_of_each_note() {
    let client = serve(|app| {
        app.optional_prefix("lang", ["de"], |app| {
            app.group("/orgs/{org}", |org| {
                org.mount("/blog", blog);
                org.get("/", async |table: RouteTable, urls: Urls| {
                    urls.within_scope(table.notes::<Word>().next().unwrap().scope).url("index")
                });
            });
        });
    });
    let expected = [("/orgs/a", "200 /orgs/a/blog"), ("/de/orgs/b", "200 /de/orgs/b/blog")];
    assert_gets(&client, &expected).await;
}
