//! tower-sessions.

use axum::http::StatusCode;
use axum_mount::testing::Client;
use tower_sessions::{MemoryStore, Session, SessionManagerLayer};

use crate::support::{Module, answer, at, compare, lines};

async fn count(session: Session) -> String {
    let visits = session.get("visits").await.unwrap().unwrap_or(0) + 1;
    session.insert("visits", visits).await.unwrap();
    visits.to_string()
}

fn counter() -> Module {
    Module::new()
        .get("/count", count)
        .get("/refuse", async |session| (StatusCode::FORBIDDEN, count(session).await))
        .get("/fail", async |session| (StatusCode::BAD_GATEWAY, count(session).await))
        .post("/forget", async |session: Session| session.flush().await.unwrap())
        .layer(SessionManagerLayer::new(MemoryStore::default()))
}

#[tokio::test]
async fn a_session_lasts_between_requests_until_it_is_flushed() {
    let answers = compare(counter, async |router| {
        let client = Client::new(router);
        let count = || answer(client.get(&at("/count")));
        [count().await, count().await, answer(client.post(&at("/forget"))).await, count().await]
    })
    .await;
    assert_eq!(lines(&answers), ["200 1", "200 2", "200", "200 1"]);
    assert!(answers[0].header("set-cookie").unwrap().starts_with("id=..; HttpOnly"));
}

#[tokio::test]
async fn a_session_is_saved_after_a_refusal_but_not_after_a_failure() {
    let answers = compare(counter, async |router| {
        let client = Client::new(router);
        let get = |path| answer(client.get(&at(path)));
        [get("/refuse").await, get("/fail").await, get("/count").await]
    })
    .await;
    assert_eq!(lines(&answers), ["403 1", "502 2", "200 2"]);
}
