//! Services as people write them, each beside the same one wired by hand.

use std::sync::Arc;

use axum::{
    Extension, Json, Router,
    extract::{Path as AxumPath, Request},
    http::{
        HeaderMap, HeaderValue, StatusCode,
        header::{COOKIE, REFERRER_POLICY, X_CONTENT_TYPE_OPTIONS, X_FRAME_OPTIONS},
        request::Parts,
    },
    middleware::{Next, from_fn},
    response::Response,
    routing::get,
};
use axum_mount::{prelude::*, problem_details};
use tower_http::set_header::SetResponseHeaderLayer;

use crate::{
    browser::{Transport, requests},
    measure::Case,
    routing::built,
};

pub(crate) fn security_headers() -> [SetResponseHeaderLayer<HeaderValue>; 3] {
    [(X_CONTENT_TYPE_OPTIONS, "nosniff"), (X_FRAME_OPTIONS, "DENY"), (REFERRER_POLICY, "origin")]
        .map(|(name, value)| {
            SetResponseHeaderLayer::overriding(name, HeaderValue::from_static(value))
        })
}

async fn copying_guard(headers: HeaderMap) -> Result<(), StatusCode> {
    headers.contains_key(COOKIE).then_some(()).ok_or(StatusCode::UNAUTHORIZED)
}

pub(crate) fn borrowing_guard(request: &Parts) -> Result<(), StatusCode> {
    request.headers.contains_key(COOKIE).then_some(()).ok_or(StatusCode::UNAUTHORIZED)
}

pub(crate) async fn guard_by_hand(request: Request, next: Next) -> Result<Response, StatusCode> {
    match request.headers().contains_key(COOKIE) {
        true => Ok(next.run(request).await),
        false => Err(StatusCode::UNAUTHORIZED),
    }
}

#[derive(serde::Serialize)]
struct Post {
    id: u32,
    title: &'static str,
}

/// Each layer by a call of its own, as Axum's manual has it, or all as one stack that shares a box.
pub(crate) fn with_security_headers(router: Router, stacked: bool) -> Router {
    let [a, b, c] = security_headers();
    if stacked { router.layer((a, b, c)) } else { router.layer(c).layer(b).layer(a) }
}

pub(crate) fn api(transport: Transport, stacked: bool) -> Case {
    guarded_api(transport, stacked, |scope| _ = scope.before(copying_guard))
}

pub(crate) fn api_borrowed() -> Case {
    guarded_api(requests, false, |scope| _ = scope.before(borrowing_guard))
}

fn guarded_api(transport: Transport, stacked: bool, guard: fn(&mut App)) -> Case {
    let post = |id| Json(Post { id, title: "Above the trees" });
    let [a, b, c] = security_headers();
    let ours = built(|app| {
        app.layer(a).layer(b).layer(c).group("/api/v1", |api| {
            guard(api.rescue_all(problem_details));
            api.get("/posts/{id}", async move |Path(id): Path<u32>| post(id));
        });
    });
    let api = Router::new()
        .route("/posts/{id}", get(async move |AxumPath(id): AxumPath<u32>| post(id)))
        .layer(from_fn(guard_by_hand));
    transport(
        "/api/v1/posts/42",
        ours,
        with_security_headers(Router::new().nest("/api/v1", api), stacked),
    )
}

struct Level<const N: u8>(u32);

pub(crate) fn nested() -> Case {
    three_scopes(|scope| _ = scope.before(copying_guard))
}

pub(crate) fn nested_borrowed() -> Case {
    three_scopes(|scope| _ = scope.before(borrowing_guard))
}

fn three_scopes(guard: fn(&mut App)) -> Case {
    async fn ours(
        a: Setting<Level<1>>,
        b: Setting<Level<2>>,
        c: Setting<Level<3>>,
        Path(id): Path<u32>,
    ) -> String {
        (a.0.0 + b.0.0 + c.0.0 + id).to_string()
    }
    let ours = built(|app| {
        let a = app.mount("/a", guard).set(Level::<1>(1));
        let b = a.mount("/b", guard).set(Level::<2>(2));
        b.mount("/c", guard).set(Level::<3>(3)).get("/posts/{id}", ours);
    });

    type Shared<const N: u8> = Extension<Arc<Level<N>>>;
    async fn theirs(a: Shared<1>, b: Shared<2>, c: Shared<3>, id: AxumPath<u32>) -> String {
        (a.0.0 + b.0.0 + c.0.0 + id.0).to_string()
    }
    fn level<const N: u8>(prefix: &str, inner: Router) -> Router {
        let setting = Extension(Arc::new(Level::<N>(N.into())));
        Router::new().nest(prefix, inner.layer(from_fn(guard_by_hand)).layer(setting))
    }
    let inner = Router::new().route("/posts/{id}", get(theirs));
    requests("/a/b/c/posts/42", ours, level::<1>("/a", level::<2>("/b", level::<3>("/c", inner))))
}

/// Below a capture, the router is spared it, and its twin under `nest` has to take it.
pub(crate) fn plain_router(captured: bool) -> Case {
    let own = get(async |AxumPath(id): AxumPath<u32>| id.to_string());
    let both = get(async |AxumPath((_, id)): AxumPath<(String, u32)>| id.to_string());
    let (prefix, nested) = if captured { ("/{shop}", both) } else { ("/shop", own.clone()) };
    let [mounted, nested] = [own, nested].map(|show| Router::new().route("/posts/{id}", show));
    let ours = built(|app| _ = app.mount(prefix, mounted));
    requests("/shop/posts/42", ours, Router::new().nest(prefix, nested))
}
