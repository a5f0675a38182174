use axum_extra::routing::TypedPath;
use axum_mount::{UrlError, prelude::*};
use serde::{Deserialize, Serialize};

use crate::support::{answer, assert_gets, assert_has, report, serve};

#[derive(TypedPath, Deserialize)]
#[typed_path("/posts/{slug}")]
struct PostPath {
    slug: String,
}

#[derive(TypedPath, Deserialize)]
#[typed_path("/café/{*path}")]
struct FilePath {
    path: String,
}

fn post(slug: &str) -> PostPath {
    PostPath { slug: slug.into() }
}

fn blog(app: &mut App) {
    app.get("/", async |urls: Urls| urls.url(post("x"))).name("index");
    app.get("/posts/new", "");
    app.typed_get(async |_: PostPath, urls: Urls| urls.url("index")).name("post");
    app.typed_get(async |file: FilePath| file.path);
}

fn urls(declare: impl FnOnce(&mut App)) -> Urls {
    let mut app = App::new();
    declare(&mut app);
    app.resolve().unwrap().urls()
}

fn failure(url: Result<String, UrlError>) -> String {
    url.unwrap_err().to_string()
}

#[tokio::test]
async fn links_stay_in_the_serving_mount_with_its_captures_filled_in() {
    let client = serve(|app| {
        app.base_path("sub/").mount("/blog", blog);
        app.mount("/teams/{team}/blog", blog);
    });
    let expected = [
        ("/blog", "200 /sub/blog/posts/x"),
        ("/teams/acme/blog", "200 /sub/teams/acme/blog/posts/x"),
        ("/teams/a%2Fb/blog/posts/1", "200 /sub/teams/a%2Fb/blog"),
    ];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn another_mount_is_reached_by_name_and_captures_carry_over_or_are_overridden() {
    let client = serve(|app| {
        app.mount("/teams/{team}/blog", blog).name("team");
        app.get("/wiki/{team}/{page}", async |urls: Urls| {
            urls.url("team.index").unwrap_err().to_string()
        });
        app.group("/shop/{team}", |shop| {
            shop.get("/", async |urls: Urls| {
                let links = [
                    urls.url("team.index")?,
                    urls.within("team")?.url(post("x").param("team", "other"))?,
                ];
                Ok::<_, UrlError>(links.join(" "))
            });
        });
    });
    assert_gets(&client, &[("/shop/acme", "200 /teams/acme/blog /teams/other/blog/posts/x")]).await;
    assert_has(client.get("/wiki/a/b").await.text(), "the capture `team` has no value");
}

#[test]
fn an_ambiguous_or_unknown_target_lists_the_candidates() {
    let urls = urls(|app| {
        app.mount("/blog", blog);
        app.mount("/news", blog);
        app.mount("/empty", |_: &mut App| {});
    });
    let both = "the candidates are /blog/posts/{slug} in `blog`, /news/posts/{slug} in `news`";
    assert_has(
        &failure(urls.url(post("x"))),
        &format!("is ambiguous from here, so pick a mount with `within`; {both}"),
    );
    assert_has(&failure(urls.within("empty").unwrap().url(post("x"))), both);
    assert_eq!(
        failure(urls.url("index")),
        "no route is named `index` from here; the candidates are blog.index, news.index"
    );
    assert_has(
        &urls.within("nwes").unwrap_err().to_string(),
        "the candidates are blog, empty, news",
    );
    assert_has(
        &failure(urls.url("blog.post".param("id", 1))),
        "no capture `id` to fill in; it has [slug]",
    );
    assert_has(&report(|app| _ = app.needs_typed_link::<PostPath>()), "needs a link to `PostPath`");
}

#[test]
fn a_typed_path_means_the_nearest_route_that_has_it() {
    let urls = urls(|app| _ = app.register(blog).mount("/news", blog));
    assert_eq!(urls.url(post("x")).unwrap(), "/posts/x");
    assert_eq!(urls.within("news").unwrap().url(post("x")).unwrap(), "/news/posts/x");
}

#[test]
fn values_are_encoded_and_those_that_would_lead_elsewhere_are_refused() {
    let urls = urls(|app| _ = app.register(blog));
    for (slug, expected) in [
        ("a b/é?#%", "a%20b%2F%C3%A9%3F%23%25"),
        ("a+b", "a+b"),
        ("\\x", "%5Cx"),
        ("%2e", "%252e"),
        (".a", ".a"),
    ] {
        assert_eq!(urls.url(post(slug)).unwrap(), format!("/posts/{expected}"));
        assert_eq!(urls.url("post".param("slug", slug)).unwrap(), format!("/posts/{expected}"));
    }
    for slug in ["", ".", ".."] {
        assert_has(&failure(urls.url(post(slug))), "cannot be the value of `slug`");
    }
    assert_eq!(
        failure(urls.url(post("new"))),
        "/posts/new would reach /posts/new and not /posts/{slug}"
    );

    let file = |path: &str| urls.url(FilePath { path: path.into() });
    assert_eq!(file("a b/c/").unwrap(), "/caf%C3%A9/a%20b/c/");
    for path in ["/a", "a//b", "a/../b", "/"] {
        assert_has(&failure(file(path)), "cannot be the value of `path`");
    }
    let mut buffer = "kept".to_owned();
    assert!(urls.write_url(&mut buffer, post("")).is_err());
    assert_eq!(buffer, "kept");
}

#[test]
fn queries_fragments_and_paths_within_the_mount() {
    #[derive(Serialize)]
    struct Search {
        q: &'static str,
        tag: Vec<u8>,
        page: Option<u8>,
    }
    let urls = urls(|app| _ = app.mount("/blog", blog)).within("blog").unwrap();
    let link = "index"
        .query(Search { q: "a&b c", tag: vec![1, 2], page: None })
        .query([("x", 1)])
        .fragment("é #");
    assert_eq!(urls.url(link).unwrap(), "/blog?q=a%26b+c&tag=1&tag=2&x=1#%C3%A9%20%23");
    assert_eq!(urls.url("/a b?x=%20#top".query([("y", 2)])).unwrap(), "/blog/a%20b?x=%20&y=2#top");
    assert_has(&failure(urls.url("index".query(3))), "cannot write the query string");
    for path in ["//example.org", "/../x", "/%2E%2e/x"] {
        assert_has(&failure(urls.url(path)), "has an empty, `.` or `..` segment");
    }
}

#[tokio::test]
async fn absolute_urls_come_from_the_configured_origin_and_never_from_the_request() {
    let client = serve(|app| {
        app.origin("https://example.org:8443/").base_path("/sub");
        app.get("/", async |urls: Urls| {
            Ok::<_, UrlError>(format!("{} {}", urls.absolute().url("/")?, urls.url("blog.index")?))
        });
        app.mount("/blog", blog).host("blog.example.org");
    });
    let call = client
        .get("/")
        .header("host", "other.test")
        .header("x-forwarded-host", "other.test")
        .header("x-forwarded-prefix", "/x");
    assert_eq!(
        answer(call).await,
        "200 https://example.org:8443/sub/ https://blog.example.org:8443/sub/blog"
    );
    assert_eq!(
        answer(client.get("/blog").header("host", "blog.example.org")).await,
        "200 /sub/blog/posts/x"
    );
    assert_has(&failure(urls(|_| {}).absolute().url("/")), "needs `App::origin`");
}

#[tokio::test]
async fn an_optional_prefix_carries_over_and_can_be_changed_or_left_out() {
    let client = serve(|app| {
        app.optional_prefix("brand", ["acme", "globex"], |app| {
            app.mount("/x", blog).get(
                "/links",
                async |urls: Urls, captures: axum_mount::Captures| {
                    let links = [
                        urls.url("index".param("brand", "globex"))?,
                        urls.url("index".without("brand"))?,
                    ];
                    assert!(urls.url("index".param("brand", "initech")).is_err());
                    Ok::<_, UrlError>(format!("{:?} {}", captures.get("brand"), links.join(" ")))
                },
            );
        });
    });
    let expected = [
        ("/x", "200 /x/posts/x"),
        ("/acme/x", "200 /acme/x/posts/x"),
        ("/globex/x/posts/1", "200 /globex/x"),
        ("/acme/x/links", r#"200 Some("acme") /globex/x /x"#),
        ("/x/links", "200 None /globex/x /x"),
        ("/initech/x", "404"),
    ];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn a_hosts_filter_links_to_the_hosts_routes_while_a_module_serves() {
    let client = serve(|app| {
        app.get("/home", "").name("index");
        app.group("/private", |private| {
            private.before(async |urls: Urls| Err::<(), _>(urls.url("index"))).mount("/blog", blog);
        });
    });
    assert_gets(&client, &[("/private/blog", "200 /home")]).await;
}

#[test]
fn a_mount_is_named_after_its_prefix_and_the_unnamed_groups_around_it() {
    let urls = urls(|app| {
        app.group("/en", |en| _ = en.mount("/blog", blog));
        app.group("/fr", |fr| _ = fr.name("french").mount("/blog", blog));
    });
    assert_eq!(urls.url("en_blog.index").unwrap(), "/en/blog");
    assert_eq!(urls.url("french.blog.index").unwrap(), "/fr/blog");
}

#[tokio::test]
async fn the_current_url_can_be_absolute() {
    let current = async |urls: Urls| format!("{:?}", urls.absolute().current());
    let client =
        serve(|app| _ = app.origin("https://example.org").base_path("/b").get("/x", current));
    assert_gets(&client, &[("/x?q", r#"200 Some("https://example.org/b/x?q")"#)]).await;
    assert_gets(&serve(|app| _ = app.get("/x", current)), &[("/x", "200 None")]).await;
}

#[test]
fn a_typed_path_that_encodes_its_own_dots_is_refused_too() {
    struct Dotted;
    impl TypedPath for Dotted {
        const PATH: &str = "/posts/{id}";
    }
    impl std::fmt::Display for Dotted {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("/posts/%2e%2E")
        }
    }
    impl axum::extract::FromRequestParts<()> for Dotted {
        type Rejection = ();

        async fn from_request_parts(
            _: &mut axum::http::request::Parts,
            (): &(),
        ) -> Result<Self, ()> {
            Ok(Self)
        }
    }
    let urls = urls(|app| _ = app.typed_get(async |_: Dotted| ""));
    assert_has(&failure(urls.url(Dotted)), "it would change the path");
}
