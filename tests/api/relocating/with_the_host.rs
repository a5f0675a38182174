use axum::{
    Json, Router,
    extract::OriginalUri,
    http::{HeaderMap, Method},
    response::{Html, Redirect, Response},
    routing::get,
};
use axum_mount::{Flash, prelude::*, testing::Client};
use tower_http::services::ServeDir;

use super::sending;
use crate::support::{answer, page, serve};

const LINK: &str = r#"<a href="/a">"#;

#[tokio::test]
async fn the_scope_s_own_routes_filters_and_error_pages_are_left_alone() {
    let router = Router::new().route("/", get(Html(LINK)));
    let client = serve(|app| {
        app.not_found(Html(LINK));
        app.mount("/p", router.clone()).relocate().get("/own", Html(LINK));
        app.mount("/guarded", router)
            .relocate()
            .before(async || Err::<(), _>(Redirect::to("/login")));
    });
    assert_eq!(answer(client.get("/p/")).await, r#"200 <a href="/p/a">"#);
    assert_eq!(answer(client.get("/p/own")).await, format!("200 {LINK}"));
    assert_eq!(answer(client.get("/p/nope")).await, format!("404 {LINK}"));
    for path in ["/guarded", "/guarded/"] {
        assert_eq!(client.get(path).await.header("location"), Some("/login"));
    }
}

#[tokio::test]
async fn the_scope_s_filters_see_the_public_request_and_the_relocated_response() {
    let describe = async |uri: OriginalUri, response: Response| {
        format!("{} {:?}", uri.0, response.headers()["location"])
    };
    let router = Router::new().fallback(Redirect::to("/a"));
    let client = serve(|app| _ = app.mount("/p", router).relocate().after(describe));
    assert_eq!(client.get("/p/x").await.text(), r#"/p/x "/p/a""#);
}

#[tokio::test]
async fn a_link_that_urls_made_is_not_prefixed_twice() {
    let page = async |urls: Urls| {
        let (own, login) = (urls.url("/a").unwrap(), urls.url("login").unwrap());
        let (current, query) = (urls.current().unwrap(), urls.url("/q?a=1").unwrap());
        Html(format!(
            "<a href={own}><a href={own}?b#c><a href={query}&amp;b=2><a href={login}>\
            <a href={current}><a href=/p/b>"
        ))
    };
    let router = Router::new()
        .route("/page", get(page))
        .route("/go", get(async |urls: Urls| urls.redirect("/a")))
        .route("/far", get(async |urls: Urls| urls.absolute().redirect("/a")))
        .route("/back", get(async |urls: Urls| urls.return_to(Some("/p/c"), "/a")));
    let client = serve(|app| {
        app.origin("https://site.test").get("/login", "").name("login");
        app.mount("/p", router).relocate();
    });
    assert_eq!(
        client.get("/p/page").await.text(),
        "<a href=/p/a><a href=/p/a?b#c><a href=/p/q?a=1&amp;b=2><a href=/login>\
        <a href=/p/page><a href=/p/p/b>"
    );
    assert_eq!(client.get("/p/go").await.header("location"), Some("/p/a"));
    assert_eq!(client.get("/p/far").await.header("location"), Some("https://site.test/p/a"));
    assert_eq!(client.get("/p/back").await.header("location"), Some("/p/c"));
}

#[tokio::test]
async fn a_page_of_the_router_s_gets_the_prefix_once_in_the_host_s_layout() {
    #[derive(Layout)]
    #[layout(source = r#"<a href="{{ view.url("/")? }}">{{ view.content() }}"#)]
    struct Site;

    let show = async || page!(r#"<a href="/a"><a href="{{ view.url("/b")? }}">"#);
    let client = serve(|app| {
        app.layout(async || Site).mount("/p", Router::new().route("/", get(show))).relocate();
    });
    assert_eq!(client.get("/p/").await.text(), r#"<a href="/"><a href="/p/a"><a href="/p/b">"#);
    assert_eq!(client.request(Method::HEAD, "/p/").await.header("content-length"), None);
}

#[tokio::test]
async fn a_built_app_gets_the_prefix_once_on_its_made_and_its_literal_links() {
    let page = async |urls: Urls| {
        let (made, current) = (urls.url("/made").unwrap(), urls.current().unwrap());
        Html(format!("<a href={made}><a href={current}><a href=/literal>"))
    };
    let mut inner = App::new();
    inner.group("/blog", |blog| _ = blog.get("/page", page));
    inner.get("/json", async |urls: Urls| Json(urls.url("/made").unwrap()));
    let inner: Router = inner.build().unwrap();
    let router = inner.clone().nest("/in/{lang}", inner);

    for (base, nest) in [("", ""), ("/sub", ""), ("/sub", "/in/de")] {
        let client =
            serve(|app| _ = app.base_path(base).mount("/t/{team}", router.clone()).relocate());
        let root = format!("{base}/t/acme");
        assert_eq!(
            client.get(&format!("/t/acme{nest}/blog/page")).await.text(),
            format!(
                "<a href={root}{nest}/made><a href={root}{nest}/blog/page><a href={root}/literal>"
            )
        );
        let json = client.get(&format!("/t/acme{nest}/json")).await;
        assert_eq!(json.text(), format!("\"{root}{nest}/made\""));
    }
}

#[tokio::test]
async fn a_built_app_s_guard_flash_and_way_back_work_behind_a_base_path() {
    let mut inner = App::new();
    inner.flash([0; 32]).post("/save", async |urls: Urls, headers: HeaderMap, flash: Flash| {
        flash.push("notice", "Saved.");
        urls.back(&headers, "/")
    });
    inner.get("/secret", "").before(async |urls: Urls| Err::<(), _>(urls.redirect("/login")));
    let inner: Router = inner.build().unwrap();
    let client = serve(|app| _ = app.base_path("/sub").mount("/p", inner).relocate());

    assert_eq!(client.get("/p/secret").await.header("location"), Some("/sub/p/login"));
    let from = "http://site.test/sub/p/edit";
    let saved = client.post("/p/save").header("host", "site.test").header("referer", from).await;
    assert_eq!(saved.header("location"), Some("/sub/p/edit"));
    assert!(saved.header("set-cookie").unwrap().split("; ").any(|part| part == "Path=/sub/p"));
}

#[tokio::test]
async fn a_link_that_the_host_s_filter_makes_does_not_hide_the_same_one_of_the_application_s() {
    let link_home =
        async |urls: Urls, response: Response| ([("x-home", urls.url("/a").unwrap())], response);
    let client = serve(|app| {
        app.after(link_home).mount("/p", sending("text/html", LINK, 9)).relocate();
    });
    let reply = client.get("/p/").await;
    assert_eq!((reply.header("x-home"), reply.text()), (Some("/a"), r#"<a href="/p/a">"#));
}

#[tokio::test]
async fn a_relocated_mount_within_another_gets_each_prefix_once() {
    let headers = [("set-cookie", "a=1; Path=/"), ("content-location", "/a")];
    let mut inner = App::new();
    inner.mount("/in", Router::new().fallback((headers, Html(LINK)))).relocate();
    let inner: Router = inner.build().unwrap();
    let client = serve(|app| _ = app.base_path("/sub").mount("/out", inner).relocate());

    let reply = client.get("/out/in/").await;
    assert_eq!(reply.text(), r#"<a href="/sub/out/in/a">"#);
    assert_eq!(reply.header("content-location"), Some("/sub/out/in/a"));
    assert_eq!(reply.header("set-cookie"), Some("a=1; Path=/sub/out/in"));
    assert_eq!(client.get("/out/in").await.header("location"), Some("/sub/out/in/"));
}

#[tokio::test]
async fn a_folder_s_redirect_gets_the_prefix_once() {
    let client =
        serve(|app| _ = app.mount_service("/p", ServeDir::new("fixtures/assets")).relocate());
    assert_eq!(client.get("/p/sub?a").await.header("location"), Some("/p/sub/?a"));
}

#[tokio::test]
async fn a_module_mounted_below_is_not_relocated() {
    let mut app = App::new();
    app.mount("/p", sending("text/html", LINK, 9))
        .relocate()
        .mount("/own", sending("text/html", LINK, 9));
    let client = Client::new(app.build().unwrap());
    assert_eq!(client.get("/p/own/").await.text(), LINK);
}
