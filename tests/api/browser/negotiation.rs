use axum_mount::{Accept, Format, testing::Client};

use crate::support::{answer, jumble, serve};

fn site() -> Client {
    serve(|app| {
        app.get("/", async |format: Format| format!("{format:?}"));
        app.get("/csv", async |accept: Accept| accept.choose(&["application/json", "text/csv"]));
    })
}

#[tokio::test]
async fn the_most_specific_range_gives_each_offer_its_weight() {
    let client = site();
    for (accept, expected) in [
        ("*/*", "200 Html"),
        ("application/json, text/plain, */*", "200 Json"),
        ("*/*, application/json", "200 Json"),
        ("text/*, application/json", "200 Json"),
        ("application/*, */*", "200 Html"),
        ("application/json, text/html", "200 Html"),
        ("application/json;q=0.9, */*", "200 Html"),
        ("garbage", "200 Html"),
        ("APPLICATION/JSON; charset=utf-8", "200 Json"),
        ("text/*;q=0.3, application/json;q=0.4", "200 Json"),
        ("text/html;q=0, */*", "200 Json"),
        ("text/html;level=1;q=0, text/html, application/json;q=0.9", "200 Html"),
        (r#"text/plain;a="x, text/html", application/json;q=0.1"#, "200 Json"),
        ("text/html;q=2, application/json;q=0.001", "200 Json"),
        ("image/png", "406 this is available as text/html, application/json"),
        ("*/*;q=0", "406 this is available as text/html, application/json"),
    ] {
        assert_eq!(answer(client.get("/").header("accept", accept)).await, expected, "{accept}");
        assert_eq!(client.get("/").header("accept", accept).await.header("vary"), Some("accept"));
    }
    assert_eq!(
        answer(client.get("/csv").header("accept", "image/png").header("accept", "text/*")).await,
        "200 text/csv"
    );
}

#[tokio::test]
async fn a_header_of_the_largest_size_is_read_and_a_larger_one_is_refused() {
    let largest = format!("{:,>8192}", "application/json");
    assert_eq!(answer(site().get("/").header("accept", &largest)).await, "200 Json");
    assert_eq!(
        answer(site().get("/").header("accept", largest + " ")).await,
        "431 the Accept header is longer than 8192 bytes"
    );
}

#[tokio::test]
async fn the_greater_weight_wins_among_any_noise_and_no_header_is_a_500() {
    let (client, mut rng) = (site(), fastrand::Rng::with_seed(8));
    for _ in 0..1000 {
        let (html, json) = (rng.u16(..1000), rng.u16(1..1000));
        let noise = jumble(
            &mut rng,
            &["a/b,", ",", " ", r#"x/y;p="\",text/html",,"#, "*/*;q=0.0001,", "/,", "é,"],
            5,
        );
        let mut ranges = [
            format!("text/html ; q=0.{html:03},"),
            format!("application/json;Q=0.{json:03},"),
            noise,
        ];
        rng.shuffle(&mut ranges);
        let reply = client.get("/").header("accept", ranges.concat()).await;
        assert_eq!(reply.text(), if html >= json { "Html" } else { "Json" }, "{ranges:?}");

        let junk = jumble(
            &mut rng,
            &["text", "/", "*", ";", "q=", "\"", "\\", ",", "NaN", "-1", ".", "é", " "],
            12,
        );
        assert!(
            matches!(client.get("/").header("accept", &junk).await.status().as_u16(), 200 | 406),
            "{junk}"
        );
    }
}
