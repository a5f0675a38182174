//! Server-sent events and WebSockets, over a real connection where they need one.

use std::{convert::Infallible, sync::Arc};

use axum::{
    body::Body,
    extract::{Path, Request, WebSocketUpgrade},
    http::Method,
    response::{Response, Sse, sse::Event},
};
use axum_mount::testing::Client;
use futures_util::{SinkExt, StreamExt, stream};
use serde::Deserialize;
use tokio::{net::TcpListener, sync::Notify};
use tokio_tungstenite::{connect_async, tungstenite::Message};
use tower::ServiceExt;
use tower_http::{compression::CompressionLayer, trace::TraceLayer};

use crate::support::{Module, answer, at, compare};

#[tokio::test]
async fn each_event_arrives_before_the_next_is_made() {
    let go_on = Arc::new(Notify::new());
    let module = || {
        let go_on = go_on.clone();
        let events = async move || {
            Sse::new(stream::unfold((1, go_on), async |(n, go_on)| {
                go_on.notified().await;
                Some((Ok::<_, Infallible>(Event::default().data(n.to_string())), (n + 1, go_on)))
            }))
        };
        Module::new().get("/events", events).layer(CompressionLayer::new())
    };
    let (headers, events) = compare(module, async |router| {
        let request = Request::get(at("/events")).header("accept-encoding", "gzip");
        let Ok(response) = router.oneshot(request.body(Body::empty()).unwrap()).await;
        let (head, body) = response.into_parts();
        let (mut body, mut events) = (body.into_data_stream(), Vec::new());
        for _ in 0..2 {
            go_on.notify_one();
            events.push(body.next().await.unwrap().unwrap());
        }
        (head.headers, events)
    })
    .await;
    assert_eq!(headers["content-type"], "text/event-stream");
    assert_eq!(events, ["data: 1\n\n", "data: 2\n\n"]);
}

#[tokio::test]
async fn head_gives_a_stream_no_length() {
    let events = async || Sse::new(stream::pending::<Result<Event, Infallible>>());
    let head = compare(
        || Module::new().get("/events", events),
        async |router| answer(Client::new(router).request(Method::HEAD, &at("/events"))).await,
    )
    .await;
    assert_eq!((head.status, head.header("content-length")), (200, None));
}

#[derive(Deserialize)]
struct Room {
    room: String,
}

async fn chat(Path(Room { room }): Path<Room>, upgrade: WebSocketUpgrade) -> Response {
    upgrade.on_upgrade(async move |mut socket| {
        while let Some(Ok(message)) = socket.recv().await {
            let echo = format!("{room}: {}", message.to_text().unwrap());
            _ = socket.send(echo.into()).await;
        }
    })
}

fn rooms() -> Module {
    let module = Module::new().get("/rooms/{room}", chat);
    module.layer(TraceLayer::new_for_http()).layer(CompressionLayer::new())
}

#[tokio::test]
async fn a_websocket_carries_messages_both_ways() {
    let echoes = compare(rooms, async |router| {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let address = format!("ws://{}{}", listener.local_addr().unwrap(), at("/rooms/lobby"));
        let server = tokio::spawn(axum::serve(listener, router).into_future());

        let (mut socket, _) = connect_async(address).await.unwrap();
        let mut echoes = Vec::new();
        for text in ["one", "two"] {
            socket.send(Message::text(text)).await.unwrap();
            echoes.push(socket.next().await.unwrap().unwrap().to_string());
        }
        server.abort();
        echoes
    })
    .await;
    assert_eq!(echoes, ["lobby: one", "lobby: two"]);
}

#[tokio::test]
async fn a_request_that_is_no_upgrade_is_refused() {
    let answer =
        compare(rooms, async |router| answer(Client::new(router).get(&at("/rooms/a"))).await).await;
    assert_eq!(answer.line(), "400 Connection header did not include 'upgrade'");
}
