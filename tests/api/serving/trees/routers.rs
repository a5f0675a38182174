//! Random plain routers, mounted in several ways and on random hosts.

use axum::{
    Router,
    extract::{MatchedPath, NestedPath, RawPathParams, Request},
    http::Method,
    routing::{any, get, post},
};
use axum_mount::{prelude::*, testing::Client};

use crate::support::{answer, built, guard};

fn echo(
    label: String,
) -> impl Fn(Request) -> futures_util::future::BoxFuture<'static, String> + Clone {
    move |request: Request| {
        let label = label.clone();
        Box::pin(async move {
            use axum::extract::FromRequestParts;
            let (mut parts, _) = request.into_parts();
            let raw = RawPathParams::from_request_parts(&mut parts, &()).await.ok();
            let raw = raw.as_ref().map(|raw| Vec::from_iter(raw.iter()));
            let matched = parts.extensions.get().map(MatchedPath::as_str);
            let nested = parts.extensions.get().map(NestedPath::as_str);
            format!("{label} {} {matched:?} {nested:?} {raw:?}", parts.uri)
        })
    }
}

fn random_path(rng: &mut fastrand::Rng, pieces: &[&str]) -> String {
    String::from_iter((0..rng.usize(1..=3)).map(|_| pieces[rng.usize(..pieces.len())]))
}

/// Paths that clash are left out.
fn random_router(rng: &mut fastrand::Rng, start: &str) -> Router {
    let pieces = ["/a", "/b", "/{x}", "/{y}", "/{*r}", "/v{n}", "/"];
    let mut router = Router::new();
    for _ in 0..rng.usize(1..5) {
        let (path, kind) = (format!("{start}{}", random_path(rng, &pieces)), rng.usize(..6));
        let (copy, handler) = (router.clone(), echo(format!("{kind} {path}")));
        let add = move || match kind {
            0 => copy.route(&path, any(handler)),
            1 => copy.route(&path, post(handler)),
            2 => copy.nest_service(&path, any(handler)),
            3 => copy.route(&path, post(handler.clone()).fallback(handler)),
            _ => copy.route(&path, get(handler)),
        };
        router = std::panic::catch_unwind(std::panic::AssertUnwindSafe(add)).unwrap_or(router);
    }
    router
}

#[tokio::test]
async fn random_routers_answer_as_under_nest() {
    let (mut rng, mut found) = (fastrand::Rng::with_seed(19), Vec::new());
    for _ in 0..250 {
        let router = random_router(&mut rng, "");
        let sibling = random_router(&mut rng, "");
        let plain = Router::new().nest("/s/t", router.clone());
        let ways = [
            built(|app| _ = app.mount("/s/t", router.clone())),
            built(|app| _ = app.mount("/s/t", router.clone()).get("/zzz", "")),
            built(|app| _ = app.mount("/s", built(|app| _ = app.mount("/t", router.clone())))),
            Router::new().nest("/s", built(|app| _ = app.mount("/t", router.clone()))),
            built(|app| _ = app.mount("/s/t", built(|app| _ = app.mount("/", router.clone())))),
            built(|app| {
                app.mount("/s/t", sibling.clone()).host("other.test");
                app.mount("/s/t", router.clone());
            }),
        ];
        let (plain, ways) = (Client::new(plain), ways.map(Client::new));
        for _ in 0..12 {
            let path = format!("/s/t{}", random_path(&mut rng, &["/a", "/b", "/c", "/v1", "/"]));
            let method = [Method::GET, Method::POST][rng.usize(..2)].clone();
            let expected = answer(plain.request(method.clone(), &path)).await;
            for (nth, ours) in ways.iter().enumerate() {
                let got = answer(ours.request(method.clone(), &path)).await;
                if got != expected && path != "/s/t/" && !path.contains("//") {
                    found.push(format!(
                        "way {nth}, {method} {path}:\n  ours {got}\n  nest {expected}"
                    ));
                }
            }
        }
    }
    assert!(found.is_empty(), "{}:\n{}", found.len(), found[..found.len().min(14)].join("\n"));
}

#[tokio::test]
async fn mounting_on_a_random_host_never_panics_or_passes_a_guard() {
    let (mut rng, mut found) = (fastrand::Rng::with_seed(20), Vec::new());
    for _ in 0..1000 {
        let prefix = ["", "/a", "/{t}"][rng.usize(..3)];
        let start = ["", "/a"][rng.usize(..2)];
        let (host, router) = (random_router(&mut rng, start), random_router(&mut rng, ""));
        let guarded = move |app: &mut App| _ = app.before(guard).mount("/", router.clone());
        let copy = host.clone();
        let mount = std::panic::AssertUnwindSafe(move || copy.mount(prefix, guarded));
        match std::panic::catch_unwind(mount) {
            Err(_) => found.push(format!("a panic at {prefix}")),
            Ok(Err(_)) => {}
            Ok(Ok(both)) => {
                let (host, both) = (Client::new(host), Client::new(both));
                for _ in 0..8 {
                    let path = random_path(&mut rng, &["/a", "/b", "/c", "/v1"]);
                    let (alone, got) =
                        (answer(host.get(&path)).await, answer(both.get(&path)).await);
                    if got != "401" && got != alone {
                        found.push(format!("{prefix} {path}: {got}, not {alone}"));
                    }
                }
            }
        }
    }
    assert!(found.is_empty(), "{}:\n{}", found.len(), found[..found.len().min(14)].join("\n"));
}
