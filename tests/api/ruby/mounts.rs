use axum::{
    body::Body,
    http::{Method, Request, StatusCode, Uri, Version},
    routing::{MethodRouter, any},
};
use axum_mount::{prelude::*, testing::Client};
use tower::ServiceExt;

use super::{app_error, assert_runs};
use crate::support::{Log, answer, assert_gets, assert_has, report, serve};

/// A service that answers with its name, where it is mounted, and the rest of the path.
fn echo(name: &'static str) -> MethodRouter {
    any(async move |urls: Urls, uri: Uri| {
        format!("{name} {} {}", urls.url("/").unwrap(), uri.path())
    })
}

fn echoes(mounts: &[(&str, &'static str)]) -> Client {
    serve(|app| mounts.iter().for_each(|(prefix, name)| _ = app.mount_service(prefix, echo(name))))
}

fn blog_beside_root() -> Client {
    echoes(&[("/blog", "blog"), ("/", "root")])
}

#[tokio::test]
async fn mount_01_a_mount_gets_the_path_below_its_prefix() {
    let expected = [
        // Ruby leaves an empty path.
        ("/blog", "200 blog /blog /"),
        ("/blog/", "200 blog /blog /"),
        ("/blog/a/b?x=1", "200 blog /blog /a/b"),
        ("/", "200 root / /"),
    ];
    assert_gets(&blog_beside_root(), &expected).await;
}

#[tokio::test]
async fn mount_02_a_prefix_matches_whole_segments_in_their_own_letter_case() {
    let expected = [
        ("/blogger", "200 root / /blogger"),
        ("/blog.json", "200 root / /blog.json"),
        ("/Blog", "200 root / /Blog"),
    ];
    assert_gets(&blog_beside_root(), &expected).await;
}

#[tokio::test]
async fn mount_04_a_path_is_matched_and_passed_on_still_encoded() {
    let expected = [
        ("/%62log/x", "200 root / /%62log/x"),
        ("/blog%2Fx", "200 root / /blog%2Fx"),
        ("/blog/a%20b", "200 blog /blog /a%20b"),
        ("/blog/caf%C3%A9", "200 blog /blog /caf%C3%A9"),
    ];
    assert_gets(&blog_beside_root(), &expected).await;
}

#[tokio::test]
async fn mount_06_a_prefix_needs_no_leading_slash() {
    // Ruby refuses to start.
    assert_gets(&echoes(&[("blog", "blog")]), &[("/blog/x", "200 blog /blog /x")]).await;
}

#[tokio::test]
async fn mount_07_the_longest_prefix_wins() {
    let client = echoes(&[("/", "root"), ("/api", "api"), ("/api/v2", "v2")]);
    let expected = [
        ("/api/v2/x", "200 v2 /api/v2 /x"),
        ("/api/v2", "200 v2 /api/v2 /"),
        ("/api/v22", "200 api /api /v22"),
        ("/api/v1/x", "200 api /api /v1/x"),
    ];
    assert_gets(&client, &expected).await;
}

#[test]
fn mount_09_two_mounts_at_one_prefix_fail_the_build() {
    // Ruby serves the second and says nothing.
    let report = report(|app| {
        app.mount_service("/x", echo("first"));
        app.mount_service("/x", echo("second"));
    });
    assert_has(&report, "/x is mounted twice");
}

fn routed_blog() -> Client {
    serve(|app| {
        app.mount("/blog", |app: &mut App| {
            app.get("/", async |urls: Urls, uri: Uri| {
                format!("index {} {uri}", urls.url("/").unwrap())
            });
            app.get("/posts/{slug}", async |Path(slug): Path<String>, uri: Uri| {
                format!("{slug} {uri}")
            });
        });
    })
}

#[tokio::test]
async fn mount_10_both_spellings_reach_the_index_and_no_other_path_is_tidied() {
    let expected = [
        ("/blog", "200 index /blog /"),
        ("/blog/", "200 index /blog /"),
        ("/blog/posts/x/", "404"),
        // Ruby collapses slashes and resolves dots, and so finds the post.
        ("/blog//posts//x", "404"),
        ("/blog/y/../posts/x", "404"),
    ];
    assert_gets(&routed_blog(), &expected).await;
}

#[tokio::test]
async fn mount_12_head_mirrors_get_and_other_methods_are_told_what_is_allowed() {
    let client = routed_blog();
    let get = client.get("/blog/posts/x").await;
    assert_eq!((get.status().as_u16(), get.text()), (200, "x /posts/x"));
    // Ruby adds these by default; here they are a layer's business.
    for name in ["x-content-type-options", "x-frame-options", "x-xss-protection"] {
        assert_eq!(get.header(name), None);
    }
    let head = client.request(Method::HEAD, "/blog/posts/x").await;
    assert_eq!((head.status().as_u16(), head.text()), (200, ""));
    assert_eq!(head.header("content-length"), Some("10"));
    assert_eq!(answer(client.request(Method::HEAD, "/blog/nope")).await, "404");
    // Ruby answers both with 404.
    for (method, status) in [(Method::POST, 405), (Method::OPTIONS, 204)] {
        let reply = client.request(method, "/blog/posts/x").await;
        assert_eq!(
            (reply.status().as_u16(), reply.header("allow")),
            (status, Some("GET, HEAD, OPTIONS"))
        );
    }
}

#[tokio::test]
async fn mount_13_a_capture_is_decoded_once() {
    let expected = [
        ("/blog/posts/a%20b", "200 a b /posts/a%20b"),
        ("/blog/posts/a+b", "200 a+b /posts/a+b"),
        ("/blog/posts/caf%C3%A9", "200 café /posts/caf%C3%A9"),
        // Ruby splits the segment, and finds no route.
        ("/blog/posts/a%2Fb", "200 a/b /posts/a%2Fb"),
        ("/blog/posts/a%252Fb", "200 a%2Fb /posts/a%252Fb"),
        ("/blog/posts/a.json", "200 a.json /posts/a.json"),
        // Ruby also matches a literal segment that is needlessly encoded.
        ("/blog/%70osts/x", "404"),
    ];
    assert_gets(&routed_blog(), &expected).await;
}

#[tokio::test]
async fn mount_14_non_ascii_prefixes_and_routes_match_what_browsers_send() {
    // Ruby cannot mount the first spelling.
    for prefix in ["/café", "/caf%C3%A9"] {
        let expected = [("/caf%C3%A9/x", "200 cafe /caf%C3%A9 /x"), ("/caf%c3%a9/x", "404")];
        assert_gets(&echoes(&[(prefix, "cafe")]), &expected).await;
    }
    let routed = serve(|app| _ = app.get("/café", async || "route"));
    assert_gets(&routed, &[("/caf%C3%A9", "200 route")]).await;
}

#[tokio::test]
async fn mount_15_links_follow_the_mount_and_the_configured_origin() {
    async fn links(urls: Urls) -> Result<String, Error> {
        // Ruby builds absolute URLs unless told not to, and reads `p` as a path and not a name.
        let all = [urls.absolute().url("/p")?, urls.url("p")?, urls.url("/p")?];
        // Ruby ends the root in a slash, has a switch to drop the prefix, and omits the query.
        let more = [urls.url("/")?, urls.url("outer")?, urls.current().unwrap()];
        Ok([all, more].concat().join(" "))
    }
    fn module(app: &mut App) {
        app.get("/p", async || ()).name("p");
        app.get("/links", links);
        app.get("/external", async |urls: Urls| {
            urls.url("https://other.example/z").is_err().to_string()
        });
    }
    let client = serve(|app| {
        app.origin("http://example.org").get("/p", async || ()).name("outer");
        app.mount("/blog", module);
        app.mount("/a", |a: &mut App| _ = a.mount("/b", module));
    });
    let blog = "200 http://example.org/blog/p /blog/p /blog/p /blog /p /blog/links";
    let expected = [
        ("/blog/links?q=1", &*format!("{blog}?q=1")),
        ("/a/b/links", "200 http://example.org/a/b/p /a/b/p /a/b/p /a/b /p /a/b/links"),
        // Ruby passes another site's address through; here it is no target.
        ("/blog/external", "200 true"),
    ];
    assert_gets(&client, &expected).await;
    // Ruby takes the scheme and the host from these headers.
    assert_eq!(answer(client.get("/blog/links").header("host", "example.org:8080")).await, blog);
    let forwarded = client.get("/blog/links").header("x-forwarded-host", "proxy.example");
    assert_eq!(answer(forwarded.header("x-forwarded-proto", "https")).await, blog);
}

#[tokio::test]
async fn mount_16_a_redirect_is_a_303_within_the_mount() {
    let mut app = App::new();
    app.mount("/blog", |app: &mut App| {
        let methods = [Method::GET, Method::POST, Method::PUT, Method::DELETE];
        app.on(methods, "/go", async |urls: Urls| urls.redirect("/done"));
    });
    let router = app.build().unwrap();
    for (method, version) in [
        (Method::HEAD, Version::HTTP_11),
        (Method::POST, Version::HTTP_11),
        (Method::PUT, Version::HTTP_11),
        (Method::DELETE, Version::HTTP_11),
        // Ruby answers these two with 302.
        (Method::GET, Version::HTTP_11),
        (Method::POST, Version::HTTP_10),
    ] {
        let request = Request::builder().method(&method).version(version).uri("/blog/go");
        let response = router.clone().oneshot(request.body(Body::empty()).unwrap()).await.unwrap();
        assert_eq!(response.status(), 303, "{method} {version:?}");
        // Ruby puts the request's host in front.
        assert_eq!(response.headers()["location"], "/blog/done");
    }
}

#[tokio::test]
async fn mount_17_a_redirect_to_a_path_keeps_the_prefix_at_any_status() {
    let client = serve(|app| {
        app.mount("/blog", |app: &mut App| {
            app.get("/bare", async |urls: Urls| urls.redirect("/done"));
            app.get("/moved", async |urls: Urls| {
                urls.redirect("/done").map(|redirect| (StatusCode::MOVED_PERMANENTLY, redirect))
            });
        });
    });
    // Ruby sends the first out of the mount, to `/done`.
    for (path, status) in [("/blog/bare", 303), ("/blog/moved", 301)] {
        let reply = client.get(path).await;
        assert_eq!(
            (reply.status().as_u16(), reply.header("location")),
            (status, Some("/blog/done"))
        );
    }
}

#[tokio::test]
async fn mount_18_a_mount_for_one_host_wins_among_those_at_its_prefix() {
    let client = serve(|app| {
        app.mount_service("/", echo("admin")).host("admin.example.org");
        app.mount_service("/", echo("root"));
        app.mount_service("/blog", echo("blog"));
    });
    for (path, host, expected) in [
        ("/x", "admin.example.org", "200 admin / /x"),
        ("/x", "ADMIN.example.org", "200 admin / /x"),
        ("/x", "admin.example.org:8080", "200 admin / /x"),
        ("/x", "example.org", "200 root / /x"),
        // Ruby matches the host first, and so gives this to the admin.
        ("/blog/x", "admin.example.org", "200 blog /blog /x"),
        ("/blog/x", "example.org", "200 blog /blog /x"),
    ] {
        assert_eq!(answer(client.get(path).header("host", host)).await, expected, "{host}{path}");
    }
}

#[tokio::test]
async fn mount_19_sibling_mounts_handle_their_own_errors_and_unknown_paths() {
    let log = Log::default();
    let client = serve(|app| {
        let root = app.mount("/", |root: &mut App| {
            root.get("/boom", app_error);
            root.get("/blog/extra", async || "root extra");
        });
        root.before(log.step("root"))
            .not_found(async || "root lost")
            .rescue_all(async || "root error");
        let blog = app.mount("/blog", |blog: &mut App| _ = blog.get("/boom", app_error));
        blog.before(log.step("blog"))
            .not_found(async || "blog lost")
            .rescue_all(async || "blog error");
        app.mount("/bare", |bare: &mut App| _ = bare.get("/boom", app_error));
    });
    let expected = [
        ("/blog/nope", "404 blog lost", "blog"),
        ("/bare/nope", "404", ""),
        ("/boom", "500 root error", "root"),
        ("/blog/boom", "500 blog error", "blog"),
        ("/bare/boom", "500 Internal Server Error", ""),
        // Ruby gives the mount all that is below its prefix, even a path that another spells out.
        ("/blog/extra", "200 root extra", "root"),
        ("/nope", "404 root lost", "root"),
    ];
    assert_runs(&client, &log, &expected).await;
}
