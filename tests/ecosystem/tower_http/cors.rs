use axum::{
    Router,
    extract::Request,
    http::{HeaderMap, HeaderValue, Method, StatusCode},
    middleware::{Next, from_fn},
    response::Response,
    routing::post,
};
use axum_mount::{
    prelude::*,
    testing::{Call, Client},
};
use tower_http::cors::CorsLayer;

use crate::support::{Module, PREFIX, answer, at, compare};

const ORIGIN: &str = "https://app.example";
const ALLOWED: &str = "access-control-allow-origin";

fn cors() -> CorsLayer {
    CorsLayer::new().allow_origin([HeaderValue::from_static(ORIGIN)]).allow_methods([Method::POST])
}

fn orders() -> Module {
    Module::new().post("/orders", async || "ordered")
}

fn order(client: &Client, origin: &str) -> Call {
    client.post(&at("/orders")).header("origin", origin)
}

fn preflight(client: &Client) -> Call {
    let call = client.request(Method::OPTIONS, &at("/orders")).header("origin", ORIGIN);
    call.header("access-control-request-method", "POST")
}

async fn require_key(headers: HeaderMap) -> Result<(), StatusCode> {
    headers.contains_key("x-key").then_some(()).ok_or(StatusCode::UNAUTHORIZED)
}

async fn guard(headers: HeaderMap, request: Request, next: Next) -> Result<Response, StatusCode> {
    require_key(headers).await?;
    Ok(next.run(request).await)
}

#[tokio::test]
async fn the_layer_answers_a_preflight_and_marks_its_origins_requests() {
    let [preflight, ours, foreign] = compare(
        || orders().layer(cors()),
        async |router| {
            let client = Client::new(router);
            [
                answer(preflight(&client)).await,
                answer(order(&client, ORIGIN)).await,
                answer(order(&client, "https://other.example")).await,
            ]
        },
    )
    .await;
    assert_eq!((preflight.status, preflight.header(ALLOWED)), (200, Some(ORIGIN)));
    assert_eq!(preflight.header("access-control-allow-methods"), Some("POST"));
    assert_eq!((&*ours.line(), ours.header(ALLOWED)), ("200 ordered", Some(ORIGIN)));
    assert_eq!(foreign.header(ALLOWED), None);
}

#[tokio::test]
async fn a_guard_inside_the_layer_lets_a_preflight_be_and_its_refusal_can_be_read() {
    let module = || orders().layer(cors()).layer(from_fn(guard));
    let [preflight, refused] = compare(module, async |router| {
        let client = Client::new(router);
        [answer(preflight(&client)).await, answer(order(&client, ORIGIN)).await]
    })
    .await;
    assert_eq!((preflight.status, preflight.header(ALLOWED)), (200, Some(ORIGIN)));
    assert_eq!((refused.status, refused.header(ALLOWED)), (401, Some(ORIGIN)));
}

#[tokio::test]
async fn a_guard_outside_the_layer_refuses_a_preflight() {
    let module = || orders().layer(from_fn(guard)).layer(cors());
    let refused =
        compare(module, async |router| answer(preflight(&Client::new(router))).await).await;
    assert_eq!((refused.status, refused.header(ALLOWED)), (401, None));
}

#[tokio::test]
async fn a_filter_is_inside_its_own_scopes_layer_and_outside_an_inner_scopes() {
    let route = |app: &mut App| _ = app.post("/orders", async || "ordered");
    let (mut same, mut outer) = (App::new(), App::new());
    same.group(PREFIX, route).before(require_key).layer(cors());
    outer.before(require_key).group(PREFIX, route).layer(cors());

    assert_eq!(preflight(&Client::new(same.build().unwrap())).await.status(), 200);
    assert_eq!(preflight(&Client::new(outer.build().unwrap())).await.status(), 401);
}

#[tokio::test]
async fn a_layer_on_one_route_answers_that_routes_preflight() {
    let methods = || post(async || "ordered").layer(cors());
    let plain = Router::new().route("/orders", methods());
    let expected = answer(preflight(&Client::new(Router::new().nest(PREFIX, plain.clone())))).await;
    assert_eq!(expected.header(ALLOWED), Some(ORIGIN));

    let [mut on_route, mut on_methods, mut in_router] = [App::new(), App::new(), App::new()];
    on_route.group(PREFIX, |app| _ = app.post("/orders", async || "ordered").layer(cors()));
    on_methods.group(PREFIX, |app| _ = app.route("/orders", methods()));
    in_router.mount(PREFIX, plain);
    for app in [on_route, on_methods, in_router] {
        assert_eq!(answer(preflight(&Client::new(app.build().unwrap()))).await, expected);
    }
}
