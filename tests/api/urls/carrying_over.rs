//! What a link takes over from the request: its host name, its optional prefix, its captures.

use axum_extra::routing::TypedPath;
use axum_mount::prelude::*;
use serde::Deserialize;

use crate::support::{answer, assert_gets, page, serve};

#[tokio::test]
async fn a_link_from_another_host_name_to_the_main_site_names_the_main_site() {
    let links = async |urls: Urls| {
        ["home", "index", "/x"].map(|target| urls.url(target).unwrap()).join(" ")
    };
    let site = |app: &mut App| {
        app.get("/", "").name("home");
        let admin = app.mount("/", move |admin: &mut App| _ = admin.get("/", links).name("index"));
        admin.host("admin.example.org").name("admin");
    };
    for (origin, expected) in [
        (Some("https://example.org"), "200 https://example.org/ / /x"),
        (Some("https://admin.example.org"), "200 / / /x"),
        (None, "200 / / /x"),
    ] {
        let client = serve(|app| {
            origin.into_iter().for_each(|origin| _ = app.origin(origin));
            site(app);
        });
        assert_eq!(answer(client.get("/").header("host", "admin.example.org")).await, expected);
    }
}

#[tokio::test]
async fn a_link_by_path_stays_within_the_optional_prefix_as_one_by_name_does() {
    let links = async |urls: Urls| {
        let paths = ["/about?q", "/", "/outside", "/acme/about"].map(|path| urls.url(path));
        let crossing =
            [urls.url("/about".without("brand")), urls.url("/about".param("brand", "zeta"))];
        Vec::from_iter(paths.into_iter().chain(crossing).map(Result::unwrap)).join(" ")
    };
    let module = move |app: &mut App| {
        app.get("/outside", "");
        app.optional_prefix("brand", ["acme", "zeta"], |app| {
            app.get("/", "");
            app.get("/about", "");
            app.get("/x", links);
        });
    };
    let client = serve(|app| _ = app.register(module).mount("/m", module));
    let expected = [
        ("/acme/x", "200 /acme/about?q /acme /outside /acme/about /about /zeta/about"),
        ("/x", "200 /about?q / /outside /acme/about /about /zeta/about"),
        (
            "/m/acme/x",
            "200 /m/acme/about?q /m/acme /m/outside /m/acme/about /m/about /m/zeta/about",
        ),
    ];
    assert_gets(&client, &expected).await;
}

#[derive(TypedPath, Deserialize)]
#[typed_path("/posts/{slug}")]
struct PostPath {
    slug: String,
}

#[tokio::test]
async fn a_typed_path_may_come_with_axum_extras_query() {
    let links = async |PostPath { slug }, urls: Urls| {
        let (post, query) = (|| PostPath { slug: slug.clone() }, [("q", "a&b")]);
        let twice = post().with_query_params(query).with_query_params([("page", 2)]);
        let all = [
            urls.url(post().with_query_params(&query[..])),
            urls.url(twice.query([("x", 1)]).fragment("top")),
            urls.url(post().with_query_params([("", ""); 0])),
        ];
        all.map(Result::unwrap).join(" ")
    };
    let client = serve(|app| _ = app.group("/{team}", |team| _ = team.typed_get(links)));
    let expected = "200 /t/posts/a%3F?q=a%26b /t/posts/a%3F?q=a%26b&page=2&x=1#top /t/posts/a%3F";
    assert_gets(&client, &[("/t/posts/a%3F", expected)]).await;
}

#[tokio::test]
async fn a_link_that_is_written_in_place_is_the_escaped_url_or_the_pages_failure() {
    let both = async |PostPath { slug }| {
        page!(
            r#"{{ view.link(PostPath { slug: slug.clone() }.query([("a", 1), ("b", 2)])) }} {{ view.url("post".param("slug", slug))? }} {{ view.link("post".param("slug", "next")) }}"#,
            slug: String = slug,
        )
    };
    let client = serve(|app| {
        app.group("/{team}", |team| _ = team.typed_get(both).name("post"));
        app.get("/taken/posts/next", "");
    });
    let expected =
        "200 /o&#39;n/posts/a&#38;b?a=1&#38;b=2 /o&#39;n/posts/a&#38;b /o&#39;n/posts/next";
    assert_gets(
        &client,
        &[("/o'n/posts/a&b", expected), ("/taken/posts/a", "500 Internal Server Error")],
    )
    .await;
}

#[tokio::test]
async fn a_link_by_path_stays_on_the_host_of_the_group_that_serves_it() {
    let client = serve(|app| {
        app.origin("https://example.org").group("", |admin| {
            admin.host("admin.example.org").get("/users", "users");
            admin.get("/", async |urls: Urls| urls.url("/users"));
        });
    });
    assert_eq!(client.get("/users").header("host", "example.org").await.status(), 404);
    assert_eq!(answer(client.get("/").header("host", "admin.example.org")).await, "200 /users");
}
