//! The flash cookie's format: a signature, then `1:`, then URL-encoded `kind=text` pairs.

use ::cookie::{Cookie, CookieJar, SameSite};
use axum::http::{HeaderMap, HeaderValue, StatusCode, header::COOKIE};
use axum_mount_core::Error;

use super::{FlashKey, FlashMessage};

const NAME: &str = "flash";
const VERSION: &str = "1:";
/// Browsers keep 4096 bytes of name and value; the rest is left for the name and the signature.
const MAX_PAYLOAD_BYTES: usize = 4000;
const MAX_HEADER_BYTES: usize = 32 * 1024;
/// Another application on the host may use the name too, under a path of its own.
const MAX_CANDIDATES: usize = 4;

pub(super) enum Received {
    /// Also when there is no cookie.
    Valid(Vec<FlashMessage>),
    Invalid,
}

pub(super) fn read(headers: &HeaderMap, key: &FlashKey) -> Result<Received, Error> {
    let values = headers.get_all(COOKIE);
    if values.iter().map(HeaderValue::len).sum::<usize>() > MAX_HEADER_BYTES {
        return Err(Error::new(StatusCode::REQUEST_HEADER_FIELDS_TOO_LARGE)
            .with_detail(format!("the Cookie header is longer than {MAX_HEADER_BYTES} bytes")));
    }
    // Split as bytes, so that somebody else's cookie in another encoding does not hide ours.
    let pairs = values.iter().flat_map(|value| value.as_bytes().split(|&byte| byte == b';'));
    let ours = pairs
        .filter_map(|pair| pair.trim_ascii().strip_prefix(NAME.as_bytes())?.strip_prefix(b"="));
    let mut received = Received::Valid(Vec::new());
    for value in ours.take(MAX_CANDIDATES) {
        match verify(value, key) {
            Some(messages) => return Ok(Received::Valid(messages)),
            None => received = Received::Invalid,
        }
    }
    Ok(received)
}

fn verify(value: &[u8], key: &FlashKey) -> Option<Vec<FlashMessage>> {
    let value = str::from_utf8(value).ok().filter(|value| value.is_ascii())?;
    let cookie = CookieJar::new().signed(&key.0).verify(Cookie::new(NAME, value.to_owned()))?;
    let pairs = form_urlencoded::parse(cookie.value().strip_prefix(VERSION)?.as_bytes());
    Some(pairs.map(|(kind, text)| FlashMessage { kind: kind.into(), text: text.into() }).collect())
}

/// The `Set-Cookie` value that stores `messages`, or removes the cookie if there are none.
pub(super) fn write(
    messages: &[FlashMessage],
    key: &FlashKey,
    (base_path, secure): (&str, bool),
) -> Option<HeaderValue> {
    let path = if base_path.is_empty() || base_path.contains(';') { "/" } else { base_path };
    let cookie = Cookie::build((NAME, format!("{VERSION}{}", payload(messages))));
    let mut cookie = cookie
        .path(path.to_owned())
        .http_only(true)
        .same_site(SameSite::Lax)
        .secure(secure)
        .build();
    if messages.is_empty() {
        cookie.make_removal();
    } else {
        let mut jar = CookieJar::new();
        jar.signed_mut(&key.0).add(cookie);
        cookie = jar.get(NAME)?.clone();
    }
    cookie.to_string().try_into().ok()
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
