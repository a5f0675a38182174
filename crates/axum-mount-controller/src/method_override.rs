//! Finding the method that a form asks for, without taking its body from the handler.

use std::{
    collections::VecDeque,
    future::poll_fn,
    pin::Pin,
    task::{Context, Poll},
};

use axum::{
    body::{Body, Bytes},
    extract::Request,
    http::{Method, header},
};
use http_body::{Body as _, Frame, SizeHint};
use memchr::memmem;
use percent_encoding::percent_decode;

const MAX_SCANNED_BYTES: usize = 64 * 1024;

pub(crate) async fn find(request: Request) -> (Request, Option<Method>) {
    let (parts, mut body) = request.into_parts();
    let content_type =
        parts.headers.get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok());
    let mut pieces = content_type.unwrap_or("").split(';').map(str::trim);
    let media_type = pieces.next().unwrap_or("");
    let field = if media_type.eq_ignore_ascii_case("application/x-www-form-urlencoded") {
        let (start, whole) = peek(&mut body).await;
        in_urlencoded(&start, whole)
    } else if media_type.eq_ignore_ascii_case("multipart/form-data")
        && let Some(boundary) = parameter(pieces, "boundary")
    {
        in_multipart(&peek(&mut body).await.0, boundary)
    } else {
        None
    };
    let name = field
        .as_deref()
        .or(parts.headers.get("x-http-method-override").map(|value| value.as_bytes()));
    let is_named = |method: &Method| {
        name.is_some_and(|name| name.eq_ignore_ascii_case(method.as_str().as_bytes()))
    };
    let method = [Method::PUT, Method::PATCH, Method::DELETE].into_iter().find(is_named);
    (Request::from_parts(parts, body), method)
}

fn parameter<'a>(pieces: impl Iterator<Item = &'a str>, wanted: &str) -> Option<&'a str> {
    let mut pairs = pieces.filter_map(|piece| piece.split_once('='));
    pairs
        .find(|(name, _)| name.trim().eq_ignore_ascii_case(wanted))
        .map(|(_, value)| value.trim().trim_matches('"'))
}

/// The last `_method`, so that a submit button can override a hidden field.
fn in_urlencoded(start: &[u8], whole: bool) -> Option<Vec<u8>> {
    let complete = if whole { start } else { &start[..memchr::memrchr(b'&', start)?] };
    // Decoding allocates, so only a field that has the name is decoded.
    let field = complete.rsplit(|&byte| byte == b'&').find(|field| {
        let name = field.split(|&byte| byte == b'=').next().unwrap_or_default();
        percent_decode(name).eq(*b"_method")
    })?;
    Some(form_urlencoded::parse(field).next()?.1.into_owned().into())
}

fn in_multipart(start: &[u8], boundary: &str) -> Option<Vec<u8>> {
    // The line break is part of the delimiter. The first delimiter may have none, so one is added.
    let (text, delimiter) = ([b"\r\n", start].concat(), format!("\r\n--{boundary}"));
    let starts = Vec::from_iter(memmem::find_iter(&text, &delimiter));
    starts.windows(2).rev().find_map(|pair| {
        let part = &text[pair[0] + delimiter.len()..pair[1]];
        let (head, value) = part.split_at(memmem::find(part, b"\r\n\r\n")?);
        let mut headers =
            str::from_utf8(head).ok()?.lines().filter_map(|line| line.split_once(':'));
        let (_, disposition) =
            headers.find(|(name, _)| name.eq_ignore_ascii_case("content-disposition"))?;
        let named = |wanted| parameter(disposition.split(';'), wanted);
        (named("name")? == "_method" && named("filename").is_none()).then(|| value[4..].to_vec())
    })
}

/// Reads the start of `body` and puts it back. Also returns whether that was the whole body.
///
/// The bytes are copied, since a frame of one byte can hold on to a connection's whole buffer.
async fn peek(body: &mut Body) -> (Bytes, bool) {
    let (mut start, mut last, mut ended) = (Vec::new(), None, false);
    // Read one extra byte, to distinguish a body of exactly the limit from a longer body.
    while start.len() <= MAX_SCANNED_BYTES && !ended && last.is_none() {
        match poll_fn(|cx| Pin::new(&mut *body).poll_frame(cx)).await {
            Some(Ok(frame)) => match frame.into_data() {
                Ok(mut data) => {
                    let room = MAX_SCANNED_BYTES + 1 - start.len();
                    start.extend_from_slice(&data.split_to(data.len().min(room)));
                    last = (!data.is_empty()).then(|| Ok(Frame::data(data)));
                }
                Err(trailers) => (last, ended) = (Some(Ok(trailers)), true),
            },
            Some(failure) => last = Some(failure),
            None => ended = true,
        }
    }
    let start = Bytes::from(start);
    let first = (!start.is_empty()).then(|| Ok(Frame::data(start.clone())));
    let rest = if ended { Body::empty() } else { std::mem::take(body) };
    *body = Body::new(Replay { read: first.into_iter().chain(last).collect(), rest });
    (start, ended)
}

struct Replay {
    read: VecDeque<Result<Frame<Bytes>, axum::Error>>,
    rest: Body,
}

impl http_body::Body for Replay {
    type Data = Bytes;
    type Error = axum::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, axum::Error>>> {
        match self.read.pop_front() {
            Some(frame) => Poll::Ready(Some(frame)),
            None => Pin::new(&mut self.rest).poll_frame(cx),
        }
    }

    fn size_hint(&self) -> SizeHint {
        let read: u64 = self
            .read
            .iter()
            .flatten()
            .filter_map(Frame::data_ref)
            .map(|data| data.len() as u64)
            .sum();
        let (rest, mut hint) = (self.rest.size_hint(), SizeHint::new());
        hint.set_lower(rest.lower().saturating_add(read));
        if let Some(upper) = rest.upper() {
            hint.set_upper(upper.saturating_add(read));
        }
        hint
    }
}
