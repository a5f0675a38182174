//! The filters in front of a mounted router's real routes get the state that the host gave.

use axum::{
    Router,
    extract::{Request, State},
    routing::get,
};
use axum_mount::{prelude::*, testing::Client};

use crate::support::{Log, assert_gets};

type Tenant = &'static str;

fn guarded(prefix: &str, router: Router<Tenant>, log: &Log) -> Router<Tenant> {
    let (mut app, log) = (App::new(), log.clone());
    app.mount(prefix, router).before(move |State(name): State<Tenant>| {
        log.push(name);
        std::future::ready(())
    });
    app.build().unwrap()
}

#[tokio::test]
async fn each_copy_of_a_built_router_has_the_state_that_it_was_given() {
    let log = Log::default();
    let show = async |State(name): State<Tenant>| name;
    let router = Router::new().route("/x", get(show).post(show)).route("/{id}", get(show));
    for prefix in ["/old", ""] {
        let built = guarded(prefix, router.clone(), &log);
        let twice = Router::new().nest("/1", built.clone()).nest("/2", built);
        let clients =
            ["a", "b", "c"].map(|name| (name, Client::new(twice.clone().with_state(name))));
        for (name, client) in clients {
            for path in [format!("/1{prefix}/x"), format!("/2{prefix}/x"), format!("/2{prefix}/7")]
            {
                assert_gets(&client, &[(&path, &format!("200 {name}"))]).await;
                assert_eq!(log.take(), name);
            }
        }
    }
}

#[tokio::test]
async fn the_filters_of_a_route_that_takes_no_state_get_the_state_of_their_own_copy() {
    let log = Log::default();
    let built = guarded("/old", Router::new().route("/x", get("old")).with_state(()), &log);
    let twice = Router::new().nest("/1", built.clone()).nest("/2", built);
    let [a, b] = ["a", "b"].map(|name| Client::new(twice.clone().with_state(name)));
    for (client, path) in [(&a, "/1/old/x"), (&b, "/1/old/x"), (&a, "/2/old/x"), (&b, "/2/old/x")] {
        assert_gets(client, &[(path, "200 old")]).await;
    }
    assert_eq!(log.take(), "a, b, a, b");
}

#[tokio::test]
async fn a_routers_middleware_is_built_once_for_each_state() {
    let log = Log::default();
    let building = log.clone();
    let noted = tower::layer::layer_fn(move |route| {
        building.push("built");
        route
    });
    let router = Router::new().route("/", get("index").route_layer(noted));
    let client = Client::new(guarded("/old", router, &Log::default()).with_state("a"));
    assert_gets(&client, &[("/old", "200 index"), ("/old/", "200 index"), ("/old/x", "404")]).await;
    assert_eq!(log.take(), "built");
}

#[test]
fn middleware_that_needs_a_runtime_is_not_built_before_there_is_one() {
    fn router<S: Clone + Send + Sync + 'static>(state: S) -> Router {
        let methods = || {
            let spawns = tower::layer::layer_fn(|route| {
                tokio::spawn(async {});
                route
            });
            get("ok").route_layer(spawns)
        };
        let mut app = App::new();
        app.mount("/old", Router::new().route("/x", methods()));
        app.route("/new", methods());
        app.build().unwrap().with_state(state)
    }
    for router in [router(()), router(7)] {
        tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async {
            assert_gets(&Client::new(router), &[("/old/x", "200 ok"), ("/new", "200 ok")]).await;
        });
    }
}

#[tokio::test]
async fn a_built_application_keeps_its_one_state_inside_another() {
    let log = Log::default();
    let inner = guarded("/old", Router::new().route("/x", get("old")).with_state(()), &log);
    let client = Client::new(guarded("/{team}", inner, &log).with_state("a"));
    assert_gets(&client, &[("/t/nope", "404"), ("/t/old/x", "200 old")]).await;
    assert_eq!(log.take(), "a, a, a");
}

#[tokio::test]
async fn a_router_that_is_nested_twice_and_given_its_state_once_serves_its_services_behind_filters_that_take_none()
 {
    let files = tower::service_fn(async |_: Request| Ok::<_, std::convert::Infallible>("file"));
    let mut app = App::<u8>::new();
    app.mount("/old", Router::new().nest_service("/static", files)).before(async || ());
    let ours = app.build().unwrap();
    let host = Router::new().nest("/en", ours.clone()).nest("/de", ours).with_state(7);
    assert_gets(&Client::new(host), &[("/en/old/static/a", "200 file")]).await;
}
