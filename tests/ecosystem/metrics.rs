//! axum-prometheus, whose `endpoint` label is the `MatchedPath` that its layer sees.

use axum::{Router, http::Method, routing::get};
use axum_mount::{prelude::*, testing::Client};
use axum_prometheus::{
    PrometheusMetricLayer, metrics::set_default_local_recorder,
    metrics_exporter_prometheus::PrometheusBuilder,
};

use crate::support::{LayersOn, Module, PREFIX, at, compare};

/// The counters after these requests, as in `GET 200 /posts/{id} 2`.
async fn counted(router: Router, requests: &[(Method, &str)]) -> Vec<String> {
    let recorder = PrometheusBuilder::new().build_recorder();
    let _recording = set_default_local_recorder(&recorder);
    let client = Client::new(router);
    for (method, path) in requests {
        client.request(method.clone(), path).await;
    }
    let page = recorder.handle().render();
    let counters = page.lines().filter_map(|line| line.strip_prefix("axum_http_requests_total{"));
    let mut counters = Vec::from_iter(counters.map(|line| {
        let (labels, count) = line.rsplit_once("} ").unwrap();
        let values = labels.split('"').skip(1).step_by(2);
        Vec::from_iter(values.chain([count])).join(" ")
    }));
    counters.sort();
    counters
}

fn shop() -> Module {
    Module::new()
        .get("/", async || "index")
        .get("/posts/{id}", async || "post")
        .get("/files/{*path}", async || "file")
        .layer(PrometheusMetricLayer::new())
}

async fn assert_labels_below_the_prefix(places: &'static [LayersOn]) {
    let requests = [
        (Method::GET, "/teams/acme/app"),
        (Method::GET, "/teams/acme/app/posts/1"),
        (Method::GET, "/teams/other/app/posts/2"),
        (Method::GET, "/teams/acme/app/files/a/b"),
        (Method::POST, "/teams/acme/app/posts/1"),
    ];
    let module = || shop().with_layers_on(places);
    assert_eq!(
        compare(module, async |router| counted(router, &requests).await).await,
        [
            "GET 200 /teams/{team}/app 1",
            "GET 200 /teams/{team}/app/files/{*path} 1",
            "GET 200 /teams/{team}/app/posts/{id} 2",
            "POST 405 /teams/{team}/app/posts/{id} 1",
        ]
    );
}

#[tokio::test]
async fn a_layer_on_the_host_labels_a_request_with_its_route() {
    assert_labels_below_the_prefix(&[LayersOn::Host]).await;
}

#[tokio::test]
async fn a_layer_on_the_scope_labels_a_request_with_its_route() {
    assert_labels_below_the_prefix(&[LayersOn::Scope]).await;
}

#[tokio::test]
async fn a_mounted_routers_own_layer_labels_a_request_with_its_route() {
    assert_labels_below_the_prefix(&[LayersOn::Router]).await;
}

#[tokio::test]
async fn a_module_at_the_root_has_the_labels_that_it_would_after_merge() {
    let requests = ["/", "/posts/1", "/posts/2", "/files/a/b"].map(|path| (Method::GET, path));
    assert_eq!(
        compare(|| shop().at_the_root(), async |router| counted(router, &requests).await).await,
        ["GET 200 / 1", "GET 200 /files/{*path} 1", "GET 200 /posts/{id} 2"]
    );
}

#[tokio::test]
async fn a_scopes_layer_does_not_count_the_hosts_routes() {
    let module = || shop().with_layers_on(&[LayersOn::Scope, LayersOn::Host]);
    let requests = [(Method::GET, "/health"), (Method::GET, "/teams/acme/app")];
    assert_eq!(
        compare(module, async |router| counted(router, &requests).await).await,
        ["GET 200 /teams/{team}/app 1"]
    );
}

/// On Axum each of them is a series of its own, labelled with the client's path.
#[tokio::test]
async fn unknown_paths_below_a_prefix_share_a_label() {
    let (one, other) = (at("/no/one"), at("/no/other"));
    let requests = [(Method::GET, &*one), (Method::GET, &*other)];
    let (mut declared, mut mounted) = (App::new(), App::new());
    declared.group(PREFIX, |app| _ = app.get("/posts", async || "posts"));
    mounted.mount(PREFIX, Router::new().route("/posts", get(async || "posts")));

    for app in [declared, mounted] {
        let host = app.build().unwrap().layer(PrometheusMetricLayer::new());
        let counters = counted(host, &requests).await;
        let [counter] = &counters[..] else { panic!("{counters:?}") };
        assert!(counter.starts_with("GET 404 /teams/{team}/app/{"), "{counter}");
        assert!(counter.ends_with(" 2"), "{counter}");
    }
}
