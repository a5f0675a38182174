//! Chains of built applications, any of which may override the method or guard one.

use axum::http::{Method, StatusCode};
use axum_mount::{Filter, prelude::*, testing::Client};
use fastrand::Rng;

use crate::support::built;

#[tokio::test]
async fn a_guard_on_a_method_covers_an_override_by_any_application_on_the_way() {
    let (mut refused, mut served) = (0, 0);
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let mut router = built(|app| _ = app.method_override().delete("/x", "deleted"));
        let (mut path, mut is_guarded) = ("/x".to_owned(), false);
        for depth in 0..rng.usize(1..4) {
            let prefix =
                rng.choice([String::new(), "/a".into(), format!("/{{c{depth}}}")]).unwrap();
            path.insert_str(0, if prefix.is_empty() { "" } else { "/a" });
            let guarded =
                rng.choice([Method::POST, Method::DELETE, Method::PUT, Method::GET]).unwrap();
            is_guarded |= guarded == Method::POST || guarded == Method::DELETE;
            router = built(|app| {
                let deny = async || Err::<(), _>(StatusCode::FORBIDDEN);
                app.before(Filter::new(deny).methods([guarded]));
                if rng.bool() {
                    app.method_override();
                }
                match rng.bool() {
                    true => app.mount(&prefix, router),
                    false => app.mount_service(&prefix, router),
                };
            });
        }
        let reply = Client::new(router).post(&path).form(&[("_method", "delete")]).await;
        assert_eq!(reply.status(), if is_guarded { 403 } else { 200 }, "chain {seed}");
        *if is_guarded { &mut refused } else { &mut served } += 1;
    }
    assert!(refused > 50 && served > 50, "{refused} were refused, and {served} served");
}
