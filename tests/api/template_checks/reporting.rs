use std::{
    io::{Read, Seek},
    sync::Arc,
};

use axum_mount::prelude::*;

use super::warnings;
use crate::support::{Log, assert_has, report};

const LINE: u32 = line!() + 2;
#[derive(Page)]
#[page(source = r#"{{ view.url("abuot")? }}"#)]
struct Index;

fn blog(app: &mut App) {
    app.get("/", async || Index);
    app.get("/about", async || "").name("about");
}

#[test]
fn denied_warnings_join_the_usual_report() {
    let report = report(|app| {
        app.deny_warnings().mount("/blog", blog);
        app.needs_link("login");
    });
    assert_has(&report, "2 problems in the application:");
    assert_has(
        &report,
        &format!(
            ". no route is named `abuot`
     by the page `Index`, mounted at /blog     {}:{LINE}
   help: write `about`, or give a route that name with `.name(\"abuot\")`",
            file!()
        ),
    );
}

#[test]
fn denying_covers_a_scope_and_all_below_it() {
    assert_has(&report(|app| _ = app.mount("/blog", blog).deny_warnings()), "abuot");
    let both = report(|app| {
        app.mount("/blog", blog);
        app.mount("/news", blog).deny_warnings();
    });
    assert_has(&both, "mounted at /news");
    let beside = warnings(|app| {
        app.mount("/blog", blog);
        app.mount("/api", |api: &mut App| _ = api.deny_warnings());
    });
    assert_eq!(beside.len(), 1);
}

#[test]
fn a_warning_is_logged_in_production_too() {
    // `tracing` forgets a subscriber if another thread is the first to log from some line.
    warnings(|app| _ = app.mount("/blog", blog));
    let file = Arc::new(tempfile::tempfile().unwrap());
    let subscriber = tracing_subscriber::fmt().with_writer(file.clone()).finish();
    tracing::subscriber::with_default(subscriber, || {
        warnings(|app| _ = app.set(axum_mount::Environment::Production).mount("/blog", blog))
    });
    let mut logged = String::new();
    (&*file).rewind().and_then(|()| (&*file).read_to_string(&mut logged)).unwrap();
    assert_has(&logged, "WARN");
    assert_has(&logged, "no route is named `abuot`");
}

#[test]
fn a_hook_finds_the_warnings_on_the_route_table() {
    let log = Log::default();
    let seen = log.clone();
    let found = warnings(|app| {
        app.mount("/blog", blog);
        app.on_complete(move |table, _| {
            table.warnings().iter().for_each(|it| seen.push(it.to_string()))
        });
    });
    assert_eq!([log.take()], &found[..]);
}
