use std::sync::Arc;

use axum::{
    extract::State,
    http::{HeaderMap, StatusCode},
    response::Response,
};
use axum_mount::{prelude::*, testing::Client};

use crate::support::{Log, answer, assert_gets, page, serve};

trait Mailer: Send + Sync {
    fn send(&self) -> &'static str;
}

impl Mailer for &'static str {
    fn send(&self) -> &'static str {
        self
    }
}

#[tokio::test]
async fn a_trait_object_is_replaced_in_a_child_and_not_beside_it() {
    fn module(app: &mut App) {
        app.get("/", async |mailer: Helper<dyn Mailer>| mailer.send());
    }
    let client = serve(|app| {
        app.mount("/stand-in", module).helper::<dyn Mailer>(Arc::new("fake"));
        app.mount("/real", module);
        app.helper::<dyn Mailer>(Arc::new("smtp"));
    });
    assert_gets(&client, &[("/stand-in", "200 fake"), ("/real", "200 smtp")]).await;
}

struct User(String);
struct Initial(char);

#[derive(Layout)]
#[layout(source = "{{ user.0.0 }}: {{ view.content() }}")]
struct Site {
    user: Current<User>,
}

fn site(log: &Log) -> Client {
    async fn user(
        State(log): State<Log>,
        headers: HeaderMap,
    ) -> Result<User, (StatusCode, &'static str)> {
        log.push("lookup");
        let name = headers.get("x-user").ok_or((StatusCode::UNAUTHORIZED, "who?"))?;
        Ok(User(name.to_str().unwrap().into()))
    }
    let mut app = App::new();
    app.request_helper(user).layout(async |user| Site { user });
    app.request_helper(async |user: Current<User>| {
        Ok::<_, Error>(Initial(user.0.0.chars().next().unwrap()))
    });
    app.get("/quiet", "nobody asked");
    app.get(
        "/all",
        async |initial: Current<Initial>| page!("{{ initial }}", initial: char = initial.0.0),
    )
    .before(async |_: Current<User>| {})
    .after(async |_: Result<Current<User>, Response>, response| response);
    Client::new(app.build().unwrap().with_state(log.clone()))
}

#[tokio::test]
async fn a_request_helper_runs_on_demand_and_once_for_filters_handler_and_layout() {
    let log = Log::default();
    let client = site(&log);
    assert_gets(&client, &[("/quiet", "200 nobody asked")]).await;
    assert_eq!(log.take(), "");
    for name in ["alpha", "beta"] {
        assert_eq!(
            answer(client.get("/all").header("x-user", name)).await,
            format!("200 {name}: {}", &name[..1])
        );
        assert_eq!(log.take(), "lookup");
    }
}

#[tokio::test]
async fn a_request_helpers_refusal_answers_the_request_and_is_not_computed_again() {
    let log = Log::default();
    assert_gets(&site(&log), &[("/all", "401 who?")]).await;
    assert_eq!(log.take(), "lookup");
}

#[tokio::test]
async fn a_cycle_of_request_helpers_is_an_error_and_not_a_hang() {
    let client = serve(|app| {
        app.request_helper(async |_: Current<u8>| Ok::<_, Error>(1u16));
        app.request_helper(async |_: Current<u16>| Ok::<_, Error>(1u8));
        app.rescue_all(async |error: Error| format!("{error:?}"))
            .get("/", async |_: Current<u8>| "");
    });
    let expected = "500 500 Internal Server Error: the request helper for `u8` depends on itself, or was interrupted";
    assert_gets(&client, &[("/", expected)]).await;
}

#[tokio::test]
async fn an_optional_request_helper_is_none_only_where_there_is_no_helper() {
    let show = async |n: Option<Current<u8>>| format!("{:?}", n.map(|n| *n));
    let client = serve(|app| {
        app.get("/absent", show);
        app.get("/present", show).request_helper(async || Ok::<_, Error>(7u8));
        app.get("/failing", show).request_helper(async || Err::<u8, _>(Error::not_found()));
    });
    let expected =
        [("/absent", "200 None"), ("/present", "200 Some(7)"), ("/failing", "404 Not Found")];
    assert_gets(&client, &expected).await;
}
