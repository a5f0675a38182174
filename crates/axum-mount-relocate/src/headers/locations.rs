//! The response headers that hold URLs.
//!
//! In these headers, an absolute URL on this site also gets the prefix, because applications build such
//! URLs from the request's `Host` or `Referer`.

use std::ops::Range;

use axum::http::{HeaderMap, HeaderName, header};
use serde_json::{Map, Value};

use super::{Visit, change_each};
use crate::{edits::Edits, prefix::Prefix};

const HX_LOCATION: HeaderName = HeaderName::from_static("hx-location");

const ONE_URL: [HeaderName; 8] = [
    header::LOCATION,
    header::CONTENT_LOCATION,
    HX_LOCATION,
    HeaderName::from_static("hx-push"),
    HeaderName::from_static("hx-push-url"),
    HeaderName::from_static("hx-redirect"),
    HeaderName::from_static("hx-replace-url"),
    HeaderName::from_static("service-worker-allowed"),
];

pub(crate) fn relocate_urls(headers: &mut HeaderMap, prefix: &Prefix, visit: &Visit) {
    let relocated = |value: &[u8], urls: &mut dyn Iterator<Item = Range<usize>>| {
        let mut edits = Edits::new(prefix);
        for url in urls {
            edits.url(value, url.start + visit.local_start(&value[url.clone()], prefix)..url.end);
        }
        edits.apply(value)
    };
    let whole = |url: &[u8]| {
        let url = visit.with_path(url, prefix);
        relocated(&url, &mut std::iter::once(0..url.len()))
    };

    for name in ONE_URL {
        change_each(headers, name, |url| Some(whole(url)));
    }
    change_each(headers, HX_LOCATION, |json| htmx_location(json, whole));
    change_each(headers, header::LINK, |links| Some(relocated(links, &mut link_targets(links))));
    change_each(headers, header::REFRESH, |value| {
        let mut edits = Edits::new(prefix);
        refresh_from(value, &mut edits, |url| visit.local_start(url, prefix));
        Some(edits.apply(value))
    });
}

/// `HX-Location` may be an object, in which htmx reads three members as URLs.
fn htmx_location(json: &[u8], relocated: impl Fn(&[u8]) -> Vec<u8>) -> Option<Vec<u8>> {
    let mut object: Map<String, Value> = serde_json::from_slice(json).ok()?;
    for member in ["path", "push", "replace"] {
        if let Some(Value::String(url)) = object.get_mut(member) {
            *url = String::from_utf8(relocated(url.as_bytes())).ok()?;
        }
    }
    // Browsers read a header as Latin-1, so all that is not ASCII must be an escape.
    let mut ascii = String::new();
    for unit in Value::Object(object).to_string().encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ ..0x7f) => ascii.push(byte.into()),
            _ => ascii += &format!("\\u{unit:04x}"),
        }
    }
    Some(ascii.into())
}

/// The URLs of a `Link` header: the ranges between `<` and `>`, outside quoted parameter values.
fn link_targets(links: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut bytes = links.iter().enumerate();
    let mut quoted = false;
    std::iter::from_fn(move || {
        loop {
            match bytes.next()? {
                (_, b'"') => quoted = !quoted,
                (_, b'\\') if quoted => _ = bytes.next(),
                (at, b'<') if !quoted => {
                    return Some(at + 1..bytes.find(|(_, byte)| **byte == b'>')?.0);
                }
                _ => {}
            }
        }
    })
}

/// Edits a value like `5; url='/next'`, in which `url=` and the quotes are optional.
pub(crate) fn refresh(value: &[u8], edits: &mut Edits<'_>) {
    refresh_from(value, edits, |_| 0);
}

fn refresh_from(value: &[u8], edits: &mut Edits<'_>, local_start: impl Fn(&[u8]) -> usize) {
    let is_delay = |byte: &&u8| byte.is_ascii_digit() || b".;, \t\r\n".contains(byte);
    let mut rest = &value[value.iter().take_while(is_delay).count()..];
    if let Some((word, after)) = rest.split_at_checked(3)
        && word.eq_ignore_ascii_case(b"url")
        && let Some(after) = after.trim_ascii_start().strip_prefix(b"=")
    {
        rest = after.trim_ascii_start();
    }
    let (start, url) = match rest {
        [quote @ (b'\'' | b'"'), quoted @ ..] => {
            let len = memchr::memchr(*quote, quoted).unwrap_or(quoted.len());
            (value.len() - quoted.len(), &quoted[..len])
        }
        _ => (value.len() - rest.len(), rest),
    };
    let escapes: &[_] = if rest.starts_with(b"'") { &[('\'', "%27")] } else { &[] };
    let range = start + local_start(url)..start + url.len();
    edits.embedded(|at| at, escapes, |edits| edits.url(value, range));
}
