use std::{panic::catch_unwind, sync::Arc};

use axum::{Router, routing::get};
use axum_mount::{Filter, prelude::*};

use crate::support::{assert_has, guard, jumble, report, serve};

struct Moderation;

type Intricate = Vec<(u8, fn() -> u8)>;

impl Extension for Moderation {
    fn register(self, app: &mut App) {
        app.set(Moderation).get("/login", "").name("login");
    }
}

#[test]
fn the_report_says_what_who_where_and_the_fix_for_every_mistake_at_once() {
    const LINE: u32 = line!();
    fn blog(app: &mut App) {
        app.get("/posts/{id}", "");
    }
    fn legacy(app: &mut App) {
        app.get("/blog/posts/{id}", "");
    }
    fn comments(app: &mut App) {
        app.needs_setting::<Moderation>();
    }
    let report = report(|app| {
        app.mount("/blog", blog);
        app.register(legacy).mount("/comments", comments);
    });
    let at = |offset| format!("{}:{}", file!(), LINE + offset);
    let expected = format!(
        "2 problems in the application:

1. comments, mounted at /comments, needs the setting `Moderation`     {}
   help: give `Moderation` to `.set(..)` on that scope or on one above it

2. GET /blog/posts/{{id}} is declared twice
     by blog, mounted at /blog     {}
     by legacy, at the root        {}
   help: remove one, or mount legacy under a prefix",
        at(8),
        at(2),
        at(5)
    );
    assert_eq!(report, expected);
}

#[test]
fn each_kind_of_mistake_is_named() {
    fn named(app: &mut App) {
        app.get("/", "").name("index");
    }
    type Case = (fn(&mut App), &'static str);
    let cases: &[Case] = &[
        (|app| _ = app.get("/posts/:id", ""), "help: write `{id}`"),
        (|app| _ = app.get("/files/*path", ""), "help: write `{*path}`"),
        (|app| _ = app.get("/{a}...{b}", ""), "a capture must end its segment"),
        (|app| _ = app.get("/{*a}/b", ""), "a wildcard must come last"),
        (|app| _ = app.get("/a?b", ""), "it holds a query or a fragment"),
        (|app| _ = app.get("/a/../b", ""), "browsers never send"),
        (|app| _ = app.on([], "/a", ""), "the route /a has no methods"),
        (|app| _ = app.mount("/{*a}", named), "a prefix cannot hold a wildcard"),
        (
            |app| _ = app.group("/{id}", |app| _ = app.get("/x/{id}", "")),
            "/{id}/x/{id} uses the capture name `id` twice",
        ),
        (
            |app| _ = app.get(&String::from_iter((0..26).map(|n| format!("/{{c{n}}}"))), ""),
            "more than 25 captures",
        ),
        (
            |app| _ = app.register(named).get("/b", "").name("index"),
            "the name `index` is given to both / and /b",
        ),
        (
            |app| _ = app.before(guard).group("/a", |a| _ = a.skip("gaurd")),
            "names no inherited filter or layer",
        ),
        (
            |app| _ = app.register(named).before(Filter::new(guard).only(["show"])),
            "help: the scope has index",
        ),
        (|app| _ = app.needs_helper::<str>(), "needs the helper `str`"),
        (|app| _ = app.needs_extension::<Moderation>(), "needs the extension `Moderation`"),
        (|app| _ = app.needs_link("index").mount("/a", named), "the candidates are a.index"),
        (|app| _ = app.group("/a", |a| _ = a.base_path("/b")), "declare them on the root scope"),
        (|app| _ = app.base_path("/{a}"), "is not a base path"),
        (|app| _ = app.origin("example.org"), "is not an origin"),
        (|app| _ = app.host("example.org:80"), "is not a host name"),
        (|app| _ = app.flash("short"), "the flash secret has 5 bytes"),
        (|app| _ = app.optional_prefix("b", ["x/y"], |_| {}), "`x/y` is not one path segment"),
    ];
    for (declare, expected) in cases {
        let report = report(declare);
        assert_has(&report, "1 problem in");
        assert_has(&report, expected);
        assert_has(&report, file!());
    }
}

#[test]
fn pairs_that_clash_are_named_together() {
    let report = report(|app| {
        app.get("/users/{id}", "");
        app.post("/users/{name}", "");
        app.get("/files/{id}/raw", "");
        app.get("/files/{*path}", "");
        app.mount("/x", get(""));
        app.mount("x/", Router::new());
        app.mount("/a", Router::new()).name("same");
        app.mount("/b", Router::new()).name("same");
    });
    assert_has(&report, "4 problems");
    assert_has(&report, "/users/{id} and /users/{name} differ only in a capture's name");
    assert_has(&report, "/files/{*path} conflicts with /files/{id}/raw");
    assert_has(&report, "/x is mounted twice");
    assert_has(&report, "two mounts are named `same`");
}

#[test]
fn what_a_function_extracts_is_needed_without_being_declared() {
    let report = report(|app| {
        app.get("/a", async |_: Path<u8>, _: Setting<Intricate>| "");
        app.before(async |_: Helper<dyn Send + Sync>| {});
        app.not_found(async |_: Current<Moderation>, _: axum_mount::Flash| "");
        app.get("/optional", async |_: Option<Setting<u16>>| "");
        app.get("/own", async |_: Setting<u32>, _: Helper<str>| "")
            .set(1u32)
            .helper::<str>(Arc::from(""));
    });
    assert_has(&report, "4 problems");
    assert_has(&report, "needs the setting `Vec<(u8, fn() -> u8)>`");
    assert_has(&report, "needs the helper `dyn Send + Sync`");
    assert_has(&report, "needs the request helper `Moderation`");
    assert_has(&report, "needs a key for `Flash`");
}

#[test]
fn needs_are_met_from_above_and_in_any_order() {
    let mut app = App::new();
    app.group("/a", |a| {
        _ = a.needs_extension::<Moderation>().needs_setting::<Moderation>().needs_link("login")
    });
    app.register(Moderation);
    assert!(app.build().is_ok());
}

#[test]
fn registration_cycles_are_errors_and_bounded_recursion_is_not() {
    fn hen(app: &mut App) {
        app.register(egg);
    }
    fn egg(app: &mut App) {
        app.mount("/nest", hen);
    }
    assert_has(&report(|app| _ = app.register(hen)), "without end: hen -> egg -> hen");

    struct Tree(Option<u8>);
    impl Extension for Tree {
        fn register(self, app: &mut App) {
            for side in ["/l", "/r"].into_iter().filter(|_| self.0 != Some(0)) {
                app.mount(side, Tree(self.0.map(|height| height - 1)));
            }
        }
    }
    assert_has(&report(|app| _ = app.register(Tree(None))), "without end: Tree -> Tree");
    serve(|app| _ = app.register(Tree(Some(3))));
}

/// Axum refuses by panicking.
fn axum_accepts(paths: &[String]) -> bool {
    catch_unwind(|| {
        paths.iter().fold(Router::<()>::new(), |router, path| router.route(path, get("")))
    })
    .is_ok()
}

fn we_accept(paths: &[String]) -> bool {
    let mut app: App = App::new();
    paths.iter().for_each(|path| _ = app.get(path, ""));
    app.build().is_ok()
}

#[test]
fn we_agree_with_axum_on_which_paths_conflict() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut refused = 0;
    for _ in 0..600 {
        let paths = Vec::from_iter((0..3).map(|_| {
            let segments = (0..rng.usize(..3)).map(|at| match rng.u8(..6) {
                0 | 1 => format!("/{{a{at}}}"),
                2 => format!("/{{b{at}}}"),
                3 => format!("/x{{a{at}}}"),
                _ => "/x".to_owned(),
            });
            String::from_iter(segments)
                + rng.choice(["/x", "/xy", "/", "/{y}", "/{z}", "/{*y}", "/x{*z}"]).unwrap()
        }));
        let accepted = axum_accepts(&paths);
        assert_eq!(we_accept(&paths), accepted, "{paths:?}");
        refused += usize::from(!accepted);
    }
    assert!((60..540).contains(&refused), "{refused}");
}

#[test]
fn no_pattern_makes_the_build_panic() {
    let pieces = [
        "/", "/", "/", "a", "{", "}", "{a}", "{b}", "{*c}", "*", ":", ".", "%", "%2e", "é", " ",
        "\\", "?",
    ];
    let mut rng = fastrand::Rng::with_seed(3);
    let built = (0..3000).filter(|_| {
        let mut app: App = App::new();
        let [prefix, path, plain] = [3, 5, 3].map(|most| jumble(&mut rng, &pieces, most));
        app.group(&prefix, |group| _ = group.get(&path, "")).mount(&plain, Router::new());
        app.build().is_ok()
    });
    assert!((100..2900).contains(&built.count()));
}
