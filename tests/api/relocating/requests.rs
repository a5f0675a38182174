use axum::{
    Router,
    extract::{MatchedPath, NestedPath, OriginalUri, Request},
    http::{HeaderMap, Method, Uri},
    response::Redirect,
    routing::{any, get},
};
use axum_mount::{Relocate, testing::Client};

use super::relocated;
use crate::support::{answer, serve};

/// Answers with the request's header `name`.
fn echoing(name: &'static str) -> Router {
    Router::new().fallback(async move |headers: HeaderMap| {
        Vec::from_iter(headers.get_all(name).iter().map(|value| value.to_str().unwrap())).join("|")
    })
}

#[tokio::test]
async fn the_application_sees_the_paths_that_it_would_at_the_root() {
    let describe = async |request: Request| {
        let extensions = request.extensions();
        format!(
            "{} {:?} {:?} {:?}",
            request.uri(),
            extensions.get::<OriginalUri>(),
            extensions.get::<NestedPath>(),
            extensions.get::<MatchedPath>(),
        )
    };
    let routes = Router::new().route("/", get(describe)).route("/posts/{id}", get(describe));
    let router = routes.clone().nest("/admin", routes).fallback(describe);
    let at_root = Client::new(router.clone());
    let mounted = serve(|app| _ = app.mount("/teams/{team}", router).relocate());
    for path in ["/", "/?a=b", "/posts/1?a", "/admin", "/admin/posts/1", "/nope/"] {
        let seen = answer(mounted.get(&format!("/teams/acme{path}"))).await;
        assert_eq!(seen, answer(at_root.get(path)).await);
    }
}

#[tokio::test]
async fn the_page_that_a_request_came_from_loses_the_prefix() {
    for name in ["referer", "hx-current-url"] {
        let client = serve(|app| {
            app.origin("https://public.test").mount("/p", echoing(name)).relocate();
        });
        for (sent, seen) in [
            ("http://site.test/p/a?b=/p/c", "http://site.test/a?b=/p/c"),
            ("http://site.test/p/p/a", "http://site.test/p/a"),
            ("http://site.test/p?a", "http://site.test/?a"),
            ("https://public.test/%70/", "https://public.test/"),
            ("/p/a", "/a"),
            ("http://site.test/pages", "http://site.test/pages"),
            ("http://other.test/p/a", "http://other.test/p/a"),
            ("nonsense", "nonsense"),
        ] {
            let reply = client.get("/p/x").header("host", "site.test").header(name, sent).await;
            assert_eq!(reply.text(), seen);
        }
    }
}

#[tokio::test]
async fn a_redirect_to_the_referer_leads_back_to_it() {
    let referer = |headers: HeaderMap| headers["referer"].to_str().unwrap().parse::<Uri>().unwrap();
    let client = relocated(
        Router::new()
            .route("/path", get(async move |headers| Redirect::to(referer(headers).path())))
            .route("/url", get(async move |headers| Redirect::to(&referer(headers).to_string()))),
    );
    for (route, page, expected) in [
        ("/p/path", "http://site.test/p/abc", "/p/abc"),
        ("/p/path", "http://site.test/p/p/abc", "/p/p/abc"),
        ("/p/url", "http://site.test/p/abc?d", "http://site.test/p/abc?d"),
        ("/p/url", "http://site.test/blog", "http://site.test/blog"),
    ] {
        let reply = client.get(route).header("host", "site.test").header("referer", page).await;
        assert_eq!(reply.header("location"), Some(expected));
    }
}

#[tokio::test]
async fn reading_the_bare_prefix_adds_a_slash_so_that_relative_links_work() {
    let client = relocated(Router::new().route("/", any(async |uri: Uri| uri.to_string())));
    for method in [Method::GET, Method::HEAD] {
        let reply = client.request(method, "/p?a=b").await;
        assert_eq!((reply.status().as_u16(), reply.header("location")), (307, Some("/p/?a=b")));
    }
    assert_eq!(answer(client.get("/p/?a=b")).await, "200 /?a=b");
    assert_eq!(answer(client.post("/p")).await, "200 /");
    assert_eq!(answer(client.get("/p").header("upgrade", "websocket")).await, "200 /");
}

#[tokio::test]
async fn the_application_is_told_its_prefix_and_never_the_client_s_idea_of_it() {
    let client = serve(|app| {
        app.mount("/teams/{team}", echoing("x-forwarded-prefix")).relocate();
        app.mount("/", echoing("x-forwarded-prefix")).relocate();
    });
    for (path, prefix) in [("/teams/a%20b/x", "/teams/a%20b"), ("/x", "")] {
        assert_eq!(client.get(path).header("x-forwarded-prefix", "/forged").await.text(), prefix);
    }
}

#[tokio::test]
async fn its_own_cookie_hides_the_host_s_of_the_same_name() {
    let client = relocated(echoing("cookie"));
    let both = client.get("/p/").header("cookie", "id=own; a=1").header("cookie", "id=host; b=2");
    assert_eq!(both.await.text(), "id=own; a=1; b=2");
    let distinct = client.get("/p/").header("cookie", "a=1;b=2").header("cookie", "c=3");
    assert_eq!(distinct.await.text(), "a=1;b=2|c=3");
}

#[tokio::test]
async fn it_is_offered_gzip_only_if_the_client_takes_that() {
    let client = relocated(echoing("accept-encoding"));
    for (sent, seen) in [
        ("gzip, deflate, br, zstd", "gzip"),
        ("br, GZIP ; q=0.1", "gzip"),
        ("*", "gzip"),
        ("br", "identity"),
        ("*, gzip;q=0", "identity"),
    ] {
        assert_eq!(client.get("/p/").header("accept-encoding", sent).await.text(), seen);
    }
    assert_eq!(client.get("/p/").await.text(), "");
}
