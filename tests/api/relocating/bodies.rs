use std::{
    convert::Infallible,
    io::{self, Read, Write},
};

use axum::{
    Router,
    body::{Body, Bytes, to_bytes},
    extract::WebSocketUpgrade,
    http::{HeaderMap, Method},
    response::{Html, Sse, sse::Event},
    routing::get,
};
use axum_mount::prelude::*;
use flate2::{Compression, read::GzDecoder, write::GzEncoder};
use futures_util::{FutureExt, SinkExt, StreamExt, stream};
use http_body::Frame;
use http_body_util::{BodyExt, StreamBody};
use tokio::net::TcpListener;
use tower_http::compression::CompressionLayer;

use super::{get_request, relocated, sending, start_reading};

const LINK: &str = r#"<a href="/a">Some text that is worth compressing</a>"#;
const PACKED_HTML: [(&str, &str); 2] =
    [("content-type", "text/html"), ("content-encoding", "gzip")];

fn pack(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn unpack(packed: &[u8]) -> String {
    let mut text = String::new();
    GzDecoder::new(packed).read_to_string(&mut text).unwrap();
    text
}

/// A body that sends `start` and then stays open.
fn unfinished(start: impl Into<Bytes>) -> Body {
    Body::from_stream(stream::iter([Ok::<_, Infallible>(start.into())]).chain(stream::pending()))
}

/// What `router` sends before it has to wait.
async fn sent_so_far(router: Router) -> Vec<u8> {
    let mut body = start_reading(router, get_request("/p/")).await.into_body().into_data_stream();
    std::iter::from_fn(|| body.next().now_or_never()?).flat_map(Result::unwrap).collect()
}

#[tokio::test]
async fn other_media_types_and_downloads_are_left_alone() {
    let text = format!("{LINK} url(/a)");
    for kind in ["text/plain", "application/json", "text/javascript", "image/svg+xml", "text/htmlx"]
    {
        assert_eq!(relocated(sending(kind, &text, 9)).get("/p/").await.text(), text);
    }
    let download = ([("content-disposition", "attachment; filename=a.html")], Html(LINK));
    assert_eq!(relocated(Router::new().fallback(download)).get("/p/").await.text(), LINK);
}

#[tokio::test]
async fn every_byte_of_another_character_set_is_kept() {
    let latin1 = &b"caf\xe9\x81"[..];
    let shift_jis = &b"\x93\xfa\x96\x7b\x87\x90"[..];
    for (kind, word) in [
        ("text/html; charset=iso-8859-1", latin1),
        ("text/html; charset=shift_jis", shift_jis),
        ("text/html", shift_jis),
        ("text/html; charset=utf-8", latin1),
    ] {
        let page = |prefix: &str| {
            let page = format!("#<a href='{prefix}/#' #=#>#<style>#{{b:url({prefix}/#)}}</style>");
            Vec::from_iter(page.split('#').map(str::as_bytes)).join(word)
        };
        assert_eq!(relocated(sending(kind, page(""), 1)).get("/p/").await.bytes(), page("/p"));
    }
    let utf16 = Vec::from_iter(LINK.encode_utf16().flat_map(u16::to_le_bytes));
    let client = relocated(sending("text/html; charset=utf-16le", &utf16, 9));
    assert_eq!(client.get("/p/").await.bytes(), utf16);
}

#[tokio::test]
async fn an_application_that_compresses_is_relocated_and_still_compressed() {
    let page = LINK.repeat(3000);
    let router = Router::new()
        .route("/", get(Html(page.clone())))
        .route("/text", get(LINK))
        .layer(CompressionLayer::new());
    let (client, moved) = (relocated(router), page.replace("\"/a", "\"/p/a"));

    let packed = client.get("/p/").header("accept-encoding", "br, gzip").await;
    assert_eq!(packed.header("content-encoding"), Some("gzip"));
    assert_eq!(packed.header("vary"), Some("accept-encoding"));
    assert_eq!(unpack(packed.bytes()), moved);
    assert!(packed.bytes().len() < page.len() / 20, "{}", packed.bytes().len());

    let head = client.request(Method::HEAD, "/p/").header("accept-encoding", "gzip").await;
    assert_eq!((head.headers(), head.text()), (packed.headers(), ""));
    assert_eq!(client.get("/p/").await.text(), moved);
    assert_eq!(unpack(client.get("/p/text").header("accept-encoding", "gzip").await.bytes()), LINK);
}

#[tokio::test]
async fn gzip_in_several_members_and_tiny_frames_is_read() {
    let packed = [pack("<a hr"), pack("ef=/a>")].concat();
    let router = Router::new().fallback(async move || {
        let frames = packed.into_iter().map(|byte| Ok::<_, Infallible>(vec![byte]));
        (PACKED_HTML, Body::from_stream(stream::iter(frames)))
    });
    assert_eq!(unpack(relocated(router).get("/p/").await.bytes()), "<a href=/p/a>");
}

#[tokio::test]
async fn an_encoding_that_was_not_offered_passes_through() {
    let reply = relocated(Router::new().fallback(([("content-encoding", "br")], Html(LINK))));
    assert_eq!(reply.get("/p/").await.text(), LINK);
}

#[tokio::test]
async fn a_body_that_fails_or_is_cut_short_fails_for_the_client_too() {
    let failing = async || {
        Html(Body::from_stream(stream::iter([Ok(LINK), Err(io::Error::other("on purpose"))])))
    };
    for router in [
        Router::new().fallback(failing),
        Router::new().fallback((PACKED_HTML, LINK)),
        Router::new().fallback((PACKED_HTML, pack(LINK)[..30].to_vec())),
    ] {
        let body = start_reading(router, get_request("/p/")).await.into_body();
        assert!(to_bytes(body, usize::MAX).await.is_err());
    }
}

#[tokio::test]
async fn a_page_is_sent_as_it_comes_but_for_an_unfinished_tag() {
    const START: &str = "<a href=/a>text<a href=";
    let plain = Router::new().fallback(async || Html(unfinished(START)));
    assert_eq!(sent_so_far(plain).await, b"<a href=/p/a>text");

    let packed = Router::new().fallback(async || (PACKED_HTML, unfinished(pack(START))));
    let mut decoder = flate2::write::GzDecoder::new(Vec::new());
    decoder.write_all(&sent_so_far(packed).await).and_then(|()| decoder.flush()).unwrap();
    assert_eq!(decoder.get_ref(), b"<a href=/p/a>text");
}

#[tokio::test]
async fn trailers_follow_the_whole_page() {
    let page = async || {
        let trailers = HeaderMap::from_iter([("x-sum".parse().unwrap(), 1.into())]);
        let frames = [Frame::data(Bytes::from("<a href=/a><cut")), Frame::trailers(trailers)];
        Html(Body::new(StreamBody::new(stream::iter(frames.map(Ok::<_, Infallible>)))))
    };
    let response = start_reading(Router::new().fallback(page), get_request("/p/")).await;
    let body = response.into_body().collect().await.unwrap();
    assert_eq!(body.trailers().unwrap()["x-sum"], "1");
    assert_eq!(body.to_bytes(), "<a href=/p/a><cut");
}

#[tokio::test]
async fn events_arrive_unchanged_while_their_stream_is_open() {
    let events = async || {
        let first = Ok::<_, Infallible>(Event::default().data(LINK));
        Sse::new(stream::iter([first]).chain(stream::pending()))
    };
    let sent = sent_so_far(Router::new().fallback(events)).await;
    assert_eq!(sent, format!("data: {LINK}\n\n").as_bytes());
}

#[tokio::test]
async fn a_websocket_upgrades_even_at_the_bare_prefix() {
    let echo = async |upgrade: WebSocketUpgrade| {
        upgrade.on_upgrade(async |mut socket| {
            let message = socket.recv().await.unwrap().unwrap();
            socket.send(message).await.unwrap();
        })
    };
    let mut app = App::new();
    app.mount("/p", Router::new().route("/", get(echo))).relocate();
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("ws://{}/p", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, app.build().unwrap()).into_future());

    let (mut socket, _) = tokio_tungstenite::connect_async(url).await.unwrap();
    socket.send(LINK.into()).await.unwrap();
    assert_eq!(socket.next().await.unwrap().unwrap(), LINK.into());
}

#[tokio::test]
async fn a_tightly_packed_page_is_unpacked_a_little_at_a_time() {
    let router = Router::new().fallback((PACKED_HTML, pack(&" ".repeat(2 << 20))));
    let mut body = start_reading(router, get_request("/p/")).await.into_body().into_data_stream();
    let mut decoder = flate2::write::GzDecoder::new(Vec::new());
    decoder.write_all(&body.next().await.unwrap().unwrap()).and_then(|()| decoder.flush()).unwrap();
    assert!((1..=128 << 10).contains(&decoder.get_ref().len()), "{}", decoder.get_ref().len());
}
