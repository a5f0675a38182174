//! The flash cookie's format: a signature, then `1:`, then URL-encoded `kind=text` pairs.
//!
//! The secret that covers the whole site uses the cookie `flash`. Parts of a site may have different
//! secrets, so each of those uses `flash-<mark>`, where the mark is derived from the secret. A scope
//! reads both names. It removes a cookie with a bad signature only under the name that it writes.

use std::sync::Arc;

use ::cookie::{Cookie, CookieJar, Key, SameSite};
use axum::http::{HeaderMap, HeaderValue, StatusCode, header::COOKIE};
use axum_mount_core::Error;

use super::FlashMessage;

const SITE_WIDE_NAME: &str = "flash";
const MARK_LENGTH: usize = 8;
const VERSION: &str = "1:";
/// Browsers keep 4096 bytes of name and value; the rest is left for the name and the signature.
const MAX_PAYLOAD_BYTES: usize = 4000;
const MAX_HEADER_BYTES: usize = 32 * 1024;
/// How many cookies of one name are tried. Another application on the same host name may use the name
/// too, under a different path.
const MAX_CANDIDATES: usize = 4;

#[derive(Clone)]
pub(super) struct FlashKey(Arc<Signer>);

struct Signer {
    key: Key,
    marked_name: String,
}

impl FlashKey {
    pub(super) fn new(secret: &[u8]) -> Self {
        let key = Key::derive_from(secret);
        // Part of a signature distinguishes secrets without revealing them.
        let signed = sign(Cookie::new(SITE_WIDE_NAME, "name"), &key);
        let signature = signed.iter().flat_map(|cookie| cookie.value().chars());
        let mark =
            String::from_iter(signature.filter(char::is_ascii_alphanumeric).take(MARK_LENGTH));
        Self(Arc::new(Signer { key, marked_name: format!("{SITE_WIDE_NAME}-{mark}") }))
    }

    /// The cookie name that this key writes, and the other name that it only reads. `site_wide` is the
    /// key of the whole site, if there is one.
    pub(super) fn names(&self, site_wide: Option<&Self>) -> [&str; 2] {
        let marked = &*self.0.marked_name;
        match site_wide.is_some_and(|other| other.0.marked_name == marked) {
            true => [SITE_WIDE_NAME, marked],
            false => [marked, SITE_WIDE_NAME],
        }
    }
}

pub(super) enum Received {
    Absent,
    Valid(Vec<FlashMessage>),
    Invalid,
}

/// Reads and verifies the request's cookie for each of `names`.
pub(super) fn read(
    headers: &HeaderMap,
    key: &FlashKey,
    names: [&str; 2],
) -> Result<[Received; 2], Error> {
    let values = headers.get_all(COOKIE);
    if values.iter().map(HeaderValue::len).sum::<usize>() > MAX_HEADER_BYTES {
        return Err(Error::new(StatusCode::REQUEST_HEADER_FIELDS_TOO_LARGE)
            .with_detail(format!("the Cookie header is longer than {MAX_HEADER_BYTES} bytes")));
    }
    // Split as bytes, so that an unrelated cookie in another encoding does not hide the flash cookie.
    let pairs = values.iter().flat_map(|value| value.as_bytes().split(|&byte| byte == b';'));
    let mut received = [Received::Absent, Received::Absent];
    let mut tried = [0; 2];
    for pair in pairs.map(<[u8]>::trim_ascii) {
        for (at, name) in names.iter().enumerate() {
            if let Some([b'=', value @ ..]) = pair.strip_prefix(name.as_bytes())
                && tried[at] < MAX_CANDIDATES
                && !matches!(received[at], Received::Valid(_))
            {
                tried[at] += 1;
                received[at] = verify(value, name, key).map_or(Received::Invalid, Received::Valid);
            }
        }
    }
    Ok(received)
}

fn verify(value: &[u8], name: &str, key: &FlashKey) -> Option<Vec<FlashMessage>> {
    let value = str::from_utf8(value).ok().filter(|value| value.is_ascii())?;
    let cookie = CookieJar::new()
        .signed(&key.0.key)
        .verify(Cookie::new(name.to_owned(), value.to_owned()))?;
    let pairs = form_urlencoded::parse(cookie.value().strip_prefix(VERSION)?.as_bytes());
    Some(pairs.map(|(kind, text)| FlashMessage { kind: kind.into(), text: text.into() }).collect())
}

/// The `Set-Cookie` value that stores `messages`, or removes the cookie if there are none.
pub(super) fn write(
    name: &str,
    messages: &[FlashMessage],
    key: &FlashKey,
    (base_path, secure): (&str, bool),
) -> Option<HeaderValue> {
    let path = if base_path.is_empty() || base_path.contains(';') { "/" } else { base_path };
    let cookie = Cookie::build((name.to_owned(), format!("{VERSION}{}", payload(messages))));
    let mut cookie = cookie
        .path(path.to_owned())
        .http_only(true)
        .same_site(SameSite::Lax)
        .secure(secure)
        .build();
    if messages.is_empty() {
        cookie.make_removal();
    } else {
        cookie = sign(cookie, &key.0.key)?;
    }
    cookie.to_string().try_into().ok()
}

fn sign(cookie: Cookie<'static>, key: &Key) -> Option<Cookie<'static>> {
    let mut jar = CookieJar::new();
    jar.signed_mut(key).add(cookie);
    jar.iter().next().cloned()
}

/// As many of the newest messages as fit.
fn payload(messages: &[FlashMessage]) -> String {
    let mut room = MAX_PAYLOAD_BYTES;
    let mut pairs = Vec::new();
    for FlashMessage { kind, text } in messages.iter().rev() {
        let pair = encode(kind, text);
        if pair.len() >= room {
            if pairs.is_empty() {
                pairs.push(cut_short(kind, text));
            }
            break;
        }
        room -= pair.len() + 1;
        pairs.push(pair);
    }
    pairs.reverse();
    pairs.join("&")
}

fn cut_short(kind: &str, text: &str) -> String {
    let kind = &kind[..kind.floor_char_boundary(64)];
    let mut size = encode(kind, "…").len();
    let fitting = text.chars().take_while(|c| {
        size += form_urlencoded::byte_serialize(c.encode_utf8(&mut [0; 4]).as_bytes())
            .map(str::len)
            .sum::<usize>();
        size <= MAX_PAYLOAD_BYTES
    });
    encode(kind, &String::from_iter(fitting.chain(['…'])))
}

fn encode(kind: &str, text: &str) -> String {
    form_urlencoded::Serializer::new(String::new()).append_pair(kind, text).finish()
}
