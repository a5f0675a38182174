use std::fs;

use axum::http::Method;
use axum_mount::{Assets, prelude::*, testing::Client};

use crate::support::{answer, assert_has, guard, page, report, serve};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures/assets");

fn both_kinds() -> [Assets; 2] {
    [embed_assets!("fixtures/assets"), Assets::folder(FOLDER)]
}

fn site(assets: Assets) -> Client {
    serve(|app| {
        app.base_path("/sub").not_found(async || "no such page");
        app.mount("/{team}/blog", move |app: &mut App| {
            app.assets("/assets", assets);
            app.get("/", async || {
                page!(r#"{{ view.asset("app.css")? }} {{ view.asset("café x.txt")? }}"#)
            });
        });
    })
}

#[tokio::test]
async fn fingerprinted_links_are_cached_for_long_and_others_are_revalidated() {
    for client in both_kinds().map(site) {
        let links = client.get("/acme/blog").await;
        let (css, text) = links.text().split_once(' ').unwrap();
        assert_eq!(css, "/sub/acme/blog/assets/app.css?v=15c42ab7768d955e");
        assert_eq!(answer(client.get(text.strip_prefix("/sub").unwrap())).await, "200 accent");

        let reply = client.get(css.strip_prefix("/sub").unwrap()).await;
        assert_eq!(reply.text(), "body{color:red}");
        assert_eq!(reply.header("content-type"), Some("text/css; charset=utf-8"));
        assert_eq!(reply.header("cache-control"), Some("max-age=31536000, immutable"));
        for stale in ["", "?v=0000"] {
            let reply = client.get(&format!("/acme/blog/assets/app.css{stale}")).await;
            assert_eq!(reply.header("cache-control"), Some("no-cache"));
        }
    }
}

#[tokio::test]
async fn assets_answer_conditional_range_and_head_requests() {
    const CSS: &str = "/acme/blog/assets/app.css";
    for client in both_kinds().map(site) {
        let reply = client.get(CSS).await;
        assert_eq!(
            answer(client.get(CSS).header("if-none-match", reply.header("etag").unwrap())).await,
            "304"
        );
        assert_eq!(client.get(CSS).header("if-none-match", "\"other\"").await.status(), 200);
        assert_eq!(answer(client.get(CSS).header("range", "bytes=5-9")).await, "206 color");
        assert_eq!(client.get(CSS).header("range", "bytes=99-").await.status(), 416);
        assert_eq!(client.request(Method::HEAD, CSS).await.header("content-length"), Some("15"));
        assert_eq!(client.post(CSS).await.status(), 405);
    }
}

#[tokio::test]
async fn a_directory_redirects_within_the_prefix() {
    for client in both_kinds().map(site) {
        let reply = client.get("/acme/blog/assets/sub?a=1").await;
        assert_eq!(reply.header("location"), Some("/sub/acme/blog/assets/sub/?a=1"));
        assert_eq!(answer(client.get("/acme/blog/assets/sub/")).await, "200 index");
    }
}

#[tokio::test]
async fn dotfiles_and_paths_outside_the_root_are_not_found() {
    for client in both_kinds().map(site) {
        for path in [
            ".hidden",
            "%2ehidden",
            "sub/../.hidden",
            "../askama.toml",
            "..%2faskama.toml",
            "%00",
            "app.css/x",
            "nope",
        ] {
            assert_eq!(
                answer(client.get(&format!("/acme/blog/assets/{path}"))).await,
                "404 no such page",
                "{path}"
            );
        }
    }
}

#[cfg(unix)]
#[tokio::test]
async fn a_folder_does_not_follow_links_out_and_notices_a_changed_file() {
    let outer = tempfile::tempdir().unwrap();
    let root = outer.path().join("public");
    fs::create_dir(&root).unwrap();
    for (file, text) in [("../secret", "secret"), ("app.css", "old"), ("café x.txt", "")] {
        fs::write(root.join(file), text).unwrap();
    }
    std::os::unix::fs::symlink("../secret", root.join("out")).unwrap();
    std::os::unix::fs::symlink(".", root.join("circle")).unwrap();
    let client = site(Assets::folder(&root));
    assert_eq!(client.get("/acme/blog/assets/out").await.status(), 404);

    let links = client.get("/acme/blog").await;
    fs::write(root.join("app.css"), "longer").unwrap();
    let reply = client.get(&links.text()["/sub".len()..links.text().find(' ').unwrap()]).await;
    assert_eq!((reply.text(), reply.header("cache-control")), ("longer", Some("no-cache")));
}

#[test]
fn a_missing_folder_fails_the_build() {
    assert_has(
        &report(|app| _ = app.assets("/a", Assets::folder("absent"))),
        "cannot read the assets in absent",
    );
}

#[tokio::test]
async fn assets_are_behind_their_scopes_guard_and_the_nearest_are_linked() {
    let client = serve(|app| {
        app.assets("/host", embed_assets!("fixtures/assets"));
        app.group("/admin", |admin| {
            admin.before(guard).assets("/files", embed_assets!("fixtures/other_assets"));
            admin.get("/", async || {
                page!(r#"{{ view.asset("app.css")? }} {{ view.asset("sub/index.html")? }}"#)
            });
        });
    });
    assert_eq!(client.get("/admin/files/app.css").await.status(), 401);
    let links = client.get("/admin").header("x-key", "1").await;
    let paths = Vec::from_iter(links.text().split(' ').map(|url| url.split('?').next().unwrap()));
    assert_eq!(paths, ["/admin/files/app.css", "/host/sub/index.html"]);
}

#[axum_mount::views("styled")]
mod styled {
    use axum_mount::prelude::*;

    #[derive(Layout)]
    #[layout(path = "/layouts/styled.html")]
    pub(super) struct Frame;
    #[derive(Page)]
    pub(super) struct Home;
    #[derive(Page)]
    pub(super) struct Bare;
    #[derive(Partial)]
    struct Zebra;
    #[derive(Partial)]
    struct Apple;
    #[derive(Partial)]
    struct Plain;
    #[derive(Partial)]
    struct Footer;
}

#[tokio::test]
async fn stylesheets_named_after_templates_are_linked_once_in_a_stable_order() {
    for assets in both_kinds() {
        let client = serve(|app| {
            app.layout(async || styled::Frame).assets("/a", assets);
            app.get("/home", async || styled::Home);
            app.get("/bare", async || styled::Bare);
        });
        for (path, expected) in [
            (
                "/home",
                &[
                    "layouts/styled",
                    "styled/_apple",
                    "styled/_footer",
                    "styled/_zebra",
                    "styled/home",
                ][..],
            ),
            ("/bare", &["layouts/styled", "styled/_footer"]),
        ] {
            let reply = client.get(path).await;
            let (head, _) = reply.text().split_once("</head>").unwrap();
            let links = head.split(r#"<link rel="stylesheet" href="/a/"#).skip(1);
            assert_eq!(
                Vec::from_iter(links.map(|link| link.split_once(".css?v=").unwrap().0)),
                expected
            );
        }
    }
    let client =
        serve(|app| _ = app.layout(async || styled::Frame).get("/", async || styled::Bare));
    assert_eq!(client.get("/").await.text(), "<head></head>barefooter");
}
