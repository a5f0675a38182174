use axum::{Router, http::Method};
use axum_mount::{Assets, prelude::*, testing::Client};
use tower_http::services::ServeDir;

use super::{CSS, INDEX, PUBLIC, both_kinds};
use crate::support::{answer, built, serve};

/// Each kind at `/ui`: under a prefix of its own, and at the root of a mount.
fn sites() -> Vec<Client> {
    let own = both_kinds().map(|assets| serve(|app| _ = app.assets("/ui", assets)));
    let shared = both_kinds()
        .map(|assets| serve(|app| _ = app.group("/ui", |ui| _ = ui.assets("/", assets))));
    own.into_iter().chain(shared).collect()
}

/// A path, its headers, our answer, and that of `ServeDir` if it differs. `ETAG` is the file's own.
type Row =
    (&'static str, &'static [(&'static str, &'static str)], &'static str, Option<&'static str>);

const RANGE: (&str, &str) = ("range", "bytes=2-4");
const TABLE: &[Row] = &[
    ("/app.css", &[], CSS, None),
    ("/%61pp.css", &[], CSS, None),
    ("/app.css/", &[], "404", None),
    ("/%5Ba%20b%5D%23100%25.txt", &[], "200 odd", None),
    ("/[a%20b]%23100%25.txt", &[], "200 odd", None),
    ("", &[], "307", Some(INDEX)),
    ("/", &[], INDEX, None),
    ("/guide", &[], "307", None),
    ("/guide/", &[], "200 guide", None),
    ("/css", &[], "404", Some("307")),
    ("/../askama.toml", &[], "404", None),
    ("/%ff", &[], "404", None),
    ("/.well-known/security.txt", &[], "200 contact", None),
    ("/.well-known/../.hidden", &[], "404", None),
    ("/.well-known/.hidden", &[], "404", Some("200 hidden")),
    ("/.git-like/config", &[], "404", Some("200 hidden")),
    ("/app.css", &[("if-none-match", "ETAG")], "304", None),
    ("/app.css", &[("if-match", "\"other\"")], "412", None),
    ("/app.css", &[RANGE], "206 234", None),
    ("/app.css", &[("range", "bytes=-3")], "206 789", None),
    ("/app.css", &[("range", "bytes=99-")], "416", None),
    // RFC 9110, sections 13.1.5 and 14.
    ("/app.css", &[RANGE, ("if-range", "ETAG")], "206 234", None),
    ("/app.css", &[RANGE, ("if-range", "W/ETAG")], CSS, Some("206 234")),
    ("/app.css", &[RANGE, ("if-range", "\"other\"")], CSS, Some("206 234")),
    ("/app.css", &[RANGE, ("if-range", "Thu, 01 Jan 2015 00:00:00 GMT")], CSS, Some("206 234")),
    ("/app.css", &[("range", "bytes=99-"), ("if-range", "\"other\"")], CSS, Some("416")),
    ("/app.css", &[("range", "items=0-1")], CSS, Some("416")),
    ("/app.css", &[("range", "Bytes=2-4")], "206 234", Some("416")),
    ("/app.css", &[("range", "bytes=-99")], CSS, Some("416")),
    ("/app.css", &[("range", "bytes=0-1,4-5")], CSS, None),
    ("/util.js", &[], "200 source", None),
    ("/util.js", &[("accept-encoding", "gzip")], "200 as gz", None),
    ("/util.js", &[("accept-encoding", "br")], "200 as br", None),
    ("/util.js", &[("accept-encoding", "zstd")], "200 as zs", None),
    ("/util.js", &[("accept-encoding", "br;q=0.5, gzip")], "200 as gz", None),
    ("/util.js", &[("accept-encoding", "gzip;q=0, deflate")], "200 source", None),
    ("/util.js.gz", &[("accept-encoding", "gzip")], "200 as gz", None),
    ("/edited.js", &[("accept-encoding", "gzip")], "200 fresh", Some("200 stale")),
];

async fn ask(client: &Client, &(path, headers, ..): &Row) -> String {
    let path = format!("/ui{path}");
    let plain = client.get(&path).await;
    let etag = plain.header("etag").unwrap_or_default();
    let with = |call: axum_mount::testing::Call, &(name, value): &(&str, &str)| {
        call.header(name, value.replace("ETAG", etag))
    };
    answer(headers.iter().fold(client.get(&path), with)).await
}

#[tokio::test]
async fn both_kinds_answer_alike_and_differ_from_serve_dir_only_where_listed() {
    let serve_dir = ServeDir::new(PUBLIC).ignore_multi_range_requests(true);
    let serve_dir = serve_dir.precompressed_br().precompressed_gzip().precompressed_zstd();
    let (oracle, sites) = (Client::new(Router::new().nest_service("/ui", serve_dir)), sites());
    for row @ &(.., ours, theirs) in TABLE {
        assert_eq!(ask(&oracle, row).await, theirs.unwrap_or(ours), "ServeDir: {row:?}");
        for (nth, site) in sites.iter().enumerate() {
            assert_eq!(ask(site, row).await, ours, "site {nth}: {row:?}");
        }
    }
}

#[tokio::test]
async fn each_compressed_copy_has_its_own_etag_and_all_vary() {
    for site in sites() {
        let mut etags = Vec::new();
        for coding in ["identity", "br", "gzip", "zstd"] {
            let get = || site.get("/ui/util.js").header("accept-encoding", coding);
            let reply = get().await;
            assert_eq!(reply.header("content-encoding").unwrap_or("identity"), coding);
            assert_eq!(reply.header("content-type"), Some("text/javascript; charset=utf-8"));
            let etag = reply.header("etag").unwrap().to_owned();
            let again = get().header("if-none-match", &etag).await;
            assert_eq!(again.status(), 304);
            assert_eq!([reply.header("vary"), again.header("vary")], [Some("accept-encoding"); 2]);
            assert!(!etags.contains(&etag), "{coding}");
            etags.push(etag);
        }
        assert_eq!(site.get("/ui/app.css").await.header("vary"), None);
    }
}

#[tokio::test]
async fn head_ignores_a_range_and_only_a_file_that_exists_refuses_a_post() {
    for site in sites() {
        let head = site.request(Method::HEAD, "/ui/app.css").header(RANGE.0, RANGE.1).await;
        assert_eq!((head.status().as_u16(), head.header("content-length")), (200, Some("10")));
        assert_eq!(answer(site.post("/ui/app.css")).await, "405");
        assert_eq!(answer(site.post("/ui/absent")).await, "404");
    }
}

#[tokio::test]
async fn a_range_holds_for_the_very_date_of_a_file_on_disk() {
    let site = serve(|app| _ = app.assets("/", Assets::folder(PUBLIC)));
    let reply = site.get("/app.css").await;
    let call = site.get("/app.css").header("if-range", reply.header("last-modified").unwrap());
    assert_eq!(answer(call.header(RANGE.0, RANGE.1)).await, "206 234");
}

#[tokio::test]
async fn the_folders_own_index_gets_its_slash_wherever_that_is_routed() {
    for assets in both_kinds() {
        let inner = built(|app| _ = app.base_path("/sub").assets("/{team}/ui", assets.clone()));
        let site = Client::new(Router::new().nest("/host", inner));
        let reply = site.get("/host/acme/ui?a=1").await;
        assert_eq!(reply.header("location"), Some("/sub/host/acme/ui/?a=1"));
        assert_eq!(answer(site.get("/host/acme/ui/")).await, INDEX);

        // Axum's `nest` does not route `/host/`.
        let inner = built(|app| _ = app.assets("/", assets));
        let site = Client::new(Router::new().nest("/host", inner));
        assert_eq!(answer(site.get("/host")).await, INDEX);
    }
}
