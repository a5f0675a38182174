//! Checks that extensions bring, and the problems that they report.

use std::sync::atomic::{AtomicUsize, Ordering};

use axum::{Router, routing::get};
use axum_mount::{
    Contribute, Environment, Inspector, Problem, RouteTable, Severity, UrlErrorKind, openapi::Docs,
    prelude::*,
};
use utoipa_axum::router::OpenApiRouter;

use crate::support::*;

fn app_with(problem: fn(&'static str) -> Problem) -> App {
    let mut app = App::new();
    app.check(move |_| vec![problem("it is odd").with_help("make it even")]);
    app
}

#[test]
fn severity_decides_whether_the_build_fails() {
    let error = app_with(Problem::error).build().unwrap_err();
    let [problem] = error.problems() else { panic!("{error}") };
    assert_eq!(problem.severity(), Severity::Error);
    assert_eq!((problem.message(), problem.help()), ("it is odd", Some("make it even")));
    assert_eq!(problem.places()[0].file(), file!());

    let builds = |problem, deny: fn(&mut App) -> &mut App| {
        let mut app = app_with(problem);
        deny(&mut app);
        app.build().is_ok()
    };
    assert_eq!(app_with(Problem::warning).resolve().unwrap().warnings().len(), 1);
    assert!(!builds(Problem::warning, App::deny_warnings));
    assert!(builds(Problem::advice, App::deny_warnings));
    assert!(!builds(Problem::advice, App::deny_advice));
}

#[test]
fn a_plain_function_runs_once_however_often_it_is_declared() {
    static RUNS: AtomicUsize = AtomicUsize::new(0);
    fn count(_: &RouteTable) -> Vec<Problem> {
        RUNS.fetch_add(1, Ordering::Relaxed);
        Vec::new()
    }
    let module = |app: &mut App| _ = app.get("/", async || "").check(count);
    _ = built(|app| {
        app.mount("/a", module);
        app.mount("/b", module).check(count);
    });
    assert_eq!(RUNS.load(Ordering::Relaxed), 1);
}

#[test]
fn every_place_is_a_line_of_the_users() {
    let mut app: App = App::new();
    app.set(Environment::Development).register(Docs::new());
    app.mount("/routes", Inspector);
    app.mount("/plain", Router::new().route("/", get("")));
    app.mount("/documented", OpenApiRouter::new().route("/", get("")));
    app.resources("posts", |posts| _ = posts.index(async || ""));
    app.assets("/assets", axum_mount::Assets::folder("api/add_ons"));
    let table = app.resolve().unwrap().routes();
    for route in &table {
        assert_eq!(route.place().file(), file!(), "{}", route.path);
        assert!(route.location.starts_with(file!()), "{}", route.location);
    }
    for scope in table.root_scope().descendants() {
        assert_eq!(scope.place().file(), file!(), "{}", scope.prefix());
    }

    #[utoipa::path(get, path = "/", params(("id" = u32, Path)))]
    async fn lacks_its_capture() {}
    let router = OpenApiRouter::new().routes(utoipa_axum::routes!(lacks_its_capture));
    assert_has(&report(|app| _ = app.mount("/api", router)), file!());
}

#[test]
fn a_bad_value_can_be_told_from_an_unknown_route() {
    let mut app: App = App::new();
    app.get("/posts/{slug}", async || "").name("post");
    let urls = app.resolve().unwrap().urls();
    let kind = |link| urls.url::<_>(link).unwrap_err().kind();
    assert_eq!(kind("post".param("slug", "..")), UrlErrorKind::InvalidValue);
    assert_eq!(kind("psot".param("slug", "a")), UrlErrorKind::UnknownTarget);
    assert_eq!(urls.url("post").unwrap_err().kind(), UrlErrorKind::MissingCapture);
}

#[test]
fn different_problems_in_the_forms_of_a_route_are_all_reported() {
    let mut app: App = App::new();
    app.optional_prefix("lang", ["de", "en"], |app| _ = app.get("/about", ""));
    app.check(|table| {
        let forms = table.iter().zip(["one", "two", "two"]);
        forms
            .map(|(it, what)| Problem::error(format!("{what}: {}", it.path)).at(it.place()))
            .collect()
    });
    assert_eq!(app.build().unwrap_err().problems().len(), 2);
}

#[test]
fn any_mount_that_denies_warnings_denies_those_of_its_check() {
    let module = |app: &mut App| _ = app.check(|_| vec![Problem::warning("it is odd")]);
    let report = report(|app| {
        app.mount("/a", module);
        app.mount("/b", module).deny_warnings();
    });
    assert_has(&report, "it is odd");
}
