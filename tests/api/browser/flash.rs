use axum::http::{Method, StatusCode};
use axum_mount::{Flash, prelude::*, testing::Client};

use crate::support::{answer, assert_gets, assert_has, serve};

const SECRET: [u8; 32] = [7; 32];

fn site(secret: [u8; 32]) -> Client {
    fn shown(flash: &Flash) -> String {
        Vec::from_iter(flash.messages().iter().map(|message| format!("{}:{message}", message.kind)))
            .join("|")
    }
    serve(|app| {
        app.flash(secret).base_path("/sub").origin("https://example.org");
        app.post("/", async |flash: Flash, text: String| flash.push("notice", text));
        app.get("/", async |first: Flash, second: Flash| {
            assert_eq!(shown(&first), shown(&second));
            shown(&first)
        });
        app.get("/unread", async |_: Flash| "");
        app.get("/redirect", async |flash: Flash| (StatusCode::SEE_OTHER, shown(&flash)));
        app.get("/fail", async |flash: Flash| (StatusCode::INTERNAL_SERVER_ERROR, shown(&flash)));
    })
}

async fn cookie(text: &str) -> String {
    let reply = site(SECRET).post("/").body(text.to_owned()).await;
    reply.header("set-cookie").unwrap().split(';').next().unwrap().into()
}

#[tokio::test]
async fn messages_last_until_they_are_shown() {
    let client = site(SECRET);
    let stored = client.post("/").body("é; a=b\r\n").await;
    assert!(
        stored
            .header("set-cookie")
            .unwrap()
            .ends_with("; HttpOnly; SameSite=Lax; Secure; Path=/sub")
    );
    client.post("/").body("two").await;
    for call in [
        client.get("/unread"),
        client.get("/redirect"),
        client.get("/fail"),
        client.request(Method::HEAD, "/"),
    ] {
        assert_eq!(call.await.header("set-cookie"), None);
    }
    assert_gets(&client, &[("/", "200 notice:é; a=b\r\n|notice:two"), ("/", "200")]).await;
    assert_eq!(client.get("/").await.header("set-cookie"), None);
}

/// Cookies in visitors' browsers outlive a release, so this one must always be read.
#[tokio::test]
async fn a_cookie_of_the_first_format_is_read_by_any_process_with_the_key() {
    const STORED: &str = "flash=Q918Gl6eHu9N3LNlhthhQG8SRrSGkf/pOpb8kaQo8eQ=1:notice=Saved+%C3%A9";
    assert_eq!(cookie("Saved é").await, STORED);
    let among_others = [b"other=\xE9; flash=stale; ", STORED.as_bytes()].concat();
    assert_eq!(
        answer(site(SECRET).get("/").header("cookie", among_others)).await,
        "200 notice:Saved é"
    );
}

#[tokio::test]
async fn an_altered_or_foreign_cookie_is_dropped() {
    let good = cookie("Saved").await;
    let altered = [
        good.replace("Saved", "Other"),
        good[..20].into(),
        "flash=".into(),
        format!("flash={}", "é".repeat(40)),
    ];
    for (secret, cookie) in
        altered.into_iter().map(|cookie| (SECRET, cookie)).chain([([8; 32], good)])
    {
        let reply = site(secret).get("/").header("cookie", &cookie).await;
        assert_eq!((reply.status().as_u16(), reply.text()), (200, ""), "{cookie}");
        assert_has(reply.header("set-cookie").unwrap(), "Max-Age=0");
    }
}

#[tokio::test]
async fn what_does_not_fit_a_cookie_gives_way_to_the_newest() {
    let long = cookie(&"世".repeat(9999)).await;
    assert!((4000..=4096).contains(&long.len()), "{}", long.len());
    assert!(site(SECRET).get("/").header("cookie", long).await.text().ends_with("世世…"));

    let client = site(SECRET);
    for letter in ["a", "b", "c"] {
        client.post("/").body(letter.repeat(1500)).await;
    }
    assert_eq!(
        client.get("/").await.text(),
        format!("notice:{}|notice:{}", "b".repeat(1500), "c".repeat(1500))
    );
}

#[tokio::test]
async fn a_cookie_header_of_the_largest_size_is_read_and_a_larger_one_is_refused() {
    let largest = format!("{:;>32768}", cookie("Saved").await);
    assert_eq!(answer(site(SECRET).get("/").header("cookie", &largest)).await, "200 notice:Saved");
    let refusal = answer(site(SECRET).get("/").header("cookie", largest + ";")).await;
    assert_eq!(refusal, "431 the Cookie header is longer than 32768 bytes");
}
