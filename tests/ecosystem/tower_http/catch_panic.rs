use std::any::Any;

use axum::{
    Router,
    http::StatusCode,
    middleware::map_response,
    response::{IntoResponse, Response},
    routing::get,
};
use axum_mount::{prelude::*, testing::Client};
use tower_http::catch_panic::CatchPanicLayer;

use crate::support::{Answer, LayersOn, Module, PREFIX, answer, at, compare};

async fn boom() {
    panic!("boom");
}

fn apology(message: &str) -> Response {
    (StatusCode::SERVICE_UNAVAILABLE, format!("Sorry: {message}")).into_response()
}

fn on_panic(panic: Box<dyn Any + Send>) -> Response {
    apology(panic.downcast_ref::<&str>().unwrap())
}

fn both_ways() -> [Router; 2] {
    let (mut declared, mut mounted) = (App::new(), App::new());
    declared.group(PREFIX, |app| _ = app.get("/boom", boom));
    mounted.mount(PREFIX, Router::new().route("/boom", get(boom)));
    [declared, mounted].map(|app| app.build().unwrap())
}

async fn explode(router: Router) -> Answer {
    answer(Client::new(router).get(&at("/boom"))).await
}

#[tokio::test]
async fn a_mounted_routers_own_layer_catches_its_panics() {
    let module = || {
        let module = Module::new().get("/boom", boom).layer(CatchPanicLayer::custom(on_panic));
        module.with_layers_on(&[LayersOn::Router])
    };
    assert_eq!(compare(module, explode).await.line(), "503 Sorry: boom");
}

#[tokio::test]
async fn the_hosts_layer_catches_the_hosts_panics_and_never_sees_ours() {
    for ours in both_ways() {
        let host = ours.route("/boom", get(boom)).layer(CatchPanicLayer::custom(on_panic));
        assert_eq!(answer(Client::new(host.clone()).get("/boom")).await.line(), "503 Sorry: boom");
        assert_eq!(explode(host).await.line(), "500 Internal Server Error");
    }
}

#[tokio::test]
async fn a_layer_that_reads_the_panics_message_gives_the_same_answer() {
    async fn apologize(response: Response) -> Response {
        response.extensions().get().and_then(Error::panic_message).map(apology).unwrap_or(response)
    }

    let plain = Router::new().nest(PREFIX, Router::new().route("/boom", get(boom)));
    let expected = explode(plain.layer(CatchPanicLayer::custom(on_panic))).await;
    for ours in both_ways() {
        assert_eq!(explode(ours.layer(map_response(apologize))).await, expected);
    }
}
