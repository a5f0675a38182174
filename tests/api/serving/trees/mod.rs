//! What must hold for any tree of mounts, groups, routers, controllers, layers and guards.
//!
//! The trees are random and seeded. `TREES` in the environment asks for more of them.

mod captures;
mod files;
mod overrides;
mod routers;
mod tree;
mod wiring;

use std::sync::Arc;

use axum::http::Method;
use axum_mount::testing::{Client, Reply};
use fastrand::Rng;

use self::tree::{Guard, Node, is_unlinkable};

const METHODS: [&str; 12] = [
    "GET", "GET", "GET", "POST", "POST", "HEAD", "OPTIONS", "PUT", "PATCH", "DELETE", "TRACE",
    "PURGE",
];

fn trees() -> impl Iterator<Item = (u64, Node, Vec<(Method, String)>)> {
    let count = std::env::var("TREES").map_or(60, |count| count.parse().unwrap());
    (0..count).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let tree = Node::random(&mut rng);
        let request =
            |_| (rng.choice(METHODS).unwrap().parse().unwrap(), tree.random_path(&mut rng));
        let requests = Vec::from_iter((0..150).map(request));
        (seed, tree, requests)
    })
}

#[tokio::test]
async fn no_request_below_a_guarded_prefix_is_answered_from_anywhere() {
    let mut refused = 0;
    for (seed, tree, requests) in trees() {
        let client = Client::new(wiring::ours(&tree).with_state(Arc::default()));
        for (method, path) in requests {
            let (way, _) = tree.walk(&path);
            let refuses = |&(node, capture): &(&Node, Option<&str>)| {
                node.guard == Guard::Everybody
                    || (node.guard == Guard::Others && capture != Some("mine"))
            };
            let Some(guarded) = way.iter().position(refuses) else { continue };
            // A route of the scope above that spells a segment out wins over a capture.
            if way.iter().any(|(_, capture)| matches!(capture, Some("r" | "q"))) {
                continue;
            }
            let is_odd =
                way[..=guarded].iter().any(|(_, capture)| capture.is_some_and(is_unlinkable));
            let status = client.request(method.clone(), &path).await.status().as_u16();
            let allowed: &[u16] = if is_odd { &[400, 403, 404] } else { &[403] };
            assert!(
                allowed.contains(&status),
                "tree {seed}: {method} {path} is a {status}\n{tree:#?}"
            );
            refused += 1;
        }
    }
    assert!(refused > 1000, "only {refused} requests met a guard");
}

#[tokio::test]
async fn plain_axum_gives_the_same_answer_but_for_the_listed_differences() {
    let summary = |reply: &Reply| {
        let seen = Vec::from_iter(reply.headers().get_all("x-seen")).into_iter();
        let seen = seen.filter(|_| reply.text().starts_with("node"));
        format!("{} {} {:?}", reply.status(), reply.text(), Vec::from_iter(seen))
    };
    let mut served = 0;
    for (seed, tree, requests) in trees() {
        let [ours, plain] = [wiring::ours(&tree), wiring::by_hand(&tree)]
            .map(|router| Client::new(router.with_state(Arc::default())));
        for (method, path) in requests {
            let (way, rest) = tree.walk(&path);
            let theirs = plain.request(method.clone(), &path).await;
            let owner = way[way.len() - 1].0;
            let is_listed = path.contains("//")
                || (way.len() > 1 && rest == [""])
                || way.iter().any(|(_, capture)| capture.is_some_and(|it| is_unlinkable(it) || it.len() == 1 && it != "7"))
                || (method == Method::OPTIONS && theirs.status() == 405)
                // One bad byte hides every capture from a guard on Axum, and only its own from ours.
                || (path.contains("%FF") && way.iter().any(|(node, _)| node.guard == Guard::Others));
            if is_listed {
                continue;
            }
            let reply = ours.request(method.clone(), &path).await;
            let context = format!("tree {seed}: {method} {path}");
            if theirs.header("x-node") == Some(&owner.id.to_string()) && theirs.status() != 404 {
                // Where Axum gives a method a 405, the scope's plain router is asked first.
                if !(theirs.status() == 405 && owner.plain_fallback) {
                    assert_eq!(summary(&reply), summary(&theirs), "{context}\n{tree:#?}");
                }
                served += usize::from(reply.status() == 200);
            } else {
                // The scope owns its prefix, where Axum lets any route further out answer.
                let is_own_fallback = owner.plain_fallback
                    && reply.status() == 200
                    && (method == Method::HEAD || reply.text() == format!("fallback {}", owner.id));
                let is_refusal = matches!(reply.status().as_u16(), 403 | 404);
                assert!(
                    is_own_fallback || is_refusal,
                    "{context} is {}\n{tree:#?}",
                    summary(&reply)
                );
            }
        }
    }
    assert!(served > 300, "only {served} requests reached a handler");
}

#[tokio::test]
async fn the_state_is_held_by_no_request_that_has_ended() {
    for (seed, tree, requests) in trees() {
        let state = Arc::new(());
        let client = Client::new(wiring::ours(&tree).with_state(state.clone()));
        for (method, path) in requests {
            // A router is given its state at its first request, and keeps it.
            client.request(method.clone(), &path).await;
            let before = Arc::strong_count(&state);
            client.request(method.clone(), &path).await;
            assert_eq!(Arc::strong_count(&state), before, "tree {seed}: {method} {path}");
        }
        drop(client);
        assert_eq!(Arc::strong_count(&state), 1, "tree {seed}");
    }
}
