use axum::{
    extract::{MatchedPath, NestedPath, OriginalUri},
    http::Uri,
};
use axum_mount::{prelude::*, testing::Client};

use crate::support::{Log, assert_gets, guard, serve};

fn blog(app: &mut App) {
    app.get("/", async || "index");
    app.get("/posts/{id}", async |Path(id): Path<u32>| format!("post {id}"));
    app.not_found(async || "not in the blog");
}

#[tokio::test]
async fn every_spelling_of_a_prefix_is_one_prefix_that_matches_whole_segments() {
    for prefix in ["/blog", "/blog/", "blog"] {
        let client = serve(|app| _ = app.mount(prefix, blog));
        let expected = [
            ("/blog", "200 index"),
            ("/blog/", "200 index"),
            ("/blog/posts/1", "200 post 1"),
            ("/blog/nope", "404 not in the blog"),
            ("/blog/posts/1/more", "404 not in the blog"),
            ("/blogger", "404"),
        ];
        assert_gets(&client, &expected).await;
    }
}

#[tokio::test]
async fn an_empty_prefix_and_a_slash_are_the_root() {
    for prefix in ["", "/"] {
        let client = serve(|app| _ = app.mount(prefix, blog));
        assert_gets(
            &client,
            &[("/", "200 index"), ("/posts/2", "200 post 2"), ("/x", "404 not in the blog")],
        )
        .await;
    }
}

#[tokio::test]
async fn a_prefix_that_is_not_ascii_matches_what_browsers_send() {
    let client = serve(|app| _ = app.mount("/café au lait", blog));
    assert_gets(
        &client,
        &[
            ("/caf%C3%A9%20au%20lait", "200 index"),
            ("/caf%C3%A9%20au%20lait/posts/3", "200 post 3"),
        ],
    )
    .await;
}

#[tokio::test]
async fn groups_nest_with_captures_and_leave_a_handlers_path_alone() {
    let client = serve(|app| {
        app.group("/{org}", |org| {
            _ = org.group("/teams/{team}", |team| _ = team.mount("/blog", blog))
        });
    });
    assert_gets(
        &client,
        &[("/a/teams/b/blog/posts/4", "200 post 4"), ("/a/teams/b/blog/x", "404 not in the blog")],
    )
    .await;
}

#[tokio::test]
async fn a_mount_owns_its_prefix_even_where_its_routes_start_with_a_capture() {
    let client = serve(|app| {
        app.get("/{a}/{b}/{c}", async || "the root's");
        app.mount("/blog", |app: &mut App| {
            app.not_found(async || "not in the blog");
            app.get("/{id}", async || "post");
            app.get("/{id}/{part}/edit", async || "edit");
        });
    });
    assert_gets(
        &client,
        &[("/blog/1", "200 post"), ("/blog/1/2/edit", "200 edit"), ("/x/1/2", "200 the root's")],
    )
    .await;
    for path in [
        "/blog",
        "/blog/",
        "/blog//",
        "/blog/1/",
        "/blog/1/2",
        "/blog/1/2/",
        "/blog/1/2/3",
        "/blog/1/2/edit/x",
    ] {
        assert_gets(&client, &[(path, "404 not in the blog")]).await;
    }
}

#[tokio::test]
async fn an_unknown_path_gets_the_nearest_inherited_not_found_handler() {
    let client = serve(|app| {
        app.not_found(async || "root");
        app.group("/a", |a| {
            a.not_found(async || "a");
            a.group("/b", |_| {});
        });
        app.group("/c", |_| {});
    });
    assert_gets(&client, &[("/a/b/x", "404 a"), ("/c/x", "404 root"), ("/x", "404 root")]).await;
}

#[tokio::test]
async fn a_group_with_no_prefix_keeps_its_filters_from_its_neighbours() {
    let client = serve(|app| {
        app.group("/shop", |shop| {
            shop.group("", |private| _ = private.before(guard).get("/orders", async || "orders"));
            shop.get("/items", async || "items");
        });
    });
    assert_gets(
        &client,
        &[("/shop/orders", "401"), ("/shop/items", "200 items"), ("/shop/x", "404")],
    )
    .await;
}

#[tokio::test]
async fn a_handler_sees_its_request_as_under_nest() {
    async fn show(
        uri: Uri,
        original: OriginalUri,
        nested: NestedPath,
        matched: MatchedPath,
    ) -> String {
        format!("{uri} {} {} {}", original.0, nested.as_str(), matched.as_str())
    }
    let client = serve(|app| {
        _ = app.group("/a", |a| _ = a.mount("/{b}", |app: &mut App| _ = app.get("/x/{id}", show)))
    });
    assert_gets(&client, &[("/a/b/x/1?q=2", "200 /x/1?q=2 /a/b/x/1?q=2 /a/{b} /a/{b}/x/{id}")])
        .await;
}

#[tokio::test]
async fn each_scopes_filters_see_the_uri_without_that_scopes_prefix() {
    let log = Log::default();
    let client = serve(|app| {
        app.before(log.uri()).group("/{a}", |a| {
            _ = a.before(log.uri()).group("/b", |b| _ = b.before(log.uri()).get("/", log.uri()))
        });
    });
    client.get("/x%20y/b?q").await;
    assert_eq!(log.take(), "/x%20y/b?q, /b?q, /?q, /?q");
    client.get("/x/b/").await;
    assert_eq!(log.take(), "/x/b/, /b/, /, /");
}

#[tokio::test]
async fn a_prefix_whose_capture_could_not_be_linked_to_is_not_found() {
    let client = serve(|app| _ = app.not_found(async || "root").mount("/teams/{team}/blog", blog));
    for team in ["", "..", "%2e", "%FF"] {
        assert_gets(&client, &[(&format!("/teams/{team}/blog"), "404 root")]).await;
    }
}

#[tokio::test]
async fn a_mount_can_be_limited_to_a_host_name() {
    let client = serve(|app| {
        app.mount("/", blog).host("Blog.example.org").name("blog");
        app.get("/", async || "any host");
    });
    for (host, path, expected) in [
        ("blog.example.org", "/", "index"),
        ("BLOG.example.org.:8080", "/posts/1", "post 1"),
        ("blog.example.org", "/x", "not in the blog"),
        ("example.org", "/", "any host"),
        ("example.org", "/posts/1", ""),
    ] {
        assert_eq!(client.get(path).header("host", host).await.text(), expected, "{host}{path}");
    }
    assert_eq!(client.get("http://blog.example.org/").await.text(), "index");
}

#[tokio::test]
async fn a_prefix_may_use_up_all_the_captures_that_axum_allows() {
    let prefix = String::from_iter((0..25).map(|n| format!("/{{c{n}}}")));
    let client = serve(|app| _ = app.group(&prefix, |group| _ = group.not_found("inside")));
    assert_gets(&client, &[(&"/x".repeat(27), "404 inside")]).await;
}

#[tokio::test]
async fn a_uri_that_a_layer_rewrites_stays_so_further_in() {
    let rewrite = tower::util::MapRequestLayer::new(|mut request: axum::extract::Request| {
        *request.uri_mut() = format!("{}?seen", request.uri().path()).parse().unwrap();
        request
    });
    let log = Log::default();
    let client = serve(|app| {
        let b = app.mount("/a", |_: &mut App| {}).layer(rewrite).mount("/b", |_: &mut App| {});
        b.before(log.uri());
        b.mount("/c", |c: &mut App| _ = c.get("/d", async |uri: Uri| uri.to_string()));
    });
    assert_gets(&client, &[("/a/b/c/d?asked", "200 /d?seen")]).await;
    assert_eq!(log.take(), "/c/d?seen");
}

#[tokio::test]
async fn a_hosts_functions_see_its_uri_as_it_was_sent_while_a_module_serves() {
    #[derive(Layout)]
    #[layout(source = "layout {{ uri }}, {{ view.content() }}")]
    struct Site {
        uri: Uri,
    }
    let log = Log::default();
    let mut app = App::new();
    app.before(log.uri());
    app.layout(async |uri: Uri| Site { uri }).request_helper(async |uri: Uri| Ok::<_, Error>(uri));
    app.rescue_all(async |uri: Uri| format!("no {uri}"));
    app.mount("/u/{mail}", |user: &mut App| {
        user.get("/x", async |Current(outer): Current<Uri>, own: Uri| {
            crate::support::page!("{{ text }}", text: String = format!("helper {outer}, own {own}"))
        });
    });
    let client = Client::new(axum::Router::new().nest("/{host}", app.build().unwrap()));
    let page = "200 layout /u/a%40b/x?q, helper /u/a%40b/x?q, own /x?q";
    assert_gets(&client, &[("/h/u/a%40b/x?q", page), ("/h/u/%61/y", "404 no /u/%61/y")]).await;
    assert_eq!(log.take(), "/u/a%40b/x?q, /u/%61/y");
}
