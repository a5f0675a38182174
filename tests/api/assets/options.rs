use axum::{
    Router,
    extract::Request,
    http::StatusCode,
    middleware::{Next, from_fn},
};
use axum_mount::{Assets, Environment, prelude::*, testing::Client};

use super::{CSS, INDEX, both_kinds, navigate};
use crate::support::{Log, answer, assert_gets, assert_has, built, guard, page, report, serve};

#[tokio::test]
async fn a_login_page_gets_its_public_stylesheet_and_the_table_shows_it() {
    for (prefix, assets) in ["", "/a"].into_iter().flat_map(|it| both_kinds().map(|a| (it, a))) {
        let (mut app, log) = (App::new(), Log::default());
        app.before(guard).layer(from_fn(log.around("layer"))).after(log.after("after"));
        app.assets(prefix, assets.public()).get("/private", async || "private");
        app.get("/login", async || page!(r#"{{ view.asset("app.css")? }}"#)).skip("guard");
        let app = app.resolve().unwrap();
        let table = app.routes();
        let row = table.iter().find(|row| row.path == format!("{prefix}/*")).unwrap();
        assert_eq!((row.has_filter("guard"), &*row.skipped), (false, &["guard".to_owned()][..]));

        let site = Client::new(app.into_router());
        let link = site.get("/login").await;
        log.take();
        assert_eq!(answer(site.get(link.text())).await, CSS);
        assert_eq!(log.take(), "layer in, after, layer out");
        assert_eq!(answer(site.get("/private")).await, "401");
    }
}

#[tokio::test]
async fn a_guard_that_is_a_layer_is_skipped_by_name() {
    let refuse = || from_fn(async |_: Request, _: Next| StatusCode::UNAUTHORIZED);
    for assets in both_kinds() {
        let site = serve(|app| {
            app.named_layer("login", refuse()).assets("/closed", assets.clone().public());
            app.assets("/open", assets.clone().skip("login"));
        });
        assert_gets(&site, &[("/closed/app.css", "401"), ("/open/app.css", CSS)]).await;
        let report = report(|app| _ = app.assets("/", assets.skip("login")));
        assert_has(&report, "names no inherited filter or layer");
    }
}

#[tokio::test]
async fn a_single_page_app_takes_navigations_and_nothing_else() {
    for assets in both_kinds().map(Assets::single_page_app) {
        let own = assets.clone();
        let module = move |app: &mut App| {
            app.assets("/", own.clone()).get("/status", async || "up");
            app.group("/api", |api| _ = api.get("/users", async || "users"));
        };
        let prefixed = |app: &mut App| {
            app.assets("/ui", assets.clone()).get("/ui/status", async || "up");
            app.group("/ui/api", |_| {});
        };
        for (prefix, router) in [
            ("", built(&module)),
            ("", built(|app| module(app.not_found(async || "")))),
            ("/ui", built(|app| _ = app.mount("/ui", module.clone()))),
            ("/ui", built(prefixed)),
            ("/ui", Router::new().nest("/ui", built(&module))),
        ] {
            let site = Client::new(router);
            for (path, expected) in [
                ("/settings/profile", INDEX),
                ("/users/ann@example.com", INDEX),
                ("/css/", INDEX),
                ("/app.css", CSS),
                ("/status", "200 up"),
                ("/absent.js", "404"),
                ("/logo.PNG", "404"),
                ("/.hidden", "404"),
                ("/api/absent", "404"),
            ] {
                let path = format!("{prefix}{path}");
                let got = answer(navigate(&site, &path)).await;
                // In development a browser's 404 has a page that explains it.
                assert!(got.starts_with(expected), "{path}: {got}");
            }
            let path = format!("{prefix}/settings");
            let page = navigate(&site, &path).await;
            assert_eq!(page.header("vary"), Some("accept"));
            assert_eq!(page.header("cache-control"), Some("no-cache"));
            for accept in ["*/*", "image/*,*/*;q=0.8", "application/json, text/html;q=0.1"] {
                assert_eq!(
                    site.get(&path).header("accept", accept).await.status(),
                    404,
                    "{accept}"
                );
            }
            assert_eq!(site.post(&path).header("accept", "text/html").await.status(), 404);
        }
    }
    let assets = embed_assets!("fixtures/other_assets").single_page_app();
    assert_has(&report(|app| _ = app.assets("/", assets)), "have no index.html");
}

#[tokio::test]
async fn files_with_a_hash_in_their_names_are_immutable_and_linked_plainly() {
    for assets in both_kinds() {
        let site = serve(|app| {
            app.assets("/", assets.immutable(|file| file.starts_with("assets/")));
            app.get("/link", async || page!(r#"{{ view.asset("assets/index-B4x9kQ2a.js")? }}"#));
        });
        let link = site.get("/link").await;
        assert_eq!(link.text(), "/assets/index-B4x9kQ2a.js");
        for (path, caching) in [
            (link.text(), Some("max-age=31536000, immutable")),
            ("/index.html", Some("no-cache")),
            ("/assets/index-absent.js", None),
        ] {
            assert_eq!(site.get(path).await.header("cache-control"), caching, "{path}");
        }
    }
}

#[cfg(unix)]
#[tokio::test]
async fn links_out_of_the_folder_are_skipped_with_a_warning_unless_they_are_asked_for() {
    let folder = || Assets::folder("fixtures/linked");
    for (assets, is_followed) in [
        (embed_assets!("fixtures/linked"), false),
        (folder(), false),
        (embed_assets!("fixtures/linked", insecure_follow_links), true),
        (folder().insecure_follow_links(), true),
    ] {
        let mut app: App = App::new();
        app.assets("/a", assets);
        let app = app.resolve().unwrap();
        assert_eq!(app.warnings().len(), usize::from(!is_followed));
        for warning in app.warnings() {
            assert_has(&warning.to_string(), "are not served: `file.txt`, `folder`");
            assert_has(&warning.to_string(), file!());
        }
        let outside = if is_followed { "200 outside" } else { "404" };
        let expected = [
            ("/a/alias.txt", "200 inside"),
            ("/a/broken", "404"),
            ("/a/file.txt", outside),
            ("/a/folder/file.txt", outside),
        ];
        assert_gets(&Client::new(app.into_router()), &expected).await;
    }
    let too_late = embed_assets!("fixtures/linked").insecure_follow_links();
    assert_has(&report(|app| _ = app.assets("/a", too_late)), "write `embed_assets!");
}

#[tokio::test]
async fn only_utf_8_is_labelled_so_and_an_edit_changes_the_link_in_development() {
    let folder = tempfile::tempdir().unwrap();
    let write = |content: &[u8]| std::fs::write(folder.path().join("a.html"), content).unwrap();
    write(b"caf\xe9");
    let site = |environment| {
        serve(|app| {
            app.set(environment).assets("/files", Assets::folder(folder.path()));
            app.get("/", async || page!(r#"{{ view.asset("a.html")? }}"#));
        })
    };
    let sites = [site(Environment::Development), site(Environment::Production)];
    let link = async |site: &Client| site.get("/").await.text().to_owned();
    let before = link(&sites[0]).await;
    assert_eq!(sites[0].get(&before).await.header("content-type"), Some("text/html"));

    write("café".as_bytes());
    let after = link(&sites[0]).await;
    assert_eq!((after == before, link(&sites[1]).await == before), (false, true));
    assert_eq!(sites[0].get(&after).await.header("content-type"), Some("text/html; charset=utf-8"));
}
