//! Relocating a page, as a whole request, beside `lol_html` alone.

use axum::{
    Router,
    body::{Body, Bytes},
    extract::Request,
    response::Html,
    routing::get,
};
use axum_mount::Relocate;
use futures_util::FutureExt;
use http_body_util::BodyExt;
use lol_html::{HtmlRewriter, Settings, element};
use tower::Service;

use crate::{browser::send, measure::Case, routing::built};

const PAGE_BYTES: usize = 100_000;

const ARTICLE: &str = r##"<article class="post" id="post-1">
<h2><a href="/posts/1">A short walk</a></h2>
<img src="/images/walk.jpg" alt="A path" width="640" height="480">
<p>We left <em>early</em>, took the path by the river, and were back in time for a long lunch. There is
<a href="https://example.org/map">a map</a>, and there are <a href="#notes">some notes</a> below.</p>
<form method="post" action="/posts/1/likes"><button class="like">Like</button></form>
</article>
"##;

fn page_of(bytes: usize) -> Bytes {
    ARTICLE.repeat(bytes.div_ceil(ARTICLE.len())).into()
}

fn relocated(page: Bytes) -> Router {
    built(|app| _ = app.mount("/wiki", Router::new().route("/", get(Html(page)))).relocate())
}

fn request() -> Request {
    Request::get("/wiki/").body(Body::empty()).unwrap()
}

/// The baseline looks for just the three attributes that this page has.
fn bare(page: &[u8]) -> Bytes {
    let mut settings = Settings::new();
    for (selector, name) in [("[href]", "href"), ("[src]", "src"), ("[action]", "action")] {
        settings = settings.append_element_content_handler(element!(selector, move |element| {
            let url = element.get_attribute(name).unwrap_or_default();
            if url.starts_with('/') && !url.starts_with("//") {
                element.set_attribute(name, &["/wiki", &url].concat())?;
            }
            Ok(())
        }));
    }
    let mut output = Vec::with_capacity(page.len() * 2);
    let mut rewriter = HtmlRewriter::new(settings, |chunk: &[u8]| output.extend_from_slice(chunk));
    rewriter.write(page).and_then(|()| rewriter.end()).unwrap();
    output.into()
}

/// A page of `times` 100 KB.
pub(crate) fn page(times: usize) -> Case {
    let page = page_of(times * PAGE_BYTES);
    let mut router = relocated(page.clone());
    Case::new(move || send(&mut router, request()), move || bare(&page))
}

/// Ten times the page against one, each frame dropped as a server would once it is sent.
pub(crate) fn tenfold() -> Case {
    let side = |times: usize| {
        let mut router = relocated(page_of(PAGE_BYTES).repeat(times).into());
        move || {
            let mut body = router.call(request()).now_or_never().unwrap().unwrap().into_body();
            let frames = std::iter::from_fn(|| body.frame().now_or_never().unwrap());
            frames.map(|frame| frame.unwrap().into_data().unwrap().len()).sum::<usize>() / times
        }
    };
    Case::new(side(10), side(1))
}

#[cfg(test)]
mod tests {
    #[test]
    fn memory_does_not_grow_with_the_page() {
        let (_, ratio) = super::tenfold().allocations();
        assert!(ratio < 1.5, "{ratio}");
    }
}
