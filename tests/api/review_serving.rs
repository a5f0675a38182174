//! Faults in the request path and in links. Each test states what should hold.

use std::future::pending;

use axum::{
    Router,
    body::{Body, to_bytes},
    extract::{Query, Request},
    http::{HeaderMap, Method, StatusCode, header::CACHE_CONTROL},
    middleware::{Next, from_fn, map_request},
    response::Redirect,
    routing::{delete, get, post},
};
use axum_mount::{Versioning, prelude::*, testing::Client};
use futures_util::FutureExt;
use tower::limit::ConcurrencyLimitLayer;
use tower_http::{
    compression::CompressionLayer, cors::CorsLayer, set_header::SetResponseHeaderLayer,
};

use crate::support::{Log, answer, assert_gets, built, page, serve};

async fn deny() -> Result<(), StatusCode> {
    Err(StatusCode::FORBIDDEN)
}

async fn preflight(client: &Client, path: &str) -> (u16, bool) {
    let call = client.request(Method::OPTIONS, path).header("origin", "https://example.org");
    let reply = call.header("access-control-request-method", "POST").await;
    (reply.status().as_u16(), reply.header("access-control-allow-origin").is_some())
}

#[tokio::test]
async fn a_doubled_slash_after_a_hosts_nest_does_not_lead_past_a_guard() {
    let old = Router::new().route("/x", get("old")).route("/admin/users", get("users"));
    let plain = Client::new(Router::new().nest("/app", old.clone()));
    assert_gets(&plain, &[("/app//x", "404")]).await;

    let ours = built(|app| {
        app.register(old).get("/x", "new").before(deny);
        app.group("/admin", |admin| _ = admin.before(deny));
    });
    let client = Client::new(Router::new().nest("/app", ours));
    assert_gets(&client, &[("/app/x", "403"), ("/app/admin/users", "403")]).await;
    let got = [answer(client.get("/app//x")).await, answer(client.get("/app//admin/users")).await];
    assert!(got.iter().all(|got| got == "403" || got == "404"), "{got:?}");
}

#[tokio::test]
async fn a_hosts_route_layer_covers_each_of_two_routers_at_the_root() {
    let first = Router::new().route("/", get("first"));
    let second = Router::new().route("/", get("second")).route("/secret", get("secret"));
    let by_host = built(|app| {
        app.mount("/", first.clone()).host("a.example.org");
        app.mount("/", second.clone()).host("b.example.org");
    });
    let by_version = built(|app| {
        app.versioning(Versioning::header("accept-version"));
        app.version(["v1"], |v1| _ = v1.register(first));
        app.version(["v2"], |v2| _ = v2.register(second));
    });
    let mut got = Vec::new();
    for ours in [by_host, by_version] {
        let auth = from_fn(async |_: Request, _: Next| StatusCode::UNAUTHORIZED);
        let client = Client::new(Router::new().merge(ours).route_layer(auth));
        for path in ["/", "/secret"] {
            let call = client.get(path).header("host", "b.example.org");
            got.push(answer(call.header("accept-version", "v2")).await);
        }
    }
    assert_eq!(got, ["401"; 4]);
}

#[tokio::test]
async fn a_hosts_handler_wins_over_a_mounted_routers_on_the_same_path() {
    let ours = built(|app| _ = app.mount("/shop", Router::new().route("/cart", get("old"))));
    let host = Router::new().route("/shop/cart", get("the host's")).merge(ours);
    assert_gets(&Client::new(host), &[("/shop/cart", "200 the host's")]).await;
}

#[tokio::test]
async fn a_page_that_prints_nothing_itself_still_gets_its_layout() {
    #[derive(Layout)]
    #[layout(source = r#"site({{ view.slot("side") }}|{{ view.content() }})"#)]
    struct Site;
    let client = serve(|app| {
        app.layout(async || Site);
        app.get("/slots", async || page!(r#"{{ view.content_for("side", "menu") }}"#));
    });
    assert_gets(&client, &[("/slots", "200 site(menu|)")]).await;
}

#[tokio::test]
async fn a_nested_layout_can_give_a_slot_its_default() {
    #[derive(Layout)]
    #[layout(source = r#"{{ view.title("Site") }}({{ view.content() }})"#)]
    struct Site;
    #[derive(Layout)]
    #[layout(
        source = r#"{% if !view.has_slot("title") %}{{ view.set_title("Blog") }}{% endif %}{{ view.content() }}"#
    )]
    struct Blog;
    let client = serve(|app| {
        app.layout(async || Site).group("/blog", |blog| {
            blog.nested_layout(async || Blog).get("/", async || page!("posts"));
        });
    });
    assert_gets(&client, &[("/blog", "200 Blog · Site(posts)")]).await;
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

#[tokio::test]
async fn a_bare_status_keeps_what_was_said_about_caching_it() {
    let private = SetResponseHeaderLayer::overriding(
        CACHE_CONTROL,
        "private".parse::<axum::http::HeaderValue>().unwrap(),
    );
    let router = Router::new().route("/mine", get(StatusCode::NOT_FOUND)).layer(private);
    let client = serve(|app| {
        app.mount("/old", router);
        app.get("/gone", async || (StatusCode::GONE, [(CACHE_CONTROL, "max-age=60")]));
    });
    let (mine, gone) = (client.get("/old/mine").await, client.get("/gone").await);
    let got = [mine.header("cache-control"), gone.header("cache-control")];
    assert_eq!(got, [Some("private"), Some("max-age=60")]);
}

#[tokio::test]
async fn a_routers_own_temporary_redirect_is_left_alone() {
    let router =
        Router::new().route("/account/login", get(async || Redirect::temporary("/login/")));
    let client = serve(|app| _ = app.mount("/old", router));
    assert_eq!(client.get("/old/account/login").await.header("location"), Some("/login/"));
}

#[tokio::test]
async fn axums_path_works_behind_a_method_routers_layer() {
    let show = async |axum::extract::Path(id): axum::extract::Path<u32>| id.to_string();
    let buffer = from_fn(async |request: Request, next: Next| {
        let (parts, body) = request.into_parts();
        next.run(Request::from_parts(parts, Body::from(to_bytes(body, 99).await.unwrap()))).await
    });
    let client = serve(|app| {
        app.group("/{team}", |team| {
            team.route("/zipped/{id}", get(show).layer(CompressionLayer::new()));
            team.route("/signed/{id}", post(show).layer(buffer));
        });
    });
    let mut got = Vec::new();
    for _ in 0..2 {
        got.push(client.get("/a/zipped/7").header("accept-encoding", "gzip").await.status());
        got.push(client.post("/a/signed/7").body("sent").await.status());
    }
    assert_eq!(got, [StatusCode::OK; 4]);
}

#[tokio::test]
async fn a_handler_that_reads_no_body_is_not_run_twice_for_what_its_error_says() {
    #[derive(serde::Deserialize)]
    struct Coupon {
        code: String,
    }
    let log = Log::default();
    let running = log.clone();
    let redeem = async move |Query(Coupon { code })| {
        running.push("ran");
        (StatusCode::NOT_FOUND, format!("no coupon {code}"))
    };
    let client =
        serve(|app| _ = app.group("/{team}", |team| _ = team.route("/{id}", post(redeem))));
    client.post("/a/1?code=unknown+field+%60team%60,+expected").await;
    assert_eq!(log.take(), "ran");
}

#[tokio::test]
async fn a_routers_own_404_stays_one_when_the_method_was_overridden() {
    let router = Router::new()
        .route("/orders/{id}", delete(async || (StatusCode::NOT_FOUND, "no such order")));
    let client =
        serve(|app| _ = app.mount("/shop", router).method_override().get("/orders/{id}", ""));
    assert_eq!(answer(client.request(Method::DELETE, "/shop/orders/1")).await, "404 no such order");
    let call = client.post("/shop/orders/1").form(&[("_method", "DELETE")]);
    assert_eq!(answer(call).await, "404 no such order");
}

#[tokio::test]
async fn a_preflight_reaches_the_layer_of_a_version_that_is_not_the_default() {
    let client = serve(|app| {
        app.versioning(Versioning::header("accept-version").default_to("v1"));
        app.version(["v1"], |v1| _ = v1.post("/both", ""));
        app.version(["v2"], |v2| {
            v2.layer(CorsLayer::permissive()).post("/both", "");
            v2.mount("/router", Router::new().route("/x", post("")));
        });
    });
    let got = [preflight(&client, "/router/x").await, preflight(&client, "/both").await];
    assert_eq!(got, [(200, true); 2]);
}

#[tokio::test]
async fn an_error_handler_sees_that_a_layer_marked_a_header_as_sensitive() {
    let mark = map_request(async |mut request: Request| {
        request.headers_mut().get_mut("authorization").unwrap().set_sensitive(true);
        request
    });
    let client = serve(|app| {
        app.layer(mark)
            .not_found(async |headers: HeaderMap| format!("{:?}", headers["authorization"]));
        app.get("/x", StatusCode::NOT_FOUND);
    });
    assert_eq!(answer(client.get("/x").header("authorization", "secret")).await, "404 Sensitive");
}

#[tokio::test]
async fn a_stateful_routers_layer_is_built_once_however_its_route_is_reached() {
    let log = Log::default();
    let running = log.clone();
    let slow = async move || {
        running.push("running");
        pending::<()>().await;
    };
    let mut app = App::<u8>::new();
    app.mount("/old", Router::new().route("/", get(slow).layer(ConcurrencyLimitLayer::new(1))));
    let client = Client::new(app.build().unwrap().with_state(7));
    let mut calls = ["/old", "/old/"].map(|path| answer(client.get(path)).boxed());
    calls.iter_mut().for_each(|call| assert!(call.now_or_never().is_none()));
    assert_eq!(log.take(), "running");
}

#[tokio::test]
async fn a_hosts_layer_that_rewrites_the_path_does_not_change_a_routers_route() {
    let router = || Router::new().route("/a", get("a")).route("/b", get("b"));
    let rewrite = map_request(async |mut request: Request| {
        *request.uri_mut() = "/old/b".parse().unwrap();
        request
    });
    for host in [Router::new().nest("/old", router()), built(|app| _ = app.mount("/old", router()))]
    {
        assert_gets(&Client::new(host.layer(rewrite.clone())), &[("/old/a", "200 a")]).await;
    }
}

#[tokio::test]
async fn a_router_that_is_nested_twice_and_given_its_state_once_serves_its_services() {
    let files = tower::service_fn(async |_: Request| Ok::<_, std::convert::Infallible>("file"));
    let mut app = App::<u8>::new();
    app.mount("/old", Router::new().nest_service("/static", files)).before(async || ());
    let ours = app.build().unwrap();
    let host = Router::new().nest("/en", ours.clone()).nest("/de", ours).with_state(7);
    assert_gets(&Client::new(host), &[("/en/old/static/a", "200 file")]).await;
}

#[tokio::test]
async fn a_success_beside_a_routers_route_has_no_empty_allow() {
    let router = Router::new().route("/posts/{post}", delete("gone"));
    let client =
        serve(|app| _ = app.mount("/shop", router).method_override().get("/posts/{id}", "new"));
    let ours = client.get("/shop/posts/1").await;
    let theirs = client.post("/shop/posts/1").form(&[("_method", "DELETE")]).await;
    let got = [&ours, &theirs].map(|reply| (reply.text(), reply.header("allow")));
    assert_eq!(got, [("new", None), ("gone", None)]);
}

#[tokio::test]
async fn a_hosts_layer_sees_the_real_route_of_each_versions_router() {
    let log = Log::default();
    let labels = log.clone();
    let label = from_fn(move |request: Request, next: Next| {
        labels.push(request.extensions().get().map_or("-", axum::extract::MatchedPath::as_str));
        next.run(request)
    });
    let first = Router::new().route("/", get(""));
    let second = first.clone().route("/posts/{id}", get("post"));
    let ours = built(|app| {
        app.versioning(Versioning::header("accept-version"));
        app.version(["v1"], |v1| _ = v1.mount("/shop", first));
        app.version(["v2"], |v2| _ = v2.mount("/shop", second));
    });
    let call = Client::new(ours.layer(label)).get("/shop/posts/1").header("accept-version", "v2");
    assert_eq!(answer(call).await, "200 post");
    assert_eq!(log.take(), "/shop/posts/{id}");
}

#[tokio::test]
async fn a_guard_that_takes_axums_path_reads_its_own_prefix_beside_a_routers_route() {
    #[derive(serde::Deserialize)]
    struct Team {
        team: String,
    }
    async fn only_mine(
        axum::extract::Path(it): axum::extract::Path<Team>,
    ) -> Result<(), StatusCode> {
        (it.team == "mine").then_some(()).ok_or(StatusCode::FORBIDDEN)
    }
    let client = serve(|app| {
        app.register(Router::new().route("/teams/{org}/docs/{team}", get("old")));
        let docs = Router::new().route("/docs/{name}", get("secret"));
        app.mount("/teams/{team}", docs).before(only_mine);
    });
    let expected = [("/teams/other/docs/a", "403"), ("/teams/other/docs/mine", "403")];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn a_guard_that_takes_axums_path_works_where_a_router_has_named_the_capture_otherwise() {
    #[derive(serde::Deserialize)]
    struct Team {
        team: String,
    }
    let guard = async |axum::extract::Path(it): axum::extract::Path<Team>| {
        (it.team == "mine").then_some(()).ok_or(StatusCode::FORBIDDEN)
    };
    let client = serve(|app| {
        app.register(Router::new().route("/teams/{id}/docs", get("old")));
        app.mount("/teams/{team}", Router::new().route("/docs", get("docs"))).before(guard);
    });
    assert_gets(&client, &[("/teams/mine/docs", "200 docs"), ("/teams/other/docs", "403")]).await;
}
