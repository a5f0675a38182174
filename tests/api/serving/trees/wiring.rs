//! One tree, wired with this library and with Axum alone.

use std::{collections::BTreeMap, sync::Arc};

use axum::{
    Router,
    extract::{self, MatchedPath, NestedPath, Request, State},
    http::{HeaderValue, Method, StatusCode, Uri},
    middleware::{Next, from_fn, map_response},
    response::Response,
    routing::{MethodRouter, on},
};
use axum_mount::prelude::*;

use super::tree::{Guard, Kind, Node};

/// Whoever holds on to a request's values shows in this one's count.
pub(super) type Counted = Arc<()>;
type Captures = extract::Path<BTreeMap<String, String>>;

struct Visitor(#[expect(dead_code, reason = "it is only held")] (Urls, Counted));

pub(super) fn ours(root: &Node) -> Router<Counted> {
    let mut app = App::new();
    declare(root, &mut app);
    app.build().unwrap()
}

pub(super) fn declare(node: &Node, app: &mut App<Counted>) {
    app.request_helper(async |urls: Urls, State(state): State<Counted>| {
        Ok::<_, Error>(Visitor((urls, state)))
    });
    app.before(async |_: Current<Visitor>| {});
    if node.has_layer {
        app.layer(from_fn(note));
    }
    for (method, path) in &node.routes {
        let id = node.id;
        app.on([method.clone()], path, async move |uri: Uri, captures: Captures| {
            show(id, &uri, captures.0)
        });
    }
    if !node.plain_routes.is_empty() {
        app.register(plain_router(node));
    }
    for child in &node.children {
        let own = child.clone();
        let scope = match child.kind {
            Kind::Group => app.group(&child.prefix, |group| declare(child, group)),
            Kind::Mount => app.mount(&child.prefix, move |app: &mut App<_>| declare(&own, app)),
            Kind::Built => app.mount(&child.prefix, ours(child)),
        };
        let everybody = async || Err::<(), _>(StatusCode::FORBIDDEN);
        let others = async |Path(value): Path<String>| only_mine(&value);
        let controller = BaseController::new();
        match (child.guard, child.by_controller) {
            (Guard::None, _) => scope,
            (Guard::Everybody, false) => scope.before(everybody),
            (Guard::Everybody, true) => scope.controller(controller.before(everybody)),
            (Guard::Others, false) => scope.before(others),
            (Guard::Others, true) => scope.controller(controller.before(others)),
        };
    }
}

/// Each response names the innermost node that it came from.
pub(super) fn by_hand(node: &Node) -> Router<Counted> {
    let (id, mut router) = (node.id, plain_router(node));
    for (method, path) in &node.routes {
        let handler = async move |uri: Uri, captures: Captures| show(id, &uri, captures.0);
        router = router.route(path, only(method, handler));
    }
    router = node
        .children
        .iter()
        .fold(router, |router, child| router.nest(&child.prefix, by_hand(child)));
    if node.has_layer {
        router = router.layer(from_fn(note));
    }
    let guard = node.guard;
    let guard =
        from_fn(move |captures: Result<Captures, _>, request: Request, next: Next| async move {
            match guard {
                Guard::None => {}
                Guard::Everybody => Err(StatusCode::FORBIDDEN)?,
                Guard::Others => {
                    only_mine(&captures.map_err(|_| StatusCode::BAD_REQUEST)?[&format!("c{id}")])?
                }
            }
            Ok::<_, StatusCode>(next.run(request).await)
        });
    router.layer(guard).layer(map_response(move |mut response: Response| {
        response.headers_mut().entry("x-node").or_insert(id.into());
        std::future::ready(response)
    }))
}

fn plain_router(node: &Node) -> Router<Counted> {
    let id = node.id;
    let router = node.plain_routes.iter().fold(Router::new(), |router, (method, path)| {
        // A mounted router is spared the prefix's captures, which all start with this letter.
        router.route(
            path,
            only(method, async move |uri: Uri, mut captures: Captures| {
                captures.retain(|name, _| !name.starts_with('c'));
                show(id, &uri, captures.0)
            }),
        )
    });
    if node.plain_fallback { router.fallback(format!("fallback {id}")) } else { router }
}

fn only<T: 'static>(
    method: &Method,
    handler: impl axum::handler::Handler<T, Counted>,
) -> MethodRouter<Counted> {
    on(method.clone().try_into().unwrap(), handler)
}

fn only_mine(value: &str) -> Result<(), StatusCode> {
    (value == "mine").then_some(()).ok_or(StatusCode::FORBIDDEN)
}

fn show(id: usize, uri: &Uri, captures: BTreeMap<String, String>) -> String {
    format!("node {id} {uri} {captures:?}")
}

async fn note(request: Request, next: Next) -> Response {
    let nested = request.extensions().get().map_or("-", NestedPath::as_str);
    let matched = request.extensions().get().map_or("-", MatchedPath::as_str);
    let seen = HeaderValue::try_from(format!("{} {nested} {matched}", request.uri())).unwrap();
    let mut response = next.run(request).await;
    response.headers_mut().append("x-seen", seen);
    response
}
