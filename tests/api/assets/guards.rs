//! No spelling of a file's path leads past a guard.

use axum::{
    extract::Request,
    http::StatusCode,
    middleware::{Next, from_fn},
};
use axum_mount::{Assets, prelude::*, testing::Client};
use tempfile::TempDir;
use tower_http::normalize_path::NormalizePathLayer;

use crate::support::{answer, assert_gets, built, guard, serve};

const SPELLINGS: [&str; 6] = [
    "/admin/report.pdf",
    "//admin/report.pdf",
    "/%61dmin/report.pdf",
    "/admin%2Freport.pdf",
    "/admin//report.pdf",
    "/%61dmin/",
];

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("admin")).unwrap();
    for (name, text) in [
        ("admin/report.pdf", "secret"),
        ("admin/index.html", "secret"),
        ("logo@2x.png", "logo"),
        ("index.html", "index"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

#[tokio::test]
async fn a_file_in_a_guarded_area_is_not_served_however_the_files_are_declared() {
    let ways: [(&str, fn(&mut App, Assets)); 7] = [
        ("", |app, files| _ = app.assets("/", files)),
        ("", |app, files| _ = app.assets("/", files.public().single_page_app())),
        ("", |app, files| _ = app.assets("/", files).not_found("none")),
        ("", |app, files| _ = app.assets("/", files).group("/{page}", |_| {})),
        ("", |app, files| _ = app.mount("/", |it: &mut App| _ = it.assets("/", files))),
        ("/static", |app, files| _ = app.assets("/static", files)),
        ("/acme", |app, files| _ = app.group("/{team}", |team| _ = team.assets("/", files))),
    ];
    for (nth, (prefix, declare)) in ways.into_iter().enumerate() {
        let [with, without] = [folder(), folder()];
        std::fs::remove_dir_all(without.path().join("admin")).unwrap();
        let [site, bare] = [&with, &without].map(|folder| {
            serve(|app| {
                declare(app, Assets::folder(folder.path()));
                app.group(&format!("{prefix}/admin"), |admin| _ = admin.before(guard));
            })
        });
        std::fs::write(with.path().join("admin/later.pdf"), "secret").unwrap();
        for path in SPELLINGS.into_iter().chain(["/%61dmin/later.pdf"]) {
            let path = format!("{prefix}{path}");
            // The answer does not even tell that the file exists.
            assert_eq!(
                answer(site.get(&path)).await,
                answer(bare.get(&path)).await,
                "{nth}: {path}"
            );
        }
        assert_gets(&site, &[(&format!("{prefix}/logo%402x.png"), "200 logo")]).await;
    }
}

#[cfg(unix)]
#[tokio::test]
async fn the_name_that_is_opened_decides() {
    let folder = folder();
    std::os::unix::fs::symlink("admin", folder.path().join("alias")).unwrap();
    let site = serve(|app| {
        app.assets("/", Assets::folder(folder.path()));
        app.get("/admin/report.pdf", "").before(guard);
        app.get("/admin/index.html", "").before(guard);
    });
    assert_gets(&site, &[("/alias/report.pdf", "404"), ("/admin/", "404")]).await;
}

#[tokio::test]
async fn a_guard_on_another_method_leaves_the_file_alone() {
    let folder = folder();
    let site = serve(|app| {
        app.assets("/", Assets::folder(folder.path())).post("/admin/{name}", "").before(guard);
    });
    assert_gets(&site, &[("/admin/report.pdf", "200 secret")]).await;
    assert_eq!(answer(site.post("/admin/report.pdf")).await, "401");
}

#[tokio::test]
async fn a_hosts_route_layer_covers_every_spelling_of_a_root_file() {
    let folder = folder();
    let ways: [fn(&mut App); 2] = [|_| {}, |app| _ = app.not_found("none")];
    for declare in ways {
        let ours = built(|app| declare(app.assets("/", Assets::folder(folder.path()))));
        let auth = from_fn(async |_: Request, _: Next| StatusCode::UNAUTHORIZED);
        let host = ours.route_layer(auth);
        let site = Client::new(host.clone());
        for path in SPELLINGS.into_iter().chain(["/logo%402x.png", "/%6Cogo@2x.png"]) {
            let reply = site.get(path).await;
            let path = reply.header("location").unwrap_or(path);
            assert_eq!(site.get(path).await.status(), 401, "{path}");
        }
        let site = Client::new(host.layer(NormalizePathLayer::trim_trailing_slash()));
        let reply = site.get("/logo@2x.png/?v=1").await;
        assert_eq!(reply.header("location"), Some("/logo@2x.png?v=1"));
    }
}
