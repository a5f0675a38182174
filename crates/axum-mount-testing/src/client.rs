//! A client that keeps cookies, with its requests and replies.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex, PoisonError},
};

use axum::{
    Router,
    body::{Body, Bytes, to_bytes},
    http::{HeaderMap, Method, Request, Response, StatusCode, header, request::Builder},
};
use futures_util::future::BoxFuture;
use tower::ServiceExt;

/// A test client that sends requests to a router in process. It keeps cookies by name, and does not
/// follow redirects.
///
/// ```
/// use axum::http::Method;
/// use axum_mount::{prelude::*, testing::Client};
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// let mut app: App = App::new();
/// app.get("/", async || "home");
/// app.post("/echo", async |body: String| body);
///
/// let client = Client::new(app.build()?);
/// assert_eq!(client.get("/").await.text(), "home");
/// assert_eq!(client.post("/echo").body("hello").await.text(), "hello");
/// assert_eq!(client.request(Method::DELETE, "/").await.status(), 405);
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
pub struct Client {
    router: Router,
    cookies: Arc<Mutex<BTreeMap<String, String>>>,
}

/// A request, which is sent by awaiting it.
///
/// ```
/// use axum_mount::{prelude::*, testing::Client};
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// let mut app: App = App::new();
/// app.post("/echo", async |body: String| body);
///
/// let client = Client::new(app.build()?);
/// let call = client.post("/echo").header("x-user", "ann").form(&[("title", "A walk")]);
/// assert_eq!(call.await.text(), "title=A+walk");
/// # Ok(()) }
/// ```
#[derive(Debug)]
#[must_use = "a request is sent by awaiting it"]
pub struct Call {
    client: Client,
    head: Builder,
    body: Body,
}

/// A response, with its whole body.
///
/// ```
/// use axum_mount::{prelude::*, testing::Client};
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> Result<(), axum_mount::BuildError> {
/// let mut app: App = App::new();
/// app.get("/", async || "home");
///
/// let reply = Client::new(app.build()?).get("/").await;
/// assert_eq!(reply.status(), 200);
/// assert_eq!(reply.header("content-type"), Some("text/plain; charset=utf-8"));
/// assert!(!reply.headers().contains_key("location"));
/// assert_eq!(reply.text(), "home");
/// assert_eq!(reply.bytes(), b"home");
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
pub struct Reply(Response<Bytes>);

impl Client {
    /// Creates a client. If the router needs a state, call `with_state` on it first.
    pub fn new(router: Router) -> Self {
        Self { router: router.with_state(()), cookies: Arc::default() }
    }

    /// A `GET` request.
    pub fn get(&self, uri: &str) -> Call {
        self.request(Method::GET, uri)
    }

    /// A `POST` request.
    pub fn post(&self, uri: &str) -> Call {
        self.request(Method::POST, uri)
    }

    /// A request with any method.
    pub fn request(&self, method: Method, uri: &str) -> Call {
        Call {
            client: self.clone(),
            head: Request::builder().method(method).uri(uri),
            body: Body::empty(),
        }
    }

    fn cookie_header(&self) -> Option<String> {
        let cookies = self.cookies.lock().unwrap_or_else(PoisonError::into_inner);
        let pairs = Vec::from_iter(cookies.iter().map(|(name, value)| format!("{name}={value}")));
        (!pairs.is_empty()).then(|| pairs.join("; "))
    }

    fn keep_cookies(&self, headers: &HeaderMap) {
        let mut cookies = self.cookies.lock().unwrap_or_else(PoisonError::into_inner);
        for line in
            headers.get_all(header::SET_COOKIE).iter().filter_map(|value| value.to_str().ok())
        {
            let mut pieces = line.split(';').map(str::trim);
            let Some((name, value)) = pieces.next().and_then(|pair| pair.split_once('=')) else {
                continue;
            };
            match pieces.any(|attribute| attribute.eq_ignore_ascii_case("max-age=0")) {
                true => cookies.remove(name),
                false => cookies.insert(name.into(), value.into()),
            };
        }
    }
}

impl Call {
    /// Adds a header.
    pub fn header(self, name: &str, value: impl AsRef<[u8]>) -> Self {
        Self { head: self.head.header(name, value.as_ref()), ..self }
    }

    /// Sets the body.
    pub fn body(self, body: impl Into<Body>) -> Self {
        Self { body: body.into(), ..self }
    }

    /// Sets the body to a URL-encoded form.
    pub fn form(self, fields: &[(&str, &str)]) -> Self {
        let body = form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
        self.header("content-type", "application/x-www-form-urlencoded").body(body)
    }

    /// Sends the request, and leaves the response's body unread.
    pub(super) fn send(self) -> impl Future<Output = Response<Body>> {
        let Self { client, head, body } = self;
        let head = client
            .cookie_header()
            .into_iter()
            .fold(head, |head, cookies| head.header(header::COOKIE, cookies));
        let request = head.body(body).expect("the request is malformed");
        async move {
            let Ok(response) = client.router.clone().oneshot(request).await;
            client.keep_cookies(response.headers());
            response
        }
    }
}

impl IntoFuture for Call {
    type Output = Reply;
    type IntoFuture = BoxFuture<'static, Reply>;

    fn into_future(self) -> Self::IntoFuture {
        let response = self.send();
        Box::pin(async move {
            let (head, body) = response.await.into_parts();
            Reply(Response::from_parts(
                head,
                to_bytes(body, usize::MAX).await.expect("the body failed"),
            ))
        })
    }
}

impl Reply {
    /// The status code.
    pub fn status(&self) -> StatusCode {
        self.0.status()
    }

    /// All the headers.
    pub fn headers(&self) -> &HeaderMap {
        self.0.headers()
    }

    /// The first header of this name, as text.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers().get(name)?.to_str().ok()
    }

    /// The body.
    pub fn bytes(&self) -> &[u8] {
        self.0.body()
    }

    /// The body, which must be UTF-8.
    #[track_caller]
    pub fn text(&self) -> &str {
        str::from_utf8(self.bytes()).expect("the body is not UTF-8")
    }
}
