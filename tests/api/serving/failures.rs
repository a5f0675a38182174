use axum::{
    Extension, Router,
    http::{
        StatusCode,
        header::{CACHE_CONTROL, ETAG, EXPIRES, SET_COOKIE},
    },
    middleware::map_response,
    response::Response,
    routing::get,
};
use axum_mount::{prelude::*, testing::Client};

use crate::support::{Log, assert_gets, built, page, serve};

#[derive(Layout)]
#[layout(source = "site({{ view.content() }})")]
struct Site;

#[derive(Page)]
#[page(source = r#"half {{ "x".parse::<u8>()? }}"#)]
struct Broken;

#[tokio::test]
async fn an_error_page_does_without_a_layout_that_refuses_the_visitor() {
    let client = serve(|app| {
        app.request_helper(async || Err::<u8, _>(Error::new(StatusCode::UNAUTHORIZED)));
        app.layout(async |_: Current<u8>| Site).rescue_all(async || page!("sorry"));
        app.get("/handler", async |_: Current<u8>| "");
        app.get("/layout", async || page!("secret"));
        app.get("/gone", StatusCode::GONE);
    });
    let expected = [("/handler", "401 sorry"), ("/layout", "401 sorry"), ("/gone", "410 sorry")];
    assert_gets(&client, &expected).await;
}

#[tokio::test]
async fn a_cookie_that_a_handler_clears_stays_cleared_whatever_fails_later() {
    const CLEAR: &str = "id=; Max-Age=0";
    let log_out = async || ([(SET_COOKIE, CLEAR)], page!("bye"));
    let fails = async || Err::<Site, _>(Error::other("no database"));
    let client = serve(|app| {
        app.get("/layout", log_out).layout(fails);
        app.get("/rescued", log_out).layout(fails).rescue_all("sorry");
        app.get("/both", log_out).layout(fails).rescue_all(async || page!("sorry"));
        app.get("/panic", log_out).layout(async || -> Site { panic!() });
        app.get("/after", log_out).after(async |_: Response| -> () { panic!() });
        app.mount("/router", Router::new().route("/", get(log_out))).layout(fails);
    });
    for path in ["/layout", "/rescued", "/both", "/panic", "/after", "/router"] {
        let reply = client.get(path).await;
        let cookies = Vec::from_iter(reply.headers().get_all(SET_COOKIE));
        assert_eq!(
            (reply.status().as_u16(), &*cookies),
            (500, &[&CLEAR.parse::<axum::http::HeaderValue>().unwrap()][..]),
            "{path}"
        );
    }
}

#[tokio::test]
async fn a_failure_carries_nothing_that_was_said_about_caching_the_success() {
    const DAY: [(axum::http::HeaderName, &str); 3] = [
        (CACHE_CONTROL, "public, max-age=86400"),
        (ETAG, "\"1\""),
        (EXPIRES, "Fri, 1 Jan 2100 00:00:00 GMT"),
    ];
    fn failing(app: &mut App) {
        app.get("/render", async || (DAY, Broken));
        app.get("/error", async || (DAY, Err::<(), _>(Error::not_found())));
        app.get("/status", async || (DAY, Err::<(), _>(StatusCode::BAD_GATEWAY)));
        app.get("/layout", async || (DAY, page!("fine")))
            .layout(async || Err::<Site, _>(Error::other("")));
        app.get("/private", async || ([(CACHE_CONTROL, "no-store")], Broken));
    }
    let client =
        serve(|app| _ = app.register(failing).mount("/rescued", failing).rescue_all("sorry"));
    for prefix in ["", "/rescued"] {
        for path in ["/render", "/error", "/status", "/layout"] {
            let reply = client.get(&format!("{prefix}{path}")).await;
            assert!(reply.status().as_u16() >= 400);
            assert_eq!(DAY.map(|(name, _)| reply.header(name.as_str())), [None; 3], "{path}");
        }
        let reply = client.get(&format!("{prefix}/private")).await;
        assert_eq!(reply.header("cache-control"), Some("no-store"));
    }
}

#[tokio::test]
async fn whoever_stands_further_out_finds_the_error_and_the_handlers_extensions() {
    let log = Log::default();
    let report = |who: &'static str| {
        let log = log.clone();
        move |response: Response| {
            let (error, tag) =
                (response.extensions().get::<Error>(), response.extensions().get::<u8>());
            log.push(format!("{who} {error:?} {tag:?}"));
            std::future::ready(response)
        }
    };
    fn failing(app: &mut App) {
        app.get("/error", async || (Extension(7u8), Error::other("disk full")));
        app.get("/panic", async || -> () { panic!("oh") });
    }
    let ours = built(|app| {
        app.layer(map_response(report("layer"))).after(report("after")).register(failing);
        app.mount("/rescued", failing).layout(async || Site).rescue_all(async || page!("sorry"));
    });
    let client = Client::new(ours.layer(map_response(report("host"))));
    for prefix in ["", "/rescued"] {
        for (path, found) in [("/error", "disk full) Some(7)"), ("/panic", "panicked: oh) None")] {
            client.get(&format!("{prefix}{path}")).await;
            let each = ["after", "layer", "host"]
                .map(|who| format!("{who} Some(500 Internal Server Error: {found}"));
            assert_eq!(log.take(), each.join(", "));
        }
    }
}

#[tokio::test]
async fn an_outer_application_rescues_what_an_inner_one_left_bare_and_nothing_else() {
    let inner = built(|app| {
        app.get("/bare", StatusCode::GONE);
        app.get("/rescued", async || Error::other("")).rescue_all("inner");
    });
    let client = serve(|app| _ = app.rescue_all("outer").mount("/in", inner));
    assert_gets(&client, &[("/in/bare", "410 outer"), ("/in/rescued", "500 inner")]).await;
}

#[tokio::test]
async fn an_error_to_which_a_routers_middleware_gave_a_body_keeps_it() {
    let worded = map_response(async |response: Response| {
        response.map(|_| axum::body::Body::from("its own words"))
    });
    let router = Router::new().route("/", get(async || Error::not_found())).layer(worded);
    let client = serve(|app| _ = app.rescue_all("ours").mount("/old", router));
    assert_gets(&client, &[("/old", "404 its own words")]).await;
}

#[tokio::test]
async fn what_only_restricts_caching_stays_as_does_a_plain_routers_bare_404() {
    let lost = get(async || (StatusCode::NOT_FOUND, [(CACHE_CONTROL, "max-age=60")]));
    let client = serve(|app| {
        app.mount("/old", Router::new().route("/", lost));
        app.get("/mine", async || ([(CACHE_CONTROL, "private, no-cache")], Error::not_found()));
    });
    for (path, expected) in [("/old", "max-age=60"), ("/mine", "private, no-cache")] {
        assert_eq!(client.get(path).await.header("cache-control"), Some(expected));
    }
}
