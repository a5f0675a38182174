use axum::Router;
use axum_mount::{Environment, Inspector, prelude::*, testing::Client};

use super::{assert_lacks, develop};
use crate::support::{assert_gets, assert_has, guard};

fn blog(app: &mut App) {
    app.get("/about", "").name("about");
    app.post("/posts/{id}", "").before(guard);
}

fn site(app: &mut App) {
    app.mount("/tools", Inspector);
    app.mount("/blog", blog).group("/drafts", |drafts| _ = drafts.name("drafts"));
    app.mount("/news", blog);
}

/// The parts of the page that hold the routes and the scopes.
async fn sections(client: &Client, query: &str) -> (String, String) {
    let page = client.get(&format!("/tools?{query}")).await;
    let (_, rest) = page.text().split_once(r#"<section id="routes">"#).unwrap();
    let (routes, scopes) = rest.split_once(r#"<section id="scopes">"#).unwrap();
    (routes.into(), scopes.into())
}

#[tokio::test]
async fn it_shows_routes_and_scopes_that_were_declared_after_it() {
    let (routes, scopes) = sections(&develop(site), "").await;
    for part in ["6 of 6", "news.about", "/blog/posts/<var>{id}</var>", ">guard<", file!()] {
        assert_has(&routes, part);
    }
    for part in ["/blog/drafts", "blog.drafts", ">Inspector<"] {
        assert_has(&scopes, part);
    }
}

#[tokio::test]
async fn what_every_route_has_is_said_once() {
    let client = develop(|app| {
        app.register(site).layer(axum::Extension(1));
        app.get("/twice", "").layer(axum::Extension(2));
    });
    let (routes, _) = sections(&client, "").await;
    let (above, table) = routes.split_once("<table>").unwrap();
    assert_eq!([above, table].map(|part| part.matches(">Extension<").count()), [1, 1]);
}

#[tokio::test]
async fn it_shows_the_warnings_about_templates() {
    #[derive(Page)]
    #[page(source = r#"{{ view.url("<abuot>")? }}"#)]
    struct Misspelt;

    let client = develop(|app| _ = app.register(site).get("/", async || Misspelt));
    assert_has(client.get("/tools").await.text(), "`&#60;abuot&#62;`");
    assert_lacks(develop(site).get("/tools").await.text(), "Warnings");
}

#[tokio::test]
async fn a_search_keeps_what_has_all_its_words() {
    let client = develop(site);
    let (routes, _) = sections(&client, "q=GUARD+news").await;
    assert_has(&routes, "1 of 6");
    assert_has(&routes, "/news/posts/");

    let (routes, scopes) = sections(&client, "q=drafts").await;
    assert_has(&routes, "No route matches.");
    assert_has(&scopes, "<code>/blog</code>");
    assert_lacks(&scopes, "/news");
}

#[tokio::test]
async fn a_search_and_the_names_in_the_table_stay_text() {
    let client = develop(|app| _ = app.register(site).get("/", "").name(r#""><x>"#));
    let page = client.get("/tools?q=%22%3E%3Cx%3E").await;
    assert_eq!(page.text().matches("&#34;&#62;&#60;x&#62;").count(), 2);
    assert_lacks(page.text(), "<x>");
    assert_eq!(client.get("/tools?q=%ff&q&=%").await.status(), 200);
}

#[tokio::test]
async fn its_links_follow_a_capture_the_base_path_and_a_hosts_nest() {
    let mut app = App::new();
    app.set(Environment::Development).base_path("/shop").mount("/blog", blog);
    app.mount("/{team}/tools", Inspector);
    let client = Client::new(Router::new().nest("/host", app.build().unwrap()));
    let page = client.get("/host/acme/tools").await;
    assert_has(page.text(), r#"href="/shop/host/blog/about""#);
    assert_has(page.text(), r#"src="/shop/host/acme/tools/search.js""#);
    assert_has(client.get("/host/acme/tools/search.js").await.text(), "addEventListener");
}

#[tokio::test]
async fn it_can_be_guarded_like_any_mount() {
    let client = develop(|app| _ = app.mount("/tools", Inspector).before(guard));
    assert_gets(&client, &[("/tools", "401")]).await;
}

#[tokio::test]
async fn it_shows_and_finds_the_routes_inside_a_mounted_router() {
    let old = Router::new()
        .route("/orders", axum::routing::post(""))
        .route("/cart", axum::routing::get(""));
    let client = develop(|app| _ = app.register(site).mount("/shop", old));
    let (routes, _) = sections(&client, "q=orders").await;
    assert_has(&routes, "/shop/orders");
    assert_lacks(&routes, "/shop/cart");
}
