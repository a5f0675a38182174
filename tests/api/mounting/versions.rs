use axum_mount::{Version, Versioning, prelude::*, testing::Client};

use crate::support::{answer, assert_gets, assert_has, guard, report, serve};

fn posts(app: &mut App) {
    app.get("/", async |version: Version, urls: Urls| {
        format!("{version} {}", urls.url("index").unwrap())
    })
    .name("index");
}

fn api(versioning: Versioning) -> Client {
    serve(|app| {
        app.group("/api", |api| {
            api.version(["v1", "v2"], |both| _ = both.mount("/posts", posts));
            api.version(["v1"], |v1| _ = v1.get("/old", "old"));
            api.get("/status", async |version: Option<Version>| format!("{version:?}"));
            api.versioning(versioning);
        });
    })
}

#[tokio::test]
async fn a_path_chooses_the_version_and_the_default_serves_the_bare_path() {
    let expected = [
        ("/api/v1/posts", "200 v1 /api/v1/posts"),
        ("/api/v2/posts", "200 v2 /api/v2/posts"),
        ("/api/posts", "200 v2 /api/v2/posts"),
        ("/api/v1/old", "200 old"),
        ("/api/v2/old", "404"),
        ("/api/v3/posts", "404 unknown path or API version; the versions are v1, v2"),
    ];
    assert_gets(&api(Versioning::path().default_to("v2")), &expected).await;
    assert_eq!(api(Versioning::path()).get("/api/posts").await.status(), 404);
}

#[tokio::test]
async fn a_header_chooses_the_version_and_every_answer_varies_by_it() {
    let client = api(Versioning::header("Accept-Version").default_to("v1"));
    for (version, path, expected) in [
        ("v2", "/api/posts", "200 v2 /api/posts"),
        ("v2", "/api/old", "404"),
        ("v3", "/api/posts", "406 unknown API version; the versions are v1, v2"),
    ] {
        let call = || client.get(path).header("accept-version", version);
        assert_eq!(answer(call()).await, expected);
        assert_eq!(call().await.header("vary"), Some("accept-version"));
    }
    assert_gets(&client, &[("/api/posts", "200 v1 /api/posts"), ("/api/status", "200 None")]).await;
}

#[tokio::test]
async fn a_vendor_media_type_chooses_the_version_by_weight() {
    let client = api(Versioning::vendor("acme"));
    for (accept, expected) in [
        ("application/vnd.acme-v1+json", "200 v1"),
        ("application/VND.Acme.v2+json", "200 v2"),
        ("application/vnd.acme-v1+json;q=0.1, application/vnd.acme-v2+json", "200 v2"),
        ("application/vnd.acme-v9+json, application/vnd.acme-v1+json;q=0.5", "200 v1"),
        ("application/vnd.acme-v9+json", "406 unknown API version"),
        ("application/vnd.other-v1+json", "406 unknown API version"),
        ("*/*", "406 the request names no API version"),
    ] {
        assert_has(&answer(client.get("/api/posts").header("accept", accept)).await, expected);
    }
    assert_eq!(client.get("/api/posts").await.header("vary"), Some("accept"));
}

#[tokio::test]
async fn a_query_parameter_chooses_the_version_and_links_carry_it() {
    let expected = [
        ("/api/posts?v=v2", "200 v2 /api/posts?v=v2"),
        ("/api/posts?v=v3", "400 unknown API version; the versions are v1, v2"),
        ("/api/posts", "400 the request names no API version; the versions are v1, v2"),
    ];
    assert_gets(&api(Versioning::query("v")), &expected).await;
}

#[tokio::test]
async fn no_version_gets_round_a_parents_guard() {
    let client = serve(|app| {
        app.before(guard).versioning(Versioning::query("v").default_to("v1"));
        app.version(["v1", "v2"], |both| _ = both.mount("/posts", posts));
    });
    assert_gets(
        &client,
        &[
            ("/posts", "401"),
            ("/posts?v=v2", "401"),
            ("/posts?v=v9", "401"),
            ("/posts/x?v=v9", "401"),
        ],
    )
    .await;
}

#[test]
fn a_default_that_is_not_declared_fails_the_build() {
    let report = report(|app| {
        _ = app.versioning(Versioning::path().default_to("v3")).version(["v1"], posts)
    });
    assert_has(&report, "the default version `v3` is not declared");
}
