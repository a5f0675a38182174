use futures_util::StreamExt;

use super::{at_root, get_request, sending, start_reading};

const MEBIBYTE: usize = 1 << 20;

/// Checks the text as `assert_relocates` does, and returns the size of the largest frame, which is
/// as much as was ever held back.
async fn largest_frame(content_type: &'static str, marked: &str) -> usize {
    let router = sending(content_type, at_root(marked), usize::MAX);
    let body = start_reading(router, get_request("/p/")).await.into_body().into_data_stream();
    let frames: Vec<_> = body.map(Result::unwrap).collect().await;
    assert!(frames.concat() == marked.replace('§', "/p").as_bytes(), "{}", &marked[..40]);
    frames.iter().map(|frame| frame.len()).max().unwrap()
}

#[tokio::test]
async fn text_of_any_length_is_never_held() {
    let long = "x".repeat(MEBIBYTE + 1000);
    for (start, end) in [
        ("<p>", ""),
        ("<!--", "-->"),
        ("<script>a<b;", "</script>"),
        ("<textarea>", "</textarea>"),
        ("<noscript><img src=§/a>", "<img src=§/a></noscript>"),
        ("<style>a{b:url(data:", ");c:url(§/a)}</style>"),
    ] {
        let page = format!("{start}{long}{end}<a href=§/a>");
        assert!(largest_frame("text/html", &page).await < 32 << 10, "{start}");
    }
    let sheet = format!("a{{b:url(§/{long});c:url(§/a)}}");
    assert!(largest_frame("text/css", &sheet).await < 32 << 10);
}

#[tokio::test]
async fn any_number_of_elements_may_stay_open() {
    let row =
        "<tr><td><img src=§/a><td><style>a{b:url(§/a)}</style><textarea><a href=/a></textarea>";
    let drawing = format!("<svg>{}<title/><a href=§/a></svg>", "<g/>".repeat(2000));
    assert!(largest_frame("text/html", &(row.repeat(8000) + &drawing)).await < 32 << 10);
}

#[tokio::test]
async fn a_large_tag_is_relocated_and_after_one_past_the_limit_the_rest_passes_through() {
    let image = |size| format!("<img src='data:{}'", "x".repeat(size));
    let within = format!("<a href=§/a>{} srcset=§/a><a href=§/a>", image(MEBIBYTE * 3 / 4));
    assert!(largest_frame("text/html", &within).await < MEBIBYTE);
    let past = format!("<a href=§/a>{} srcset=/a><a href=/a>", image(3 * MEBIBYTE));
    assert!(largest_frame("text/html", &past).await < MEBIBYTE + (32 << 10));
}
