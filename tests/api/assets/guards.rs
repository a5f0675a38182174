//! No spelling of a file's path leads past a guard.

use axum::{
    extract::Request,
    http::StatusCode,
    middleware::{Next, from_fn},
    routing::get,
};
use axum_mount::{Assets, Filter, prelude::*, testing::Client};
use tempfile::TempDir;
use tower_http::{compression::CompressionLayer, normalize_path::NormalizePathLayer};

use crate::support::{answer, assert_gets, built, guard, serve};

const SPELLINGS: [&str; 6] = [
    "/admin/report.pdf",
    "//admin/report.pdf",
    "/%61dmin/report.pdf",
    "/admin%2Freport.pdf",
    "/admin//report.pdf",
    "/%61dmin/",
];

const NONE: [&str; 0] = [];

async fn refuse(_: Request, _: Next) -> StatusCode {
    StatusCode::UNAUTHORIZED
}

fn folder_of(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

/// Those of `paths` that give a stranger the secret.
async fn leaks(client: &Client, paths: &[&'static str]) -> Vec<&'static str> {
    let mut found = Vec::new();
    for path in paths {
        if answer(client.get(path)).await == "200 secret" {
            found.push(*path);
        }
    }
    found
}

fn folder() -> TempDir {
    folder_of(&[
        ("admin/report.pdf", "secret"),
        ("admin/index.html", "secret"),
        ("logo@2x.png", "logo"),
        ("index.html", "index"),
    ])
}

#[tokio::test]
async fn a_file_in_a_guarded_area_is_not_served_however_the_files_are_declared() {
    type Declare = fn(&mut App, Assets);
    let ways: [(&str, Declare); 7] = [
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
        let host = ours.route_layer(from_fn(refuse));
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

#[tokio::test]
async fn a_guard_limited_to_a_named_route_covers_the_file_at_its_path() {
    let files = folder_of(&[("admin/report.pdf", "secret")]);
    let mut found = Vec::new();
    for route in ["/admin/report.pdf", "/admin/{name}"] {
        let client = serve(|app| {
            app.assets("/", Assets::folder(files.path()));
            app.before(Filter::new(guard).only(["download"]));
            app.get(route, "for members").name("download");
        });
        found.push((route, leaks(&client, &SPELLINGS).await));
    }
    assert!(found.iter().all(|(_, paths)| paths.is_empty()), "{found:?}");
}

#[tokio::test]
async fn a_guarded_route_covers_every_spelling_of_a_prefixed_file() {
    let files = folder_of(&[("report.pdf", "secret")]);
    let ways: [fn(&mut App); 3] = [
        |app| _ = app.get("/static/report.pdf", "").before(guard),
        |app| {
            _ = app.before(Filter::new(guard).only(["it"])).get("/static/report.pdf", "").name("it")
        },
        |app| _ = app.route("/static/report.pdf", get("").route_layer(from_fn(refuse))),
    ];
    let mut found = Vec::new();
    for way in ways {
        let client = serve(|app| {
            app.assets("/static", Assets::folder(files.path()));
            way(app);
        });
        assert_eq!(answer(client.get("/static/report.pdf")).await, "401");
        found.push(leaks(&client, &["/static//report.pdf", "/static/%72eport.pdf"]).await);
    }
    assert_eq!(found, [NONE; 3]);
}

#[tokio::test]
async fn an_outer_apps_guard_covers_an_inner_apps_prefixed_files() {
    let files = folder_of(&[("admin/report.pdf", "secret")]);
    let inner = built(|app| _ = app.assets("/static", Assets::folder(files.path())));
    let client = serve(|app| {
        app.mount("/site", inner);
        app.group("/site/static/admin", |admin| _ = admin.before(guard));
    });
    assert_eq!(answer(client.get("/site/static/admin/report.pdf")).await, "401");
    let paths = [
        "/site/static//admin/report.pdf",
        "/site/static/%61dmin/report.pdf",
        "/site/static/admin%2Freport.pdf",
    ];
    assert_eq!(leaks(&client, &paths).await, NONE);
}

#[tokio::test]
async fn a_hosts_route_layer_covers_a_root_file_that_a_group_has_too() {
    let (root, docs) = (folder_of(&[("docs/a.txt", "secret")]), folder_of(&[("a.txt", "secret")]));
    let ours = built(|app| {
        app.assets("/", Assets::folder(root.path()));
        app.group("/docs", |group| _ = group.assets("/", Assets::folder(docs.path())));
    });
    let client = Client::new(ours.route_layer(from_fn(refuse)));
    let paths = ["/docs/a.txt", "//docs/a.txt", "/%64ocs/a.txt", "/docs%2Fa.txt"];
    assert_eq!(leaks(&client, &paths).await, NONE);
}

#[tokio::test]
async fn the_compressed_copy_of_a_guarded_file_is_guarded() {
    let files = folder_of(&[("data.json", "secret"), ("data.json.gz", "secret")]);
    let client = serve(|app| {
        app.assets("/", Assets::folder(files.path()));
        app.get("/data.json", "for members").before(guard);
    });
    assert_eq!(leaks(&client, &["/data.json", "//data.json", "/data.json.gz"]).await, NONE);
}

#[tokio::test]
async fn a_guard_for_another_host_name_leaves_prefixed_files_alone() {
    let (www, staff) =
        (folder_of(&[("img/logo.svg", "logo")]), folder_of(&[("badge.svg", "badge")]));
    let client = serve(|app| {
        app.group("", |it| {
            it.host("www.test").assets("/static", Assets::folder(www.path()));
        });
        app.group("", |it| {
            it.host("staff.test").before(guard);
            it.assets("/static/img", Assets::folder(staff.path()));
        });
    });
    let call = client.get("/static/img/logo.svg").header("host", "www.test");
    assert_eq!(answer(call).await, "200 logo");
}

#[tokio::test]
async fn a_layer_on_a_route_for_index_html_leaves_the_single_page_app_alone() {
    let files = folder_of(&[("index.html", "index")]);
    let client = serve(|app| {
        app.assets("/", Assets::folder(files.path()).single_page_app());
        app.get("/index.html", async || axum::response::Redirect::permanent("/"))
            .layer(CompressionLayer::new());
    });
    let mut got = Vec::new();
    for path in ["/", "/settings"] {
        got.push(answer(client.get(path).header("accept", "text/html")).await);
    }
    assert_eq!(got, ["200 index"; 2]);
}

#[tokio::test]
async fn a_method_routers_guard_covers_the_file_at_its_exact_path() {
    let files = folder_of(&[("admin/report.pdf", "secret")]);
    let client = serve(|app| {
        app.assets("/", Assets::folder(files.path()));
        app.route("/admin/report.pdf", get("for members").route_layer(from_fn(refuse)));
    });
    assert_eq!(leaks(&client, &SPELLINGS).await, NONE);
}
