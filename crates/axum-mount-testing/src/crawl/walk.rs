//! The crawl itself: breadth first, with one request for each URL.

use std::{
    collections::{HashMap, HashSet},
    panic::AssertUnwindSafe,
};

use axum::{
    body::Body,
    http::{HeaderMap, Method, Response, StatusCode, Uri, header},
};
use futures_util::{FutureExt, StreamExt};
use url::{Position, Url};

use super::{
    Options,
    html::{Purpose, references, refresh_url},
    report::{BrokenLink, Findings, Reason},
    territory::{Area, Territory},
};
use crate::Client;

/// The same limit as in browsers.
const MAX_REDIRECTS: usize = 20;
/// A page may be an endless stream, so only so much is read.
const MAX_PAGE_BYTES: usize = 16 << 20;

/// A URL that some page holds.
struct Target {
    purpose: Purpose,
    /// `Err` holds the text of a link that is not a valid URL.
    url: Result<Url, String>,
    depth: usize,
    held_by: Vec<String>,
    /// For a fragment, the base URL of the page that it is inserted into. The fragment's links resolve
    /// against it.
    base: Option<Url>,
    reason: Option<Reason>,
    /// Where its redirects ended.
    redirected_to: Option<Url>,
}

struct Walk<'a> {
    client: &'a Client,
    options: &'a Options,
    territory: Territory,
    /// The targets in the order found, which is also the order of visits.
    targets: Vec<Target>,
    index: HashMap<(Result<Url, String>, Purpose), usize>,
    /// The URLs whose responses have been read, each with whether it was read as a fragment.
    read: HashSet<(Url, bool)>,
    findings: Findings,
}

/// Crawls what `client` serves below `prefix`.
pub(super) async fn run(client: &Client, options: &Options, prefix: &str) -> Findings {
    let territory = Territory::new(options, prefix);
    let (targets, index, read, findings) = Default::default();
    let mut walk = Walk { client, options, territory, targets, index, read, findings };
    walk.add(Purpose::Start, Ok(walk.territory.start.clone()), 0, None);

    let mut next = 0;
    while let Some(target) = walk.targets.get(next) {
        if next >= options.max_pages || target.depth > options.max_depth {
            walk.findings.crawled.cut_short = true;
            break;
        }
        walk.targets[next].reason = walk.visit(next).await.err();
        next += 1;
    }

    let Walk { targets, territory, mut findings, .. } = walk;
    findings.broken.extend(targets.into_iter().filter_map(|target| {
        Some(BrokenLink {
            reason: target.reason?,
            purpose: target.purpose,
            url: target.url.map_or_else(|text| text, |url| territory.show(&url)),
            redirected_to: target.redirected_to.map(|url| territory.show(&url)),
            held_by: target.held_by,
            placement: None,
        })
    }));
    findings
}

impl Walk<'_> {
    fn add(
        &mut self,
        purpose: Purpose,
        mut url: Result<Url, String>,
        depth: usize,
        held_by: Option<(&str, &Url)>,
    ) {
        let (held_by, base) = held_by.unzip();
        if let Ok(url) = &mut url {
            url.set_fragment(None);
            if purpose != Purpose::Start && self.territory.area(url) == Area::Ignored {
                return;
            }
        }
        let is_plain = purpose != Purpose::Fragment && write_method(&purpose).is_none();
        let key = (url.clone(), if is_plain { Purpose::Link } else { purpose.clone() });
        let at = *self.index.entry(key).or_insert_with(|| {
            let (held_by, reason, redirected_to) = Default::default();
            let base = base.filter(|_| purpose == Purpose::Fragment).cloned();
            self.targets.push(Target { purpose, url, depth, held_by, base, reason, redirected_to });
            self.targets.len() - 1
        });
        let pages = &mut self.targets[at].held_by;
        if held_by != pages.last().map(String::as_str) {
            pages.extend(held_by.map(Into::into));
        }
    }

    async fn visit(&mut self, at: usize) -> Result<(), Reason> {
        let Target { purpose, url, .. } = &self.targets[at];
        let purpose = purpose.clone();
        let mut url = url.clone().map_err(|_| Reason::Malformed)?;
        for redirects in 0..=MAX_REDIRECTS {
            let area = self.territory.area(&url);
            match area {
                Area::Ignored if redirects > 0 => return Ok(()),
                Area::OutsideBasePath => return Err(Reason::OutsideBasePath),
                _ => {}
            }
            let response = self.request(&url, &purpose).await?;
            let status = response.status();
            if is_redirect(status) && write_method(&purpose).is_none() {
                url = location(&url, response.headers()).ok_or(Reason::NoLocation(status))?;
                self.targets[at].redirected_to = Some(url.clone());
                continue;
            }
            return match (judge(&purpose, status, response.headers()), area) {
                (Err(_), Area::OutsideMount) if !status.is_server_error() => {
                    Err(Reason::OutsideMount)
                }
                // Do not follow the links on a page of the host: they are not the module's links.
                (verdict @ Err(_), _) | (verdict, Area::OutsideMount) => verdict,
                (Ok(()), _) if write_method(&purpose).is_some() => Ok(()),
                (Ok(()), _) => self.read(url, at, response).await,
            };
        }
        Err(Reason::EndlessRedirects)
    }

    async fn request(&self, url: &Url, purpose: &Purpose) -> Result<Response<Body>, Reason> {
        let target = self.territory.request_target(url);
        target.parse::<Uri>().map_err(|_| Reason::Malformed)?;
        let method = write_method(purpose).map_or(Method::GET, |_| Method::HEAD);
        let mut call = self.client.request(method, &target);

        let given = &self.options.headers;
        let host = &url[Position::BeforeHost..Position::AfterPort];
        let of_htmx = (*purpose == Purpose::Fragment).then_some(("hx-request", "true"));
        for (name, value) in
            [("host", host), ("accept", "text/html,*/*;q=0.8")].into_iter().chain(of_htmx)
        {
            if !given.iter().any(|(given, _)| given.eq_ignore_ascii_case(name)) {
                call = call.header(name, value);
            }
        }
        let call = given.iter().fold(call, |call, (name, value)| call.header(name, value));
        AssertUnwindSafe(call.send()).catch_unwind().await.map_err(|_| Reason::Panic)
    }

    /// Adds what the response for a target links to.
    async fn read(&mut self, url: Url, at: usize, response: Response<Body>) -> Result<(), Reason> {
        let (depth, around) = (self.targets[at].depth + 1, self.targets[at].base.clone());
        if !self.read.insert((url.clone(), around.is_some())) {
            return Ok(());
        }
        let page = self.territory.show(&url);
        if response.status().is_success() && !self.read.contains(&(url.clone(), around.is_none())) {
            self.findings.crawled.urls.push(page.clone());
        }
        let shown_at = around.unwrap_or(url);
        for text in onward_urls(response.headers()) {
            self.add(
                Purpose::Link,
                shown_at.join(&text).map_err(|_| text),
                depth,
                Some((&page, &shown_at)),
            );
        }
        if !is_html(response.headers()) {
            return Ok(());
        }
        if response.headers().get(header::CONTENT_ENCODING).is_some_and(|name| name != "identity") {
            return Err(Reason::Encoded);
        }
        let (mut chunks, mut html) = (response.into_body().into_data_stream(), Vec::new());
        while let Some(chunk) = chunks.next().await {
            html.extend(chunk.map_err(|error| Reason::Body(error.to_string()))?);
            if html.len() > MAX_PAGE_BYTES {
                self.findings.crawled.cut_short = true;
                break;
            }
        }
        let found = references(&String::from_utf8_lossy(&html));
        let base = found.base.and_then(|base| shown_at.join(&base).ok());
        for (purpose, text) in found.urls {
            let base = base.as_ref().filter(|_| !text.is_empty()).unwrap_or(&shown_at);
            self.add(purpose, base.join(&text).map_err(|_| text), depth, Some((&page, base)));
        }
        Ok(())
    }
}

/// The method of a form that the crawl must not submit. The crawl checks its action with `HEAD` instead.
fn write_method(purpose: &Purpose) -> Option<&Method> {
    match purpose {
        Purpose::Form(method) if method != Method::GET => Some(method),
        _ => None,
    }
}

fn judge(purpose: &Purpose, status: StatusCode, headers: &HeaderMap) -> Result<(), Reason> {
    let is_broken = match (status, write_method(purpose)) {
        (StatusCode::METHOD_NOT_ALLOWED, Some(method)) => !may_allow(headers, method),
        (StatusCode::NOT_FOUND | StatusCode::METHOD_NOT_ALLOWED | StatusCode::GONE, _) => true,
        // Any 4xx at the start is an error. Otherwise the crawl would pass without seeing a page.
        _ => status.is_server_error() || (*purpose == Purpose::Start && status.is_client_error()),
    };
    if is_broken { Err(Reason::Status(status)) } else { Ok(()) }
}

fn may_allow(headers: &HeaderMap, method: &Method) -> bool {
    let lists = headers.get_all(header::ALLOW).iter().filter_map(|list| list.to_str().ok());
    let mut allowed = lists.flat_map(|list| list.split(',')).map(str::trim).peekable();
    allowed.peek().is_none() || allowed.any(|allowed| allowed == method.as_str())
}

fn is_redirect(status: StatusCode) -> bool {
    matches!(status.as_u16(), 301..=303 | 307 | 308)
}

fn location(from: &Url, headers: &HeaderMap) -> Option<Url> {
    let text = String::from_utf8_lossy(headers.get(header::LOCATION)?.as_bytes());
    let mut url = from.join(&text).ok()?;
    url.set_fragment(None);
    Some(url)
}

/// The URLs in `Refresh` and `HX-Redirect` headers, which navigate without a redirect status code.
fn onward_urls(headers: &HeaderMap) -> impl Iterator<Item = String> {
    let text = |name| headers.get(name)?.to_str().ok();
    text("refresh").and_then(refresh_url).into_iter().chain(text("hx-redirect").map(Into::into))
}

fn is_html(headers: &HeaderMap) -> bool {
    let value = headers.get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok());
    let media_type = value.and_then(|value| value.split(';').next()).unwrap_or("").trim();
    ["text/html", "application/xhtml+xml"].iter().any(|html| media_type.eq_ignore_ascii_case(html))
}
