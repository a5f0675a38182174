//! Whatever is not a plain request and response, through a scope that has a bit of everything.

use std::{convert::Infallible, net::SocketAddr, sync::Arc};

use axum::{
    body::Body,
    extract::{ConnectInfo, WebSocketUpgrade},
    middleware::from_fn,
    response::{Sse, sse::Event},
};
use axum_mount::prelude::*;
use futures_util::{SinkExt, StreamExt, stream};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{TcpListener, TcpStream},
    sync::Notify,
};

use crate::support::Log;

#[derive(Layout)]
#[layout(source = "layout {{ view.content() }}")]
struct Site;

async fn listen(routes: impl FnOnce(&mut App)) -> SocketAddr {
    let log = Log::default();
    let mut app = App::new();
    app.layer(from_fn(log.around("layer"))).before(log.step("before")).after(log.after("after"));
    app.layout(async || Site)
        .rescue_all("error")
        .restyle_plain_errors()
        .method_override()
        .group("/{scope}", routes);
    let service = app.build().unwrap().into_make_service_with_connect_info::<SocketAddr>();
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    tokio::spawn(axum::serve(listener, service).into_future());
    address
}

async fn send(address: SocketAddr, request: &str) -> TcpStream {
    let mut stream = TcpStream::connect(address).await.unwrap();
    stream.write_all(request.as_bytes()).await.unwrap();
    stream
}

/// Reads until `text` has come. If the scope buffered an endless body, it never would.
async fn expect(stream: &mut TcpStream, text: &str) {
    let mut received = Vec::new();
    while !String::from_utf8_lossy(&received).contains(text) {
        let read = tokio::time::timeout(
            std::time::Duration::from_secs(60),
            stream.read_buf(&mut received),
        )
        .await;
        assert!(
            matches!(read, Ok(Ok(1..))),
            "{text:?} is not in {:?}",
            String::from_utf8_lossy(&received)
        );
    }
}

const GET: &str = "GET /a HTTP/1.1\r\nhost: x\r\n\r\n";

#[tokio::test]
async fn bodies_stream_both_ways() {
    let address = listen(|app| _ = app.post("/", async |body: Body| body)).await;
    let mut stream = send(
        address,
        "POST /a HTTP/1.1\r\nhost: x\r\ntransfer-encoding: chunked\r\n\r\n5\r\nfirst\r\n",
    )
    .await;
    expect(&mut stream, "first").await;
    stream.write_all(b"6\r\nsecond\r\n").await.unwrap();
    expect(&mut stream, "second").await;
}

#[tokio::test]
async fn server_sent_events_arrive_while_the_stream_is_open() {
    let events = async || {
        Sse::new(
            stream::iter([Ok::<_, Infallible>(Event::default().data("tick"))])
                .chain(stream::pending()),
        )
    };
    let address = listen(|app| _ = app.get("/", events)).await;
    expect(&mut send(address, GET).await, "data: tick\n\n").await;
}

#[tokio::test]
async fn a_websocket_upgrades() {
    let echo = async |upgrade: WebSocketUpgrade| {
        upgrade.on_upgrade(async |mut socket| {
            let message = socket.recv().await.unwrap().unwrap();
            socket.send(message).await.unwrap();
        })
    };
    let address = listen(|app| _ = app.get("/", echo)).await;
    let (mut socket, _) =
        tokio_tungstenite::connect_async(format!("ws://{address}/a")).await.unwrap();
    socket.send("hello".into()).await.unwrap();
    assert_eq!(socket.next().await.unwrap().unwrap(), "hello".into());
}

#[tokio::test]
async fn connect_info_reaches_handlers_and_mounted_routers() {
    let peer = async |ConnectInfo(peer): ConnectInfo<SocketAddr>| peer.to_string();
    let address =
        listen(|app| _ = app.register(axum::Router::new().fallback(peer)).get("/", peer)).await;
    for request in [GET, &GET.replace("/a", "/a/plain")] {
        let mut stream = send(address, request).await;
        let own = stream.local_addr().unwrap().to_string();
        expect(&mut stream, &own).await;
    }
}

#[tokio::test]
async fn the_service_goes_on_after_a_hang_up_a_panic_and_a_failed_render() {
    #[derive(Page)]
    #[page(source = r#"{{ view.url("nowhere")? }}"#)]
    struct Broken;

    let started = Arc::new(Notify::new());
    let notify = started.clone();
    let address = listen(|app| {
        app.get("/", "alive");
        app.get("/slow", async move || {
            notify.notify_one();
            std::future::pending::<()>().await;
        });
        app.get("/panic", async || -> () { panic!("on purpose") });
        app.get("/broken", async || Broken);
    })
    .await;
    let abandoned = send(address, &GET.replace("/a", "/a/slow")).await;
    started.notified().await;
    drop(abandoned);
    let half_a_form = "POST /a HTTP/1.1\r\nhost: x\r\ncontent-type: application/x-www-form-urlencoded\r\ncontent-length: 99\r\n\r\na=";
    drop(send(address, half_a_form).await);

    let mut stream = TcpStream::connect(address).await.unwrap();
    for (path, expected) in
        [("/a/panic", "\r\n\r\nerror"), ("/a/broken", "\r\n\r\nerror"), ("/a", "alive")]
    {
        stream.write_all(GET.replace("/a", path).as_bytes()).await.unwrap();
        expect(&mut stream, expected).await;
    }
}
