//! axum-extra's extractors.

use std::sync::atomic::{AtomicU32, Ordering};

use axum::{
    Json,
    extract::{DefaultBodyLimit, FromRequestParts, rejection::JsonRejection},
    http::{StatusCode, request::Parts},
    response::{IntoResponse, Response},
};
use axum_extra::{
    TypedHeader,
    extract::{
        Cached, CookieJar, Form, Multipart, Query, WithRejection, multipart::MultipartError,
    },
    headers::{Authorization, authorization::Bearer},
    routing::TypedPath,
};
use axum_mount::{prelude::*, testing::Client};
use serde::Deserialize;

use crate::support::{Module, PREFIX, answer, at, compare, lines, logged};

#[derive(Deserialize)]
struct Ids {
    id: Vec<u8>,
}

#[tokio::test]
async fn a_query_and_a_form_take_repeated_keys() {
    let module = || {
        Module::new()
            .get("/ids", async |Query(ids): Query<Ids>| Json(ids.id))
            .post("/form", async |Form(ids): Form<Ids>| Json(ids.id))
    };
    let answers = compare(module, async |router| {
        let client = Client::new(router);
        [
            answer(client.get(&at("/ids?id=1&id=2"))).await,
            answer(client.post(&at("/form")).form(&[("id", "3"), ("id", "4")])).await,
            answer(client.get(&at("/ids?id=x"))).await,
            answer(client.post(&at("/form")).form(&[("id", "x")])).await,
        ]
    })
    .await;
    assert_eq!(lines(&answers[..2]), ["200 [1,2]", "200 [3,4]"]);
    assert_eq!((answers[2].status, answers[3].status), (400, 422));
}

#[tokio::test]
async fn a_typed_header_is_read_or_refused() {
    let token =
        async |TypedHeader(auth): TypedHeader<Authorization<Bearer>>| auth.token().to_owned();
    let module = || Module::new().get("/token", token);
    let answers = compare(module, async |router| {
        let get = || Client::new(router.clone()).get(&at("/token"));
        [answer(get().header("authorization", "Bearer abc")).await, answer(get()).await]
    })
    .await;
    assert_eq!(lines(&answers), ["200 abc", "400 Header of type `authorization` was missing"]);
}

#[tokio::test]
async fn a_cookie_jar_sets_reads_and_removes_even_with_an_error_status() {
    let module = || {
        Module::new()
            .post("/set", async |jar: CookieJar| jar.add(("theme", "dark")))
            .post("/clear", async |jar: CookieJar| (StatusCode::GONE, jar.remove("theme"), ()))
            .get("/get", async |jar: CookieJar| jar.iter().map(|c| c.value()).collect::<String>())
    };
    let answers = compare(module, async |router| {
        let client = Client::new(router);
        client.post(&at("/set")).await;
        let set = answer(client.get(&at("/get"))).await;
        assert_eq!(client.post(&at("/clear")).await.status(), 410);
        [set, answer(client.get(&at("/get"))).await]
    })
    .await;
    assert_eq!(lines(&answers), ["200 dark", "200"]);
}

#[tokio::test]
async fn a_typed_path_takes_its_captures_by_name() {
    #[derive(Deserialize, TypedPath)]
    #[typed_path("/posts/{id}")]
    struct PostPath {
        id: u32,
    }

    let module = || Module::new().get(PostPath::PATH, async |PostPath { id }| id.to_string());
    let answers = compare(module, async |router| {
        let get = |path| answer(Client::new(router.clone()).get(&at(path)));
        [get("/posts/7").await, get("/posts/x").await]
    })
    .await;
    assert_eq!(
        lines(&answers),
        ["200 7", "400 Invalid URL: Cannot parse `id` with value `x` to a `u32`"]
    );
}

#[tokio::test]
async fn an_upload_is_read_up_to_the_body_limit() {
    async fn upload(mut form: Multipart) -> Result<String, MultipartError> {
        form.next_field().await?.unwrap().text().await
    }

    let module = || Module::new().post("/upload", upload).layer(DefaultBodyLimit::max(100));
    let answers = compare(module, async |router| {
        let upload = |text: &str| {
            let call = Client::new(router.clone()).post(&at("/upload"));
            let body = format!("--b\r\ncontent-disposition: form-data\r\n\r\n{text}\r\n--b--\r\n");
            answer(call.header("content-type", "multipart/form-data; boundary=b").body(body))
        };
        [upload("small").await, upload(&"large".repeat(100)).await]
    })
    .await;
    assert_eq!(lines(&answers), ["200 small", "413 Request payload is too large"]);
}

#[tokio::test]
async fn with_rejection_answers_with_the_users_type() {
    struct Refused;

    impl From<JsonRejection> for Refused {
        fn from(_: JsonRejection) -> Self {
            Self
        }
    }

    impl IntoResponse for Refused {
        fn into_response(self) -> Response {
            (StatusCode::BAD_REQUEST, Json("refused")).into_response()
        }
    }

    let module = || Module::new().post("/n", async |_: WithRejection<Json<u8>, Refused>| {});
    let answer =
        compare(module, async |router| answer(Client::new(router).post(&at("/n"))).await).await;
    assert_eq!(answer.line(), "400 \"refused\"");
}

#[tokio::test]
async fn a_cached_extractor_runs_once_for_a_filter_the_handler_and_the_layout() {
    static RUNS: AtomicU32 = AtomicU32::new(0);

    #[derive(Clone)]
    struct Run(u32);

    impl FromRequestParts<()> for Run {
        type Rejection = Error;

        async fn from_request_parts(_: &mut Parts, _: &()) -> Result<Self, Error> {
            Ok(Self(RUNS.fetch_add(1, Ordering::Relaxed) + 1))
        }
    }

    #[derive(Layout)]
    #[layout(source = "{{ run }} {{ view.content() }}")]
    struct Around {
        run: u32,
    }

    #[derive(Page)]
    #[page(source = "{{ run }}")]
    struct Within {
        run: u32,
    }

    let mut app = App::new();
    app.group(PREFIX, |app| _ = app.get("/", async |Cached(Run(run))| Within { run }))
        .before(async |_: Cached<Run>| {})
        .layout(async |Cached(Run(run))| Around { run });
    let client = Client::new(app.build().unwrap());
    assert_eq!(client.get(&at("")).await.text(), "1 1");
    assert_eq!(client.get(&at("")).await.text(), "2 2");
}

#[tokio::test]
async fn a_route_that_needs_a_second_attempt_is_logged_once_with_its_fix() {
    let show = axum::routing::get(async |axum::extract::Path(id): axum::extract::Path<u32>| {
        id.to_string()
    });
    let mut app = App::new();
    app.group("/{team}", |team| _ = team.route("/{id}", show));
    let client = Client::new(app.build().unwrap());

    let [warning] = &*logged(client.get("/a/7")).await else { panic!("one line is logged") };
    for part in ["WARN", "/{team}/{id}", file!(), "`.hide_prefix_captures()` on the route"] {
        assert!(warning.contains(part), "{warning}");
    }
    assert_eq!(logged(client.get("/a/7")).await, [""; 0]);
}
