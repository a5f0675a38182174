//! Links to the current page, with one thing changed.

use axum::{Router, routing::get};
use axum_mount::{Link, prelude::*, testing::Client};

use crate::support::*;

/// Serves the link that `change` makes, from routes, a plain router and the 404 page.
fn site(change: fn(Link) -> Link) -> Router {
    let link = async move |urls: Urls| {
        urls.url(change(Link::this_page())).unwrap_or_else(|error| format!("{:?}", error.kind()))
    };
    built(|app| {
        app.optional_prefix("lang", ["de"], |app| {
            app.mount("/orgs/{org}", move |org: &mut App| {
                org.get("/", link);
                org.get("/posts/{slug}", link);
                org.get("/posts/new", "");
                org.get("/files/{*path}", link);
                org.mount("/plain", Router::new().route("/{id}", get(link)));
                org.not_found(link);
            });
            app.get("/", link);
        });
        app.not_found(link);
    })
}

#[tokio::test]
async fn the_rest_of_the_query_keeps_its_order_and_its_repeats() {
    let expected = [
        ("/orgs/a?tag=a&page=2&tag=b+c&page=9&x", "200 /orgs/a?tag=a&page=3%26&tag=b+c"),
        ("/orgs/a/", "200 /orgs/a?page=3%26"),
        ("/de/orgs/%61/posts/a%2fb?pag%65=1", "200 /de/orgs/a/posts/a%2Fb?page=3%26"),
        ("/orgs/a/files/x/y", "200 /orgs/a/files/x/y?page=3%26"),
        ("/orgs/a/plain/7", "200 /orgs/a/plain/7?page=3%26"),
        ("/orgs/a/posts/%FF", "200 /orgs/a/posts/%FF?page=3%26"),
        ("/orgs/a/nope", "404 /orgs/a/nope?page=3%26"),
        ("//evil.example/", "404 /evil.example/?page=3%26"),
    ];
    let client = Client::new(site(|it| it.set_query("page", "3&").remove_query("x")));
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn a_capture_or_the_optional_prefix_can_change() {
    let link = async |change, path| Client::new(site(change)).get(path).await.text().to_owned();
    assert_eq!(
        link(|it| it.param("lang", "de"), "/orgs/a/posts/b?q=1").await,
        "/de/orgs/a/posts/b?q=1"
    );
    assert_eq!(link(|it| it.param("lang", "de"), "/").await, "/de");
    assert_eq!(link(|it| it.without("lang"), "/de").await, "/");
    assert_eq!(link(|it| it.without("lang"), "/de/orgs/a/nope").await, "/orgs/a/nope");
    assert_eq!(
        link(|it| it.param("org", "b c"), "/de/orgs/a/plain/7").await,
        "/de/orgs/b%20c/plain/7"
    );
    let replace = |it: Link| it.remove_query("tag").query([("tag", "c"), ("tag", "d")]);
    assert_eq!(link(replace, "/?tag=a&page=2").await, "/?page=2&tag=c&tag=d");
    assert_eq!(link(|it| it.param("lang", "fr"), "/orgs/a").await, "UnknownTarget");
    assert_eq!(link(|it| it.param("id", 1), "/orgs/a").await, "UnknownCapture");
    assert_eq!(link(|it| it.param("slug", "new"), "/de/orgs/a/posts/b").await, "InvalidValue");
}

#[tokio::test]
async fn a_hosts_nest_is_kept() {
    let host = Router::new().nest("/in/{tenant}", site(|it| it.param("lang", "de")));
    assert_gets(&Client::new(host), &[("/in/x/orgs/a?q=1", "200 /in/x/de/orgs/a?q=1")]).await;
}
