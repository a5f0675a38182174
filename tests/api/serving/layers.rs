use std::{future::pending, sync::Arc, time::Duration};

use axum::{
    Router,
    body::to_bytes,
    extract::{MatchedPath, NestedPath, Request},
    http::StatusCode,
    middleware::{Next, from_fn},
    response::Response,
    routing::get,
};
use axum_mount::{prelude::*, testing::Client};
use futures_util::{FutureExt, future::BoxFuture};
use tokio::sync::{Notify, mpsc};
use tower::{
    limit::ConcurrencyLimitLayer,
    load_shed::{LoadShedLayer, error::Overloaded},
    timeout::TimeoutLayer,
};

use crate::support::{Log, answer, assert_gets, built, page, serve};

/// Starts a request for each path, and gives those that are left waiting.
fn start<'a>(
    client: &Client,
    paths: impl IntoIterator<Item = &'a str>,
) -> Vec<BoxFuture<'static, String>> {
    let calls = paths.into_iter().map(|path| answer(client.get(path)).boxed());
    calls.filter_map(|mut call| (&mut call).now_or_never().is_none().then_some(call)).collect()
}

#[tokio::test]
async fn a_method_routers_layer_is_built_once() {
    fn limited<S: Clone + Send + Sync + 'static>(log: &Log, state: S) -> Client {
        let methods = || {
            let log = log.clone();
            get(async move || {
                log.push("running");
                pending::<()>().await;
            })
            .layer(ConcurrencyLimitLayer::new(1))
        };
        let mut app = App::new();
        app.route("/route", methods());
        app.mount("/mounted", methods());
        app.mount("/router", Router::new().route("/x", methods()));
        Client::new(app.build().unwrap().with_state(state))
    }
    let log = Log::default();
    for client in [limited(&log, ()), limited(&log, 7)] {
        for paths in [["/route"; 2], ["/mounted", "/mounted/"], ["/router/x"; 2]] {
            let waiting = start(&client, paths.repeat(4));
            assert_eq!((waiting.len(), &*log.take()), (8, "running"), "{paths:?}");
        }
    }
}

#[tokio::test]
async fn readiness_passes_between_adjacent_layers_unless_the_route_skips_one() {
    let log = Log::default();
    let client = serve(|app| {
        app.layer(from_fn(log.around("outer"))).layer(LoadShedLayer::new());
        app.layer(TimeoutLayer::new(Duration::from_secs(600)));
        app.named_layer("limit", ConcurrencyLimitLayer::new(1));
        app.rescue(async |_: Caught<Overloaded>| (StatusCode::SERVICE_UNAVAILABLE, "busy"));
        app.get("/slow", pending::<()>);
        app.get("/quick", "quick");
        app.get("/health", "up").skip("limit");
    });
    let waiting = start(&client, ["/slow"]);
    let quick = answer(client.get("/quick")).now_or_never();
    assert_eq!(quick.as_deref(), Some("503 busy"));
    assert_gets(&client, &[("/health", "200 up")]).await;
    drop(waiting);
    assert_gets(&client, &[("/quick", "200 quick")]).await;
}

#[tokio::test]
async fn a_layer_that_never_asks_for_readiness_still_works_before_one_that_needs_it() {
    let careless = tower::layer::layer_fn(|inner: axum_mount::NextService| {
        tower::service_fn(move |request: Request| tower::Service::call(&mut inner.clone(), request))
    });
    let client =
        serve(|app| _ = app.layer(careless).layer(ConcurrencyLimitLayer::new(1)).get("/", "ok"));
    assert_gets(&client, &[("/", "200 ok"), ("/", "200 ok")]).await;
}

#[tokio::test]
async fn a_page_that_finishes_after_its_layer_has_answered_keeps_its_links_and_layouts() {
    #[derive(Layout)]
    #[layout(source = "{{ name }}({{ view.content() }})")]
    struct Named {
        name: &'static str,
    }
    let (sender, mut finished) = mpsc::unbounded_channel::<Response>();
    let [started, go_on] = [(); 2].map(|()| Arc::new(Notify::new()));
    let (has_started, may_go_on) = (started.clone(), go_on.clone());
    let stale = from_fn(move |request: Request, next: Next| {
        let (sender, has_started) = (sender.clone(), has_started.clone());
        async move {
            tokio::spawn(next.run(request).map(move |fresh| sender.send(fresh).unwrap()));
            has_started.notified().await;
            "stale"
        }
    });
    let client = serve(|app| {
        app.layer(stale).layout(async || Named { name: "site" }).get("/", "").name("index");
        let blog = app.mount("/{team}/blog", |_: &mut App| {});
        blog.nested_layout(async || Named { name: "blog" });
        let slow = async move || {
            started.notify_one();
            may_go_on.notified().await;
            page!(r#"{{ view.url("index")? }}"#)
        };
        blog.get("/", slow).name("index");
    });
    assert_gets(&client, &[("/acme/blog", "200 stale")]).await;
    go_on.notify_one();
    let fresh = to_bytes(finished.recv().await.unwrap().into_body(), 99).await.unwrap();
    assert_eq!(fresh, "site(blog(/acme/blog))");
}

#[tokio::test]
async fn every_layer_sees_the_uri_and_the_paths_that_it_would_under_nest() {
    let log = Log::default();
    let note = || {
        let log = log.clone();
        from_fn(move |request: Request, next: Next| {
            let nested = request.extensions().get().map_or("-", NestedPath::as_str);
            let matched = request.extensions().get().map_or("-", MatchedPath::as_str);
            log.push(format!("{} {nested} {matched}", request.uri()));
            next.run(request)
        })
    };
    let posts = || Router::new().route("/posts/{id}", get("")).layer(note());
    let api = Router::new().nest("/blog", posts().layer(note())).layer(note());
    let plain = Router::new().nest("/{api}", api).layer(note());
    let ours = |blog: &dyn Fn(&mut App)| {
        built(|app| {
            app.layer(note()).group("/{api}", |api| _ = api.layer(note()).group("/blog", blog));
        })
    };
    let declared = ours(&|blog| _ = blog.layer(note()).get("/posts/{id}", "").layer(note()));
    let mounted = ours(&|blog| _ = blog.layer(note()).register(posts()));

    for host in ["", "/host", "/{tenant}"] {
        let mut seen = Vec::new();
        for router in [&plain, &declared, &mounted].map(Router::clone) {
            let router = if host.is_empty() { router } else { Router::new().nest(host, router) };
            let path = if host.is_empty() { "" } else { "/host" };
            Client::new(router.layer(note())).get(&format!("{path}/api/blog/posts/1?q")).await;
            seen.push(log.take());
        }
        assert!(seen[0].contains(&format!("/blog/posts/1?q {host}/{{api}} ")), "{}", seen[0]);
        assert_eq!([&seen[1], &seen[2]], [&seen[0]; 2]);
    }
}

#[tokio::test]
async fn the_nested_path_of_an_index_has_no_slash() {
    let show = async |nested: NestedPath| nested.as_str().to_owned();
    let client = serve(|app| _ = app.group("/blog", |blog| _ = blog.get("/", show)));
    assert_gets(&client, &[("/blog", "200 /blog"), ("/blog/", "200 /blog")]).await;
}

#[tokio::test]
async fn a_layer_can_send_the_same_request_in_twice() {
    let twice = from_fn(async |request: Request, next: Next| {
        let (parts, body) = request.into_parts();
        next.clone().run(Request::from_parts(parts.clone(), axum::body::Body::empty())).await;
        next.run(Request::from_parts(parts, body)).await
    });
    let log = Log::default();
    let client = serve(|app| {
        app.layer(twice).layer(ConcurrencyLimitLayer::new(1));
        app.group("/a", |a| _ = a.before(log.uri()).get("/x", async |urls: Urls| urls.url("/a/x")));
    });
    assert_gets(&client, &[("/a/x", "200 /a/x")]).await;
    assert_eq!(log.take(), "/x, /x");
}

#[tokio::test]
async fn a_hosts_limit_on_a_mounted_router_is_shared_by_connections() {
    let log = Log::default();
    let running = log.clone();
    let slow = async move || {
        running.push("running");
        pending::<()>().await;
    };
    let shop: Router = Router::new().route("/x", get(slow)).with_state(7);
    for host in
        [Router::new().nest("/shop", shop.clone()), built(|app| _ = app.mount("/shop", shop))]
    {
        let host = host.layer(ConcurrencyLimitLayer::new(1));
        // `axum::serve(listener, router)` calls `with_state` for each connection, as a client does.
        let waiting = [(); 3].map(|()| start(&Client::new(host.clone()), ["/shop/x"]));
        assert_eq!(log.take(), "running");
        drop(waiting);
    }
}
