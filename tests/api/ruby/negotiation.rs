use axum::{
    Json,
    response::{Html, IntoResponse, Response},
};
use axum_mount::{Accept, Format, prelude::*, testing::Client};

use crate::support::{answer, assert_gets, serve};

const HTML: &str = "text/html";
const JSON: &str = "application/json";
const XML: &str = "application/xml";

const CHROME: &str = "text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,\
                      image/apng,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7";
const FIREFOX: &str = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8";

fn represent(accept: &Accept, offers: &[&str]) -> Result<Response, Error> {
    Ok(match accept.choose(offers)? {
        HTML => Html("html").into_response(),
        JSON => Json("json").into_response(),
        _ => ([("content-type", XML)], "<xml/>").into_response(),
    })
}

/// Each path is the initials of what it offers, in order.
fn client() -> Client {
    serve(|app| {
        app.get("/hj", async |format: Format| match format {
            Format::Html => Html("html").into_response(),
            Format::Json => Json("json").into_response(),
        });
        app.get("/jh", async |accept: Accept| represent(&accept, &[JSON, HTML]));
        app.get("/jx", async |accept: Accept| represent(&accept, &[JSON, XML]));
    })
}

/// The status and the media type. Every answer must also vary by `Accept`.
async fn negotiated(path: &str, accept: &str) -> String {
    let reply = client().get(path).header("accept", accept).await;
    assert_eq!(reply.header("vary"), Some("accept"), "{accept}");
    let media_type = reply.header("content-type").unwrap().split(';').next().unwrap();
    format!("{} {media_type}", reply.status().as_u16())
}

#[tokio::test]
async fn respond_01_a_browsers_weights_beat_the_order_of_the_offers() {
    for browser in [CHROME, FIREFOX] {
        assert_eq!(negotiated("/jh", browser).await, "200 text/html");
        assert_eq!(negotiated("/jx", browser).await, "200 application/xml");
    }
}

#[tokio::test]
async fn respond_02_a_client_with_no_preference_gets_the_first_offer() {
    assert_eq!(negotiated("/hj", "*/*").await, "200 text/html");
    assert_eq!(negotiated("/jh", "*/*").await, "200 application/json");
    assert_gets(&client(), &[("/hj", "200 html"), ("/jh", r#"200 "json""#)]).await;
}

#[tokio::test]
async fn respond_05_a_weight_of_zero_rules_a_type_out() {
    // Ruby sends the very type that was ruled out.
    assert_eq!(negotiated("/hj", "application/json;q=0").await, "406 text/plain");
    assert_eq!(negotiated("/hj", "text/html;q=0, */*").await, "200 application/json");
}

#[tokio::test]
async fn respond_06_odd_spellings_are_understood_and_other_types_refused() {
    // Ruby answers these two with 500.
    assert_eq!(negotiated("/hj", "image/png").await, "406 text/plain");
    assert_eq!(negotiated("/hj", "APPLICATION/JSON").await, "200 application/json");

    assert_eq!(negotiated("/hj", "application/json; charset=utf-8").await, "200 application/json");
    assert_eq!(negotiated("/hj", "garbage").await, "200 text/html");
    assert_eq!(answer(client().get("/hj.json")).await, "404");
}
