//! axum-test.

use std::{collections::HashMap, net::SocketAddr};

use axum::{
    Json,
    extract::{ConnectInfo, Query},
};
use axum_extra::extract::CookieJar;
use axum_test::TestServer;
use serde_json::{Value, json};

use crate::support::{Module, at, compare};

#[tokio::test]
async fn the_mock_transport_carries_json_queries_and_cookies() {
    async fn echo(
        jar: CookieJar,
        Query(query): Query<HashMap<String, String>>,
        Json(body): Json<Value>,
    ) -> (CookieJar, Json<Value>) {
        let echo = json!({ "seen": jar.get("seen").is_some(), "query": query, "body": body });
        (jar.add(("seen", "yes")), Json(echo))
    }

    let module = || Module::new().post("/echo", echo);
    let echoes: [Value; 2] = compare(module, async |router| {
        let server = TestServer::builder().save_cookies().build(router);
        let post = || server.post(&at("/echo")).add_query_param("q", "a b").json(&[1]);
        [post().await.json(), post().await.json()]
    })
    .await;
    let echo = |seen| json!({ "seen": seen, "query": { "q": "a b" }, "body": [1] });
    assert_eq!(echoes, [echo(false), echo(true)]);
}

#[tokio::test]
async fn the_http_transport_gives_the_peers_address() {
    let peer = async |ConnectInfo(peer): ConnectInfo<SocketAddr>| peer.ip().to_string();
    let module = || Module::new().get("/peer", peer);
    let peer = compare(module, async |router| {
        let service = router.into_make_service_with_connect_info::<SocketAddr>();
        TestServer::builder().http_transport().build(service).get(&at("/peer")).await.text()
    })
    .await;
    assert_eq!(peer, "127.0.0.1");
}
