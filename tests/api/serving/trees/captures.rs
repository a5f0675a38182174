//! What one request is shown of the captures does not depend on the requests before it.

use std::collections::BTreeMap;

use axum::{
    extract::{FromRequestParts, Path, Request},
    http::{StatusCode, request::Parts},
    middleware::{Next, from_fn},
    response::{IntoResponse, Response},
    routing::get,
};
use axum_mount::testing::Client;
use fastrand::Rng;
use serde::Deserialize;

use crate::support::{Log, answer, serve};

type All = BTreeMap<String, String>;

#[derive(Debug, Deserialize)]
#[expect(dead_code, reason = "it is only printed")]
struct Lenient {
    team: Option<u32>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "it is only printed")]
struct Strict {
    id: u32,
}

#[derive(Debug, Deserialize)]
struct Newtype(#[expect(dead_code, reason = "it is only printed")] u32);

/// Team 0 is refused, and team 1 is sent to log in.
struct Member(All);

impl FromRequestParts<()> for Member {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, (): &()) -> Result<Self, Response> {
        let all = Path::<All>::from_request_parts(parts, &()).await;
        let Path(all) = all.map_err(IntoResponse::into_response)?;
        match all.get("team").map(String::as_str) {
            Some("0") => Err(StatusCode::FORBIDDEN.into_response()),
            Some("1") => Err(axum::response::Redirect::to("/login").into_response()),
            _ => Ok(Self(all)),
        }
    }
}

fn site(log: &Log) -> Client {
    let log = log.clone();
    let guard = from_fn(move |Member(all), request: Request, next: Next| {
        log.push(format!("{all:?}"));
        next.run(request)
    });
    macro_rules! routes {
        ($team:ident: $($type:ty),*) => {$({
            let (name, show) = (stringify!($type), async |Path(it): Path<$type>| format!("{it:?}"));
            $team.route(&format!("/layer/{name}/{{id}}"), get(show).layer(guard.clone()));
            $team.get(&format!("/extractor/{name}/{{id}}"), async |Member(all), Path(it): Path<$type>| {
                format!("{all:?} {it:?}")
            });
        })*};
    }
    serve(|app| {
        _ = app.group("/{team}", |team| {
            routes!(team: u32, All, Lenient, Strict, Newtype);
        })
    })
}

#[tokio::test]
async fn no_earlier_request_changes_which_captures_are_shown() {
    const VALUES: [&str; 7] = [
        "0",
        "1",
        "7",
        "7",
        "x",
        "unknown%20field%20%60team%60,%20expected",
        "Invalid%20URL:%20unknown%20field%20%60team%60,%20expected%20%60id%60",
    ];
    let log = Log::default();
    for seed in 0..10 {
        let (mut rng, used) = (Rng::with_seed(seed), site(&log));
        for _ in 0..60 {
            let [team, id] = [(); 2].map(|()| rng.choice(VALUES).unwrap());
            let place = rng.choice(["layer", "extractor"]).unwrap();
            let name = rng.choice(["u32", "All", "Lenient", "Strict", "Newtype"]).unwrap();
            let path = format!("/{team}/{place}/{name}/{id}");
            let seen = async |client: &Client| (answer(client.get(&path)).await, log.take());
            let fresh = seen(&site(&log)).await;
            assert_eq!(seen(&used).await, fresh, "run {seed}: {path}");
            assert!(team != "7" || id != "7" || fresh.0.starts_with("200"), "{path}: {fresh:?}");
        }
    }
}
