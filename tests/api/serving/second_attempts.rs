//! When a handler that takes Axum's `Path` is tried a second time, and when it must not be.

use std::{collections::HashMap, path::PathBuf};

use axum::{
    Router,
    extract::{Path, Request, path::ErrorKind},
    http::{HeaderMap, StatusCode},
    middleware::{Next, from_fn},
    routing::{MethodRouter, get},
};
use axum_extra::routing::TypedPath;
use axum_mount::{App, Configure, testing::Client};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Deserialize;

use crate::support::{Log, answer, assert_gets, built, serve};

#[derive(Deserialize)]
struct Id(u32);

fn in_team(declare: impl FnOnce(&mut App)) -> Client {
    serve(|app| _ = app.group("/teams/{team}", declare))
}

fn too_many() -> String {
    ErrorKind::WrongNumberOfParameters { got: 2, expected: 1 }.to_string()
}

/// Logs the names of the captures that the method router's layer is shown.
fn logging(log: &Log) -> MethodRouter {
    let log = log.clone();
    let layer = move |Path(all): Path<Vec<(String, String)>>, request: Request, next: Next| {
        log.push(Vec::from_iter(all.into_iter().map(|(name, _)| name)).join(" "));
        next.run(request)
    };
    get(async |Path(id): Path<u32>| id.to_string()).layer(from_fn(layer))
}

#[tokio::test]
async fn a_capture_that_quotes_a_rejection_hides_nothing() {
    #[derive(Deserialize)]
    struct Params {
        team: Option<u32>,
    }
    let show = async |Path(Params { team })| format!("{team:?}");
    let client = in_team(|team| _ = team.get("/items/{id}", show));
    let field = "unknown field `team`, expected";
    for words in [field.into(), format!("Invalid URL: {field} `id`"), too_many()] {
        let path = format!("/teams/{}/items/7", utf8_percent_encode(&words, NON_ALPHANUMERIC));
        assert_eq!(client.get(&path).await.status(), 400, "{words}");
        assert_gets(&client, &[("/teams/1/items/7", "200 Some(1)")]).await;
    }
}

#[tokio::test]
async fn a_method_routers_guard_is_shown_the_prefix_in_every_request() {
    let members =
        async |Path(all): Path<HashMap<String, String>>, request: Request, next: Next| match all
            .get("team")
        {
            Some(team) if team != "mine" => Err(StatusCode::FORBIDDEN),
            _ => Ok(next.run(request).await),
        };
    let show = get(async |Path(id): Path<u32>| id.to_string()).layer(from_fn(members));
    let client = in_team(|team| _ = team.route("/{id}", show));
    let stranger = ("/teams/other/7", "403");
    assert_gets(&client, &[stranger, ("/teams/mine/7", "200 7"), stranger]).await;
}

#[tokio::test]
async fn a_handler_that_quotes_a_header_runs_once() {
    #[derive(Debug, Deserialize)]
    #[serde(deny_unknown_fields)]
    #[expect(dead_code, reason = "it is only parsed")]
    struct Options {
        id: u32,
    }
    let log = Log::default();
    let running = log.clone();
    let parse = async move |headers: HeaderMap| {
        running.push("ran");
        let error = serde_json::from_slice::<Options>(headers["x-options"].as_bytes()).unwrap_err();
        (StatusCode::BAD_REQUEST, error.to_string())
    };
    let client = in_team(|team| _ = team.route("/{id}", axum::routing::post(parse)));
    for key in
        ["team".into(), "Invalid URL: unknown field `team`, expected `id`".into(), too_many()]
    {
        let call = client.post("/teams/a/7").header("x-options", format!(r#"{{"{key}":1}}"#));
        assert_eq!(call.await.status(), 400);
        assert_eq!(log.take(), "ran", "{key}");
    }
}

#[tokio::test]
async fn a_wrapper_from_a_crate_whose_name_starts_like_a_librarys_works() {
    // The name `axum_extra` starts with `axum`, whose extractors are known.
    let show = async |path: axum_extra::extract::Cached<Wrapper>| path.0.0.to_string();
    assert_gets(&in_team(|team| _ = team.get("/{id}", show)), &[("/teams/a/7", "200 7")]).await;

    #[derive(Clone)]
    struct Wrapper(u32);
    impl axum::extract::FromRequestParts<()> for Wrapper {
        type Rejection = axum::extract::rejection::PathRejection;

        async fn from_request_parts(
            parts: &mut axum::http::request::Parts,
            (): &(),
        ) -> Result<Self, Self::Rejection> {
            Ok(Self(Path::from_request_parts(parts, &()).await?.0))
        }
    }
}

#[tokio::test]
async fn rarer_forms_of_axums_path_work_below_a_capture() {
    #[derive(Deserialize)]
    struct Team {
        team: String,
    }
    #[derive(Deserialize, TypedPath)]
    #[typed_path("/typed/{id}")]
    struct Typed {
        id: u32,
    }
    let client = in_team(|team| {
        team.get("/files/{*path}", async |Path(path): Path<PathBuf>| path.display().to_string());
        team.get("/ip/{ip}", async |Path(ip): Path<std::net::IpAddr>| ip.to_string());
        team.group("/items/{id}", |item| _ = item.get("/", async |Path(Id(id))| id.to_string()));
        team.typed_get(async |Typed { id }, Path(Team { team })| format!("{team} {id}"));
    });
    let expected = [
        ("/teams/a/files/x/y.txt", "200 x/y.txt"),
        ("/teams/a/ip/127.0.0.1", "200 127.0.0.1"),
        ("/teams/a/items/7", "200 7"),
        ("/teams/a/typed/7", "200 a 7"),
    ];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn there_are_two_attempts_at_most_however_many_captures_are_refused() {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Strict {
        id: u32,
    }
    let log = Log::default();
    let show = get(async |Path(Strict { id })| id.to_string()).layer(from_fn(log.around("layer")));
    let client = serve(|app| _ = app.group("/{a}/{b}/{c}", |deep| _ = deep.route("/{id}", show)));
    for _ in 0..2 {
        assert_gets(&client, &[("/a/b/c/7", "200 7")]).await;
        assert_eq!(log.take(), "layer in, layer out, layer in, layer out");
    }
}

#[tokio::test]
async fn hiding_the_prefixs_captures_leaves_one_attempt() {
    let log = Log::default();
    let module = {
        let methods = logging(&log);
        move |app: &mut App| {
            app.route("/own/{id}", methods.clone());
            app.group("/items/{id}", |item| _ = item.route("/", methods));
        }
    };
    let ours = built(|app| {
        app.mount("/mount/{team}", module.clone()).hide_prefix_captures();
        app.group("/group/{team}", module.clone()).hide_prefix_captures();
        app.group("/above", |above| _ = above.hide_prefix_captures().mount("/{team}", module));
        app.group("/route/{team}", |team| {
            _ = team.route("/own/{id}", logging(&log)).hide_prefix_captures()
        });
    });
    for (router, host) in [(ours.clone(), ""), (Router::new().nest("/{lang}", ours), "/en")] {
        let client = Client::new(router);
        for path in [
            "mount/a/own",
            "mount/a/items",
            "group/a/own",
            "group/a/items",
            "above/a/own",
            "route/a/own",
        ] {
            assert_eq!(answer(client.get(&format!("{host}/{path}/7"))).await, "200 7", "{path}");
            assert_eq!(log.take(), "id", "{path}");
        }
    }
}

#[tokio::test]
async fn hiding_the_prefix_for_an_empty_capture() {
    let edit = || get(async |Path(id): Path<String>| format!("[{id}]"));
    let plain = Router::new().nest("/teams/a", Router::new().route("/items/{id}/edit", edit()));
    let client = serve(|app| {
        app.group("/teams/{team}", |it| _ = it.route("/items/{id}/edit", edit()))
            .hide_prefix_captures();
    });
    let path = "/teams/a/items//edit";
    assert_eq!(answer(client.get(path)).await, answer(Client::new(plain).get(path)).await);
}

#[tokio::test]
async fn a_success_that_did_not_come_from_the_handler_costs_one_request_at_most() {
    let cache = from_fn(async |request: Request, next: Next| match request.uri().query() {
        Some(_) => Err("cached"),
        None => Ok(next.run(request).await),
    });
    let show = get(async |Path(id): Path<u32>| id.to_string()).layer(cache);
    let client = in_team(|team| _ = team.route("/{id}", show));
    let (hit, miss) = (("/teams/a/7?hit", "200 cached"), ("/teams/a/7", "200 7"));
    assert_gets(&client, &[hit]).await;
    client.get(miss.0).await;
    assert_gets(&client, &[miss, hit, miss]).await;
}
