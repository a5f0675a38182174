use axum::{
    Router,
    extract::State,
    http::{Method, StatusCode},
    routing::get,
};
use axum_mount::{Assets, prelude::*, testing::Client};

use super::{CSS, INDEX, PUBLIC, both_kinds};
use crate::support::{answer, assert_gets, assert_has, built, guard, page, report, serve};

fn localised(app: &mut App) {
    app.get("/", async |Path(locale): Path<String>| format!("home {locale}"));
    app.post("/", async || "posted");
    app.get("/link", async || page!(r#"{{ view.asset("app.css")? }}"#));
}

/// Applications, and the hosts that take their routers.
type Setting = (fn(&mut App), fn(Router) -> Router);

const SETTINGS: &[Setting] = &[
    (|_| {}, |ours| ours),
    (|app| _ = app.before(guard).get("/about", async || "about"), |ours| ours),
    (|app| _ = app.not_found(async || "ours"), |ours| ours),
    (|_| {}, |ours| Router::new().fallback(async || "the host's").merge(ours)),
    (|_| {}, |ours| Router::new().route("/{page}", get(async || "the host's")).merge(ours)),
    (|_| {}, |ours| Router::new().route("/{*rest}", get(async || "the host's")).merge(ours)),
    (|app| _ = app.mount("/{locale}", localised), |ours| ours),
    (|app| _ = app.group("/blog", |blog| _ = blog.get("/", "blog")), |ours| ours),
    (|app| _ = app.mount("/", |it: &mut App| _ = it.not_found(async || "module's")), |ours| ours),
    (|app| _ = app.mount("/", Router::new().route("/{id}", get(async || "plain"))), |ours| ours),
];

#[tokio::test]
async fn files_change_nothing_for_a_request_that_is_not_for_one() {
    for assets in both_kinds() {
        for (nth, &(declare, host)) in SETTINGS.iter().enumerate() {
            let without = Client::new(host(built(declare)));
            let with = Client::new(host(built(|app| declare(app.assets("/", assets.clone())))));
            for path in ["/about", "/absent.css", "/css", "/css/", "/blog/x", "/.hidden", "/a/b/c"]
            {
                for method in [Method::GET, Method::HEAD, Method::POST, Method::OPTIONS] {
                    let seen = async |client: &Client| {
                        let reply = client.request(method.clone(), path).await;
                        (reply.status(), reply.headers().clone(), reply.text().to_owned())
                    };
                    assert_eq!(seen(&with).await, seen(&without).await, "{nth}: {method} {path}");
                }
            }
            for (path, expected) in [("/app.css", CSS), ("/blog/post.css", "200 post{}")] {
                assert_eq!(answer(with.get(path).header("x-key", "1")).await, expected, "{nth}");
            }
        }
    }
}

#[tokio::test]
async fn a_link_serves_its_file_beside_a_captured_prefix() {
    for assets in both_kinds() {
        let site = serve(|app| _ = app.assets("/", assets).mount("/{locale}", localised));
        let link = site.get("/en/link").await;
        assert_gets(&site, &[(link.text(), CSS), ("/en", "200 home en"), ("/", INDEX)]).await;
        assert_eq!(answer(site.post("/app.css")).await, "200 posted");
    }
}

#[tokio::test]
async fn a_route_beats_a_file_only_for_its_own_path_and_method() {
    for assets in both_kinds() {
        let site = serve(|app| {
            app.assets("/", assets).get("/app.css", async || "route");
            app.post("/", async || "posted");
            app.mount("/", Router::new().route("/util.js", get(async || "router")));
        });
        assert_gets(&site, &[("/app.css", "200 route"), ("/util.js", "200 router")]).await;
    }
    for assets in both_kinds() {
        let site = serve(|app| _ = app.assets("/", assets).post("/", async || "posted"));
        assert_eq!(
            [answer(site.get("/")).await, answer(site.post("/")).await],
            [INDEX, "200 posted"]
        );
    }
}

#[tokio::test]
async fn files_for_one_host_name_leave_the_others_their_routes() {
    for assets in both_kinds() {
        let site = serve(|app| {
            app.group("", |cdn| _ = cdn.host("cdn.test").assets("/", assets));
            app.get("/{page}", async |Path(page): Path<String>| page);
        });
        assert_eq!(answer(site.get("/app.css").header("host", "cdn.test")).await, CSS);
        assert_eq!(answer(site.get("/app.css").header("host", "www.test")).await, "200 app.css");
    }
}

#[tokio::test]
async fn two_modules_at_the_root_share_a_controllers_files_routes_and_not_found() {
    for (prefix, assets) in ["", "/static"].into_iter().flat_map(|it| both_kinds().map(|a| (it, a)))
    {
        let base = BaseController::new()
            .assets(prefix, assets)
            .not_found(async || "none")
            .register(|app: &mut App| _ = app.get("/up", async || "up").name("up"));
        let site = serve(|app| {
            let inherited = base.inherit();
            app.mount("/", move |admin: &mut App| {
                admin.controller(&inherited).before(guard).get("/admin", async || "admin");
            });
            app.mount("/", move |shop: &mut App| {
                _ = shop.controller(&base).get("/shop", async || "shop")
            });
        });
        let css = format!("{prefix}/app.css");
        let expected = [(&*css, CSS), ("/admin", "401"), ("/shop", "200 shop"), ("/x", "404 none")];
        assert_gets(&site, &expected).await;
        // The first module answers the route, behind its own guard.
        assert_eq!(answer(site.get("/up")).await, "401");
        assert_eq!(answer(site.get("/up").header("x-key", "1")).await, "200 up");
    }
}

#[tokio::test]
async fn of_two_files_at_one_path_the_nearest_wins_and_siblings_are_refused() {
    let other = || embed_assets!("fixtures/other_assets");
    let base = BaseController::new().assets("/", other());
    let site = serve(|app| _ = app.controller(&base).assets("/", Assets::folder(PUBLIC)));
    assert_gets(&site, &[("/app.css", CSS)]).await;

    let report = report(|app| {
        app.group("", |a| _ = a.assets("/", other()));
        app.group("", |b| _ = b.assets("/", Assets::folder(PUBLIC)));
    });
    assert_has(&report, "two different files are served at /app.css");
}

#[tokio::test]
async fn a_file_that_is_added_later_is_served_behind_filters_that_have_their_state() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = App::<&'static str>::new();
    app.assets("/", Assets::folder(folder.path()));
    app.before(async |State(key): State<&'static str>, headers: axum::http::HeaderMap| {
        headers.contains_key(key).then_some(()).ok_or(StatusCode::UNAUTHORIZED)
    });
    let site = Client::new(app.build().unwrap().with_state("x-key"));
    assert_eq!(answer(site.get("/new.txt")).await, "404");
    std::fs::write(folder.path().join("new.txt"), "new").unwrap();
    assert_eq!(answer(site.get("/new.txt")).await, "401");
    assert_eq!(answer(site.get("/new.txt").header("x-key", "1")).await, "200 new");
}

#[cfg(unix)]
#[tokio::test]
async fn names_that_look_like_patterns_are_only_names() {
    let folder = tempfile::tempdir().unwrap();
    for name in [":id", "*rest", "{id}"] {
        std::fs::write(folder.path().join(name), "file").unwrap();
    }
    let site = serve(|app| _ = app.assets("/", Assets::folder(folder.path())));
    let file = "200 file";
    assert_gets(&site, &[("/:id", file), ("/*rest", file), ("/%7Bid%7D", file), ("/7", "404")])
        .await;
}

#[tokio::test]
async fn a_file_is_no_way_past_the_guard_of_an_area() {
    let areas: [fn(&mut App); 3] = [
        |app| _ = app.group("/blog", |blog| _ = blog.before(guard)),
        |app| _ = app.get("/blog/{file}", "a download").before(guard),
        |app| _ = app.mount("/blog", Router::new().fallback(StatusCode::UNAUTHORIZED)),
    ];
    for assets in both_kinds() {
        for area in areas {
            let site = serve(|app| area(app.assets("/", assets.clone().public())));
            assert_gets(&site, &[("/blog/post.css", "401"), ("/app.css", CSS)]).await;
        }
    }
}

#[test]
fn many_root_files_get_advice_that_only_the_stricter_call_denies() {
    let folder = tempfile::tempdir().unwrap();
    let resolve = |prefix, deny: fn(&mut App) -> &mut App| {
        let mut app = App::new();
        deny(&mut app).assets(prefix, Assets::folder(folder.path()));
        app.resolve().map(|resolved| resolved.warnings().to_vec())
    };
    let write = |name: String| std::fs::write(folder.path().join(name), "").unwrap();
    (0..200).for_each(|number| write(format!("{number}@2x.png")));
    assert_eq!(resolve("/", App::deny_advice).unwrap(), []);

    write("index.html".into());
    assert_has(&resolve("/", App::deny_warnings).unwrap()[0].to_string(), "into_make_service()");
    assert_has(&resolve("/", App::deny_advice).unwrap_err().to_string(), "more than 200 files");
    assert_eq!(resolve("/static", App::deny_advice).unwrap(), []);
}

#[tokio::test]
async fn an_inner_apps_late_file_is_served_when_the_state_was_given_once() {
    for prefix in ["/site", "/"] {
        let files = tempfile::tempdir().unwrap();
        std::fs::write(files.path().join("app.css"), "css").unwrap();
        let mut inner = App::<u8>::new();
        inner.before(async |_: State<u8>| ()).assets("/", Assets::folder(files.path()));
        let mut outer = App::<u8>::new();
        outer.mount(prefix, inner.build().unwrap());
        let client = Client::new(outer.build().unwrap().with_state(7));
        std::fs::write(files.path().join("late.txt"), "late").unwrap();
        let mut got = Vec::new();
        for path in ["/late.txt", "/app.css", "/late.txt"] {
            got.push(answer(client.get(&format!("{}{path}", prefix.trim_end_matches('/')))).await);
        }
        assert_eq!(got, ["200 late", "200 css", "200 late"], "{prefix}");
    }
}
