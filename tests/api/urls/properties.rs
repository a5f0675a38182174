//! For any tree and any values, a URL reaches its route with those values, or is refused.

use std::collections::BTreeMap;

use axum::{Json, Router};
use axum_extra::routing::TypedPath;
use axum_mount::{Captures, prelude::*, testing::Client};
use fastrand::Rng;

use crate::support::jumble;

const LITERALS: [&str; 5] = ["a", "b", "new", "é", "a b"];
const PIECES: [&str; 17] =
    ["a", "new", "é", "世", "/", "%", "%2F", "?", "#", "+", " ", ".", "\\", "{", "&", "\n", "'"];

type Values = BTreeMap<String, String>;

/// A route's name in full, and its captures' names.
type Declared = (String, Vec<String>);

fn path(rng: &mut Rng, captures: &mut Vec<String>, is_route: bool) -> String {
    let count = rng.usize(..3);
    let segments = (0..count).map(|at| {
        if rng.bool() {
            return format!("/{}", rng.choice(LITERALS).unwrap());
        }
        let name = format!("c{}", captures.len());
        captures.push(name.clone());
        match rng.u8(..5) {
            0 if is_route && at + 1 == count => format!("/{{*{name}}}"),
            1 if is_route => format!("/a{{{name}}}"),
            _ => format!("/{{{name}}}"),
        }
    });
    segments.collect()
}

fn grow(app: &mut App, rng: &mut Rng, (namespace, captures): &Declared, all: &mut Vec<Declared>) {
    for n in 0..rng.usize(1..4) {
        let (name, mut captures) = (format!("n{n}"), captures.clone());
        let is_route = namespace.len() > 6 || rng.bool();
        let path = path(rng, &mut captures, is_route);
        if is_route {
            all.push((format!("{namespace}{name}"), captures));
            let id = all.len() - 1;
            let echo = async move |seen: Captures| {
                Json((id, Values::from_iter(seen.iter().map(|(k, v)| (k.into(), v.into())))))
            };
            app.get(&path, echo).name(&name);
        } else {
            let scope = if rng.bool() {
                app.group(&path, |_| {})
            } else {
                app.mount(&path, |_: &mut App| {})
            };
            grow(scope.name(&name), rng, &(format!("{namespace}{name}."), captures), all);
        }
    }
}

#[tokio::test]
async fn by_name() {
    let mut rng = Rng::with_seed(6);
    let (mut reached, mut refused) = (0, 0);
    for _ in 0..500 {
        let (mut app, mut routes) = (App::new(), Vec::new());
        grow(&mut app, &mut rng, &Declared::default(), &mut routes);
        let Ok(resolved) = app.resolve() else { continue };
        let (urls, table) = (resolved.urls(), resolved.routes());
        // Merging inserts the paths again, in another order.
        let client = Client::new(Router::new().merge(resolved.into_router()));
        for (id, (name, captures)) in routes.iter().enumerate().cycle().take(routes.len() * 8) {
            let values = Values::from_iter(
                captures.iter().map(|name| (name.clone(), jumble(&mut rng, &PIECES, 4))),
            );
            let Ok(url) = urls.url(
                values.iter().fold(name.query(()), |link, (name, value)| link.param(name, value)),
            ) else {
                refused += 1;
                continue;
            };
            assert!(!url.contains("//") && !url.contains(['\\', '?', '#']), "{url}");
            let reply = client.get(&url).await;
            assert_eq!(
                serde_json::from_slice(reply.bytes()).ok(),
                Some((id, values)),
                "{url}\n{table}"
            );
            reached += 1;
        }
    }
    assert!(reached > 2000 && refused > 200, "{reached} reached, {refused} refused");
}

#[tokio::test]
async fn by_typed_path() {
    #[derive(TypedPath, serde::Deserialize)]
    #[typed_path("/{a}/é/{*rest}")]
    struct Wild {
        a: String,
        rest: String,
    }
    #[derive(TypedPath, serde::Deserialize)]
    #[typed_path("/{a}/x/{b}")]
    struct Plain(String, String);

    let mut app = App::new();
    app.typed_get(async |Wild { a, rest }| Json([a, rest]));
    app.typed_get(async |Plain(a, b)| Json([a, b]));
    app.group("/new", |_| {});
    let resolved = app.resolve().unwrap();
    let (urls, client) = (resolved.urls(), Client::new(resolved.into_router()));
    let mut rng = Rng::with_seed(7);
    let mut reached = 0;
    for _ in 0..2000 {
        let [a, b] = [(); 2].map(|()| jumble(&mut rng, &PIECES, 3));
        for url in [
            urls.url(Wild { a: a.clone(), rest: b.clone() }),
            urls.url(Plain(a.clone(), b.clone())),
        ]
        .into_iter()
        .flatten()
        {
            assert!(
                !url.contains("//")
                    && !url.contains('\\')
                    && url.split('/').all(|part| part != "." && part != ".."),
                "{url}"
            );
            assert_eq!(
                serde_json::from_slice(client.get(&url).await.bytes()).ok(),
                Some([a.clone(), b.clone()]),
                "{url}"
            );
            reached += 1;
        }
    }
    assert!(reached > 1500, "{reached}");
}

#[test]
fn a_typed_path_alone_gives_what_it_gives_as_a_link() {
    #[derive(TypedPath, serde::Deserialize)]
    #[typed_path("/pairs/{a}/{b}")]
    struct Pair(String, String);

    let pairs = |app: &mut App| _ = app.typed_get(async |_: Pair| "");
    let seen_from = std::sync::Arc::new(std::sync::Mutex::new(Vec::new()));
    let mut app = App::new();
    app.base_path("/base").get("/one/pairs/new/a", "");
    for prefix in ["/one", "/é"] {
        let seen_from = seen_from.clone();
        app.mount(prefix, pairs)
            .on_complete(move |_, urls| seen_from.lock().unwrap().push(urls.clone()));
    }
    let root = app.resolve().unwrap().urls();
    assert!(root.url(Pair("a".into(), "b".into())).is_err(), "two mounts are ambiguous");

    let mut rng = Rng::with_seed(8);
    let mut made = 0;
    for (urls, prefix) in seen_from.lock().unwrap().iter().zip(["/base/one/", "/base/%C3%A9/"]) {
        for _ in 0..2000 {
            let pair = Pair(jumble(&mut rng, &PIECES, 3), jumble(&mut rng, &PIECES, 3));
            let url = urls.url(&pair).ok();
            assert_eq!(url, urls.url(pair.query(())).ok(), "{:?} {:?}", pair.0, pair.1);
            made += usize::from(url.is_some_and(|url| url.starts_with(prefix)));
        }
    }
    assert!(made > 1500, "{made}");
}
