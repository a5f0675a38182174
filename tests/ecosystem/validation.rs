//! garde.

use axum::{
    Json, Router,
    http::StatusCode,
    response::{IntoResponse, Response},
    routing::post,
};
use axum_mount::{prelude::*, testing::Client};
use garde::{Report, Validate};
use serde::Deserialize;

use crate::support::{Answer, Module, PREFIX, answer, at, compare, lines};

#[derive(Deserialize, Validate)]
struct Signup {
    #[garde(length(min = 3))]
    name: String,
}

fn refuse(report: &Report) -> Response {
    (StatusCode::UNPROCESSABLE_ENTITY, report.to_string()).into_response()
}

async fn sign_up(Json(signup): Json<Signup>) -> Response {
    signup.validate().map_or_else(|report| refuse(&report), |()| signup.name.into_response())
}

async fn try_names(router: Router) -> [Answer; 2] {
    let send = |name| {
        let call = Client::new(router.clone()).post(&at("/signup"));
        answer(
            call.header("content-type", "application/json").body(format!(r#"{{"name":"{name}"}}"#)),
        )
    };
    [send("admin").await, send("a").await]
}

#[tokio::test]
async fn a_handlers_own_report_reaches_the_client() {
    let answers = compare(|| Module::new().post("/signup", sign_up), try_names).await;
    assert_eq!(lines(&answers), ["200 admin", "422 name: length is lower than 3"]);
}

#[tokio::test]
async fn a_report_that_is_rescued_once_answers_as_one_handled_in_each_handler() {
    async fn short(Json(signup): Json<Signup>) -> Result<String, Error> {
        signup.validate()?;
        Ok(signup.name)
    }

    let plain = Router::new().nest(PREFIX, Router::new().route("/signup", post(sign_up)));
    let expected = try_names(plain).await;

    let (mut declared, mut mounted) = (App::new(), App::new());
    declared.group(PREFIX, |app| _ = app.post("/signup", short));
    mounted.mount(PREFIX, Router::new().route("/signup", post(short)));
    for mut app in [declared, mounted] {
        app.rescue(async |report: Caught<Report>| refuse(&report));
        assert_eq!(try_names(app.build().unwrap()).await, expected);
    }
}
