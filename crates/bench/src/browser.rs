//! Requests as a browser sends them, and as hyper hands them over.

use axum::{
    Router,
    body::{Body, Bytes, to_bytes},
    extract::Request,
    http::{HeaderMap, HeaderName, HeaderValue, StatusCode, Uri},
};
use futures_util::FutureExt;
use tower::Service;

use crate::{loopback::Server, measure::Case};

/// A navigation within a site, by a visitor who is logged in.
pub(crate) const HEAD: &str = "\
host: example.org
connection: keep-alive
sec-ch-ua: \"Chromium\";v=\"140\", \"Not=A?Brand\";v=\"24\"
sec-ch-ua-mobile: ?0
sec-ch-ua-platform: \"Linux\"
upgrade-insecure-requests: 1
user-agent: Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36
accept: text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,*/*;q=0.8
sec-fetch-site: same-origin
sec-fetch-mode: navigate
sec-fetch-user: ?1
sec-fetch-dest: document
accept-encoding: gzip, deflate, br, zstd
accept-language: en-GB,en;q=0.9
cookie: id=3q2-7wEjRWeJq83vASNFZw";

/// The body of a 200. Nothing here waits, so no runtime is timed.
pub(crate) fn send(router: &mut Router, request: Request) -> Bytes {
    let response = router.call(request).now_or_never().unwrap().unwrap();
    assert_eq!(response.status(), StatusCode::OK);
    to_bytes(response.into_body(), usize::MAX).now_or_never().unwrap().unwrap()
}

/// Makes requests whose path and header values are slices of one shared buffer.
pub(crate) fn navigation(path: &str) -> impl Fn() -> Request + use<> {
    let buffer = Bytes::from(format!("{path}\n{HEAD}"));
    let mut lines = str::from_utf8(&buffer).unwrap().lines();
    let uri = Uri::from_maybe_shared(buffer.slice_ref(lines.next().unwrap().as_bytes())).unwrap();
    let headers = HeaderMap::from_iter(lines.map(|line| {
        let (name, value) = line.split_once(": ").unwrap();
        let value = HeaderValue::from_maybe_shared(buffer.slice_ref(value.as_bytes()));
        (name.parse::<HeaderName>().unwrap(), value.unwrap())
    }));
    assert_eq!(headers.len(), 15);
    move || {
        let mut request = Request::new(Body::empty());
        (*request.uri_mut(), *request.headers_mut()) = (uri.clone(), headers.clone());
        request
    }
}

/// A navigation to `path` in each router.
pub(crate) fn requests(path: &str, ours: Router, baseline: Router) -> Case {
    let side = |router: Router| {
        let (mut router, request) = (router.with_state(()), navigation(path));
        move || send(&mut router, request())
    };
    Case::new(side(ours), side(baseline))
}

/// How the requests of a case reach its two routers.
pub(crate) type Transport = fn(&str, Router, Router) -> Case;

/// The same navigations over TCP. The time is the CPU time of the server alone.
pub(crate) fn over_loopback(path: &str, ours: Router, baseline: Router) -> Case {
    let mut servers = [ours, baseline].map(|router| Server::start(router, path));
    servers.iter_mut().for_each(|server| _ = server.send(1));
    assert_eq!(servers[0].body(), servers[1].body());
    Case::timed_by(servers.map(|mut server| move |count| server.send(count)))
}
