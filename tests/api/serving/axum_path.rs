use std::num::NonZeroU32;

use axum::{
    Json,
    extract::{FromRequestParts, Path, Query},
    http::{StatusCode, request::Parts},
    routing::get,
};
use axum_mount::{App, testing::Client};
use serde::{Deserialize, de::DeserializeOwned};

use crate::support::{Log, answer, assert_gets, built, serve};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Strict {
    id: u32,
}

#[derive(Deserialize)]
struct Both {
    team: String,
    id: u32,
}

#[derive(Deserialize)]
struct PostId(u32);

/// As Axum's examples teach, with a rejection of the application's own.
struct Wrapped<T>(T);

impl<T: DeserializeOwned + Send> FromRequestParts<()> for Wrapped<T> {
    type Rejection = (StatusCode, Json<[String; 1]>);

    async fn from_request_parts(parts: &mut Parts, (): &()) -> Result<Self, Self::Rejection> {
        let path = Path::from_request_parts(parts, &()).await;
        path.map(|Path(value)| Self(value)).map_err(|why| (why.status(), Json([why.body_text()])))
    }
}

fn module(app: &mut App) {
    let own = async |Path(id): Path<u32>| id.to_string();
    let both =
        async |Path((team, id)): Path<(String, u32)>, body: String| format!("{team} {id} {body}");
    app.route("/methods/{id}", get(own).post(both));
    app.get("/nonzero/{id}", async |Path(id): Path<NonZeroU32>| id.to_string());
    app.get("/strict/{id}", async |Path(strict): Path<Strict>| strict.id.to_string());
    app.get("/newtype/{id}", async |Path(PostId(id))| id.to_string());
    app.get("/wrapped/{id}", async |Wrapped(id): Wrapped<u32>| id.to_string());
    app.put("/body/{id}", async |Wrapped(id): Wrapped<u32>, body: String| format!("{id} {body}"));
    app.get("/both/{id}", async |Wrapped(Both { team, id })| format!("{team} {id}"));
}

#[tokio::test]
async fn axums_path_works_in_any_form_under_a_captured_prefix() {
    let ours = || built(|app| _ = app.mount("/teams/{team}", module));
    for (router, host) in [(ours(), ""), (axum::Router::new().nest("/{lang}", ours()), "/en")] {
        let client = Client::new(router);
        let at = |path: &str| format!("{host}/teams/acme/{path}");
        // The second time, each route knows what its handler takes.
        for _ in 0..2 {
            for form in ["methods", "nonzero", "strict", "newtype", "wrapped"] {
                assert_eq!(client.get(&at(&format!("{form}/x"))).await.status(), 400, "{form}");
                assert_gets(&client, &[(&at(&format!("{form}/7")), "200 7")]).await;
            }
            assert_gets(&client, &[(&at("both/7"), "200 acme 7")]).await;
            assert_eq!(answer(client.post(&at("methods/7")).body("sent")).await, "200 acme 7 sent");
            let put = client.request(axum::http::Method::PUT, &at("body/7")).body("sent");
            assert_eq!(answer(put).await, "200 7 sent");
        }
    }
}

#[tokio::test]
async fn a_handler_that_has_run_is_not_run_again() {
    let log = Log::default();
    let running = log.clone();
    let echo = async move |body: String| {
        running.push("ran");
        (StatusCode::INTERNAL_SERVER_ERROR, body)
    };
    let client = Client::new(built(|app| {
        app.group("/{team}", |team| _ = team.route("/{id}", axum::routing::post(echo)));
    }));
    let words = axum::extract::path::ErrorKind::WrongNumberOfParameters { got: 2, expected: 1 };
    for body in ["broken".to_owned(), words.to_string()] {
        assert_eq!(answer(client.post("/a/1").body(body.clone())).await, format!("500 {body}"));
        assert_eq!(log.take(), "ran");
    }
}

#[tokio::test]
async fn a_handler_that_reads_no_body_is_not_run_twice_for_what_its_error_says() {
    #[derive(serde::Deserialize)]
    struct Coupon {
        code: String,
    }
    let log = Log::default();
    let running = log.clone();
    let redeem = async move |Query(Coupon { code })| {
        running.push("ran");
        (StatusCode::NOT_FOUND, format!("no coupon {code}"))
    };
    let client = serve(|app| {
        _ = app.group("/{team}", |team| _ = team.route("/{id}", axum::routing::post(redeem)))
    });
    client.post("/a/1?code=unknown+field+%60team%60,+expected").await;
    assert_eq!(log.take(), "ran");
}

#[tokio::test]
async fn axums_path_works_behind_a_method_routers_compression() {
    let show = get(async |Path(id): Path<u32>| id.to_string());
    let zipped = show.layer(tower_http::compression::CompressionLayer::new());
    let client = serve(|app| _ = app.group("/{team}", |team| _ = team.route("/{id}", zipped)));
    assert_eq!(answer(client.get("/a/7").header("accept-encoding", "gzip")).await, "200 7");
}
