//! A rejection that becomes an `Error` answers as it would have by itself.

use std::{error::Error as StdError, io};

use axum::{
    BoxError, Extension, Form, Json, Router,
    body::{Body, Bytes, to_bytes},
    extract::{
        DefaultBodyLimit, FromRequest, MatchedPath, Multipart, NestedPath, Query, RawForm,
        RawPathParams, Request, WebSocketUpgrade, multipart, rejection::*, ws::rejection::*,
    },
    http::StatusCode,
    response::IntoResponse,
    routing::{get, post},
};
use axum_extra::{TypedHeader, extract as extra, headers::UserAgent, protobuf};
use axum_mount::{prelude::*, problem_details, testing::Client};
use futures_util::stream;
use serde::Deserialize;
use tokio::sync::mpsc;

use crate::support::{PREFIX, answer, at};

const JSON: &str = "application/json";
const FORM: &str = "application/x-www-form-urlencoded";
const MULTIPART: &str = "multipart/form-data; boundary=b";

#[derive(Deserialize)]
struct Id {
    #[serde(rename = "id")]
    _id: u8,
}

fn sent(content_type: &str, body: impl Into<Body>) -> Request {
    Request::post("/").header("content-type", content_type).body(body.into()).unwrap()
}

fn asked(uri: &str) -> Request {
    Request::get(uri).body(Body::empty()).unwrap()
}

fn too_large() -> Body {
    vec![b'a'; 3 << 20].into()
}

fn broken() -> Body {
    Body::from_stream(stream::iter([Err::<Bytes, _>(io::Error::other("the line dropped"))]))
}

async fn reject<T: FromRequest<(), M>, M>(request: Request) -> T::Rejection {
    T::from_request(request, &()).await.err().expect("it was accepted")
}

/// The same for an extractor that needs the captures of `/{id}`.
async fn reject_path<T: FromRequest<(), M>, M>(uri: &str) -> T::Rejection {
    let (sender, mut requests) = mpsc::unbounded_channel();
    let pass_on = async move |request: Request| sender.send(request).unwrap();
    Client::new(Router::new().route("/{id}", get(pass_on))).get(uri).await;
    reject::<T, M>(requests.recv().await.unwrap()).await
}

async fn seen(answer: impl IntoResponse) -> (u16, Bytes) {
    let (head, body) = answer.into_response().into_parts();
    (head.status.as_u16(), to_bytes(body, usize::MAX).await.unwrap())
}

async fn assert_kept<R>(status: u16, [itself, converted, boxed]: [R; 3])
where
    R: IntoResponse + StdError + Send + Sync + 'static,
{
    let name = std::any::type_name::<R>();
    let (own_status, words) = seen(itself).await;
    assert_eq!(own_status, status, "{name}");
    let words = if status < 500 { words } else { "Internal Server Error".into() };
    for error in [Error::from(converted), Error::other(BoxError::from(boxed))] {
        assert!(error.downcast_ref::<R>().is_some(), "{name}");
        assert_eq!(seen(error).await, (status, words.clone()), "{name}");
    }
}

/// Checks a rejection, and then what each of the variants holds, one within the other.
macro_rules! kept {
    ($status:literal, $rejection:expr) => {
        assert_kept($status, [$rejection, $rejection, $rejection]).await
    };
    ($status:literal, $rejection:expr, $variant:path $(, $inner:path)*) => {
        kept!($status, $rejection);
        #[allow(unreachable_patterns)]
        {
            kept!($status, match $rejection {
                $variant(held) => held,
                other => panic!("{other:?}"),
            } $(, $inner)*);
        }
    };
}

#[tokio::test]
async fn axums_rejections_of_a_body_are_kept() {
    kept! { 413, reject::<Bytes, _>(sent(JSON, too_large())).await,
    BytesRejection::FailedToBufferBody, FailedToBufferBody::LengthLimitError }
    kept! { 400, reject::<String, _>(sent(JSON, broken())).await,
    StringRejection::FailedToBufferBody, FailedToBufferBody::UnknownBodyError }
    kept!(400, reject::<String, _>(sent(JSON, vec![0xff])).await, StringRejection::InvalidUtf8);

    let json = reject::<Json<Id>, _>;
    kept!(400, json(sent(JSON, "{")).await, JsonRejection::JsonSyntaxError);
    kept!(422, json(sent(JSON, "{}")).await, JsonRejection::JsonDataError);
    kept!(415, json(sent(FORM, "{}")).await, JsonRejection::MissingJsonContentType);
    kept!(413, json(sent(JSON, too_large())).await);

    let form = reject::<Form<Id>, _>;
    kept!(400, form(asked("/?id=x")).await, FormRejection::FailedToDeserializeForm);
    kept!(422, form(sent(FORM, "id=x")).await, FormRejection::FailedToDeserializeFormBody);
    kept!(
        415,
        reject::<RawForm, _>(sent(JSON, "")).await,
        RawFormRejection::InvalidFormContentType
    );
}

#[tokio::test]
async fn axums_rejections_of_a_uri_are_kept() {
    kept! { 400, reject::<Query<Id>, _>(asked("/?id=x")).await,
    QueryRejection::FailedToDeserializeQueryString }
    kept! { 400, reject_path::<axum::extract::Path<u8>, _>("/x").await,
    PathRejection::FailedToDeserializePathParams }
    kept! { 400, reject_path::<RawPathParams, _>("/%FF").await,
    RawPathParamsRejection::InvalidUtf8InPathParam }
}

#[tokio::test]
async fn the_words_of_a_server_error_stay_out_of_the_response() {
    kept!(500, reject::<Extension<u8>, _>(asked("/")).await, ExtensionRejection::MissingExtension);
    kept!(
        500,
        reject::<MatchedPath, _>(asked("/")).await,
        MatchedPathRejection::MatchedPathMissing
    );
    kept!(500, reject::<NestedPath, _>(asked("/")).await);
    kept!(
        500,
        reject::<RawPathParams, _>(asked("/")).await,
        RawPathParamsRejection::MissingPathParams
    );
    kept!(500, reject_path::<axum::extract::Path<(u8, u8)>, _>("/1").await);
}

#[tokio::test]
async fn axums_rejections_of_an_upgrade_are_kept() {
    kept! { 405, reject::<WebSocketUpgrade, _>(sent(JSON, "")).await,
    WebSocketUpgradeRejection::MethodNotGet }
    kept!(405, MethodNotConnect::default());
    kept!(400, InvalidConnectionHeader::default());
    kept!(400, InvalidUpgradeHeader::default());
    kept!(400, InvalidProtocolPseudoheader::default());
    kept!(400, InvalidWebSocketVersionHeader::default());
    kept!(400, WebSocketKeyHeaderMissing::default());
    kept!(426, ConnectionNotUpgradable::default());
}

#[tokio::test]
async fn both_crates_multipart_failures_are_kept() {
    macro_rules! failures {
        ($($module:ident)::+) => {{
            use $($module)::+::{Multipart, MultipartRejection};
            let read = async |body: Body| {
                let mut form = Multipart::from_request(sent(MULTIPART, body), &()).await.unwrap();
                form.next_field().await.err().unwrap()
            };
            kept!(400, read("--b\r\nunfinished".into()).await);
            kept!(413, read(too_large()).await);
            kept!(500, read(broken()).await);
            kept!(400, reject::<Multipart, _>(sent(JSON, "")).await, MultipartRejection::InvalidBoundary);
        }};
    }
    failures!(multipart);
    failures!(extra::multipart);
}

#[tokio::test]
#[allow(deprecated)]
async fn axum_extras_rejections_are_kept() {
    use extra::{
        FormRejection, JsonDeserializerRejection, QueryRejection, rejection::HostRejection,
    };
    use protobuf::{Protobuf, ProtobufRejection};

    let form = reject::<extra::Form<Id>, _>;
    kept!(400, form(asked("/?id=x")).await, FormRejection::FailedToDeserializeForm);
    kept!(422, form(sent(FORM, "id=x")).await, FormRejection::FailedToDeserializeFormBody);
    kept! { 400, reject::<extra::Query<Id>, _>(asked("/?id=x")).await,
    QueryRejection::FailedToDeserializeQueryString }
    kept!(400, reject::<extra::OptionalQuery<Id>, _>(asked("/?id=x")).await);

    let json = async |body| {
        let json = extra::JsonDeserializer::<Id>::from_request(sent(JSON, body), &()).await;
        json.unwrap().deserialize().err().unwrap()
    };
    kept!(400, json("{").await, JsonDeserializerRejection::JsonSyntaxError);
    kept!(422, json("{}").await, JsonDeserializerRejection::JsonDataError);
    kept!(415, extra::MissingJsonContentType::default());

    kept! { 422, reject::<Protobuf<String>, _>(sent(JSON, vec![0xff])).await,
    ProtobufRejection::ProtobufDecodeError }
    kept!(400, reject::<TypedHeader<UserAgent>, _>(asked("/")).await);
    kept!(400, reject::<extra::Host, _>(asked("/")).await, HostRejection::FailedToResolveHost);
    kept!(400, reject::<extra::Scheme, _>(asked("/")).await);
}

#[tokio::test]
async fn a_rejection_is_found_among_an_errors_sources() {
    let rejection = async || reject::<Bytes, _>(sent(JSON, too_large())).await;
    let expected = seen(rejection().await).await;
    let with_context = anyhow::Error::new(rejection().await).context("for the log only");
    assert_eq!(seen(Error::other(with_context)).await, expected);
    assert_eq!(seen(Error::from(io::Error::other(rejection().await))).await, expected);
}

#[tokio::test]
async fn an_error_that_only_reads_like_a_rejection_is_a_500() {
    let words = MissingJsonContentType::default().to_string();
    assert_eq!(seen(Error::other(words)).await, (500, "Internal Server Error".into()));
}

#[tokio::test]
async fn a_rejection_that_is_made_a_server_error_shows_only_the_words_that_it_is_given() {
    let error = || Error::from(Json::<u8>::from_bytes(b"\"a secret\"").unwrap_err());
    assert!(error().with_status(StatusCode::BAD_REQUEST).detail().unwrap().contains("a secret"));
    assert_eq!(error().with_status(StatusCode::BAD_GATEWAY).detail(), None);
    assert_eq!(
        error().with_detail("odd").with_status(StatusCode::BAD_GATEWAY).detail(),
        Some("odd")
    );
}

#[tokio::test]
async fn an_upload_that_is_too_large_is_a_413_for_the_scopes_error_handler() {
    async fn upload(mut form: Multipart) -> Result<(), Error> {
        while form.next_field().await?.is_some() {}
        Ok(())
    }

    let (mut declared, mut mounted) = (App::new(), App::new());
    declared.group(PREFIX, |app| _ = app.post("/upload", upload));
    mounted.mount(PREFIX, Router::new().route("/upload", post(upload)));
    for mut app in [declared, mounted] {
        app.layer(DefaultBodyLimit::max(10)).rescue_all(problem_details);
        let call = Client::new(app.build().unwrap()).post(&at("/upload"));
        let answer = answer(call.header("content-type", MULTIPART).body(too_large())).await;
        let problem: serde_json::Value = serde_json::from_slice(&answer.body).unwrap();
        assert_eq!(answer.status, 413);
        assert_eq!(problem["detail"], "Request payload is too large");
    }
}
