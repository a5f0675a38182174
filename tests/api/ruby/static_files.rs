use std::{
    fs::{self, File},
    io::Write,
    time::{Duration, UNIX_EPOCH},
};

use axum::http::Method;
use axum_mount::{Assets, prelude::*, testing::Client};
use tempfile::TempDir;

use super::assert_runs;
use crate::support::{Log, answer, assert_gets, serve};

const MODIFIED: &str = "Thu, 02 Jan 2020 03:04:05 GMT";
const CSS: &str = "200 body{color:red}";

/// A module at `/blog` with a public folder at its root. The files are made here, as a checkout
/// does not keep their times.
fn blog(log: &Log) -> (Client, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let public = folder.path().join("public");
    fs::create_dir_all(public.join("sub")).unwrap();
    for (name, text) in [
        ("app.css", "body{color:red}"),
        ("sub/index.html", "index"),
        (".hidden", "hidden"),
        ("café x.txt", "accent"),
        ("clash.txt", "file"),
        ("../outside.txt", "outside"),
    ] {
        let mut file = File::create(public.join(name)).unwrap();
        file.write_all(text.as_bytes()).unwrap();
        file.set_modified(UNIX_EPOCH + Duration::from_secs(1_577_934_245)).unwrap();
    }
    let log = log.clone();
    let module = move |app: &mut App| {
        app.assets("/", Assets::folder(public))
            .before(log.step("before"))
            .after(log.after("after"));
        app.get("/clash.txt", async || "route");
    };
    (serve(|app| _ = app.mount("/blog", module)), folder)
}

#[tokio::test]
async fn static_01_files_are_served_under_the_mount_behind_its_filters_and_routes() {
    let log = Log::default();
    let (client, _folder) = blog(&log);
    for (method, body) in [(Method::GET, "body{color:red}"), (Method::HEAD, "")] {
        let reply = client.request(method, "/blog/app.css").await;
        assert_eq!((reply.status().as_u16(), reply.text()), (200, body));
        assert_eq!(reply.header("content-type"), Some("text/css; charset=utf-8"));
        assert_eq!(reply.header("content-length"), Some("15"));
        assert_eq!(reply.header("last-modified"), Some(MODIFIED));
        // Ruby serves files ahead of every filter.
        assert_eq!(log.take(), "before, after");
    }
    // Ruby answers 404.
    assert_eq!(answer(client.post("/blog/app.css")).await, "405");
    assert_eq!(log.take(), "before, after");
    // Ruby prefers the file to the route.
    let clash = ("/blog/clash.txt", "200 route", "before, after");
    assert_runs(&client, &log, &[("/app.css", "404", ""), clash]).await;
}

#[tokio::test]
async fn static_02_conditional_and_range_requests_are_honoured() {
    let (client, _folder) = blog(&Log::default());
    let get = |name, value: &str| client.get("/blog/app.css").header(name, value);
    // Ruby sends no ETag.
    let etag = client.get("/blog/app.css").await.header("etag").unwrap().to_owned();
    for (name, value, expected) in [
        ("if-modified-since", MODIFIED, "304"),
        // Ruby wants the exact date, and sends the file for a later one.
        ("if-modified-since", "Fri, 03 Jan 2020 00:00:00 GMT", "304"),
        ("if-modified-since", "Wed, 01 Jan 2020 00:00:00 GMT", CSS),
        ("if-none-match", r#""x""#, CSS),
        ("if-none-match", &etag, "304"),
    ] {
        assert_eq!(answer(get(name, value)).await, expected, "{name}: {value}");
    }
    let part = get("range", "bytes=0-3").await;
    assert_eq!((part.status().as_u16(), part.text()), (206, "body"));
    assert_eq!(part.header("content-range"), Some("bytes 0-3/15"));
    let beyond = get("range", "bytes=99-").await;
    assert_eq!(
        (beyond.status().as_u16(), beyond.header("content-range")),
        (416, Some("bytes */15"))
    );
}

#[tokio::test]
async fn static_04_a_directory_serves_its_index_and_hidden_files_stay_hidden() {
    let (client, _folder) = blog(&Log::default());
    // Ruby answers 404 for a directory, with or without the slash.
    let reply = client.get("/blog/sub").await;
    assert_eq!((reply.status().as_u16(), reply.header("location")), (307, Some("/blog/sub/")));
    let expected = [
        ("/blog/sub/", "200 index"),
        ("/blog/sub/index.html", "200 index"),
        ("/blog/caf%C3%A9%20x.txt", "200 accent"),
        ("/blog/../outside.txt", "404"),
        // Ruby serves these two.
        ("/blog/.hidden", "404"),
        ("/blog/app.css/", "404"),
    ];
    assert_gets(&client, &expected).await;
}
