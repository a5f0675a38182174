//! Appending bytes to a response body without buffering the body.
//!
//! A browser moves whatever follows `</html>` into the body, so the page need not be parsed.

use std::{
    pin::Pin,
    task::{Context, Poll, ready},
};

use axum::{
    body::{Body, Bytes, HttpBody},
    http::header::{CONTENT_LENGTH, ETAG},
    response::Response,
};
use http_body::{Frame, SizeHint};

pub(super) fn to_response(mut response: Response, end: Bytes, is_head: bool) -> Response {
    let headers = response.headers_mut();
    headers.remove(ETAG);
    let declared = headers.remove(CONTENT_LENGTH);
    let length = declared.and_then(|length| length.to_str().ok()?.parse::<usize>().ok());
    if let Some(length) = length.and_then(|length| length.checked_add(end.len())) {
        headers.insert(CONTENT_LENGTH, length.into());
    }
    // For `HEAD`, Axum takes the length from the body and then drops the body. If an inner service has
    // already dropped the body, appending would give a wrong length.
    if is_head && response.body().is_end_stream() {
        return response;
    }
    response.map(|body| Body::new(Appended { body, end: Some(end), trailers: None }))
}

struct Appended {
    body: Body,
    end: Option<Bytes>,
    /// The body's trailers, which are held back until `end` is sent.
    trailers: Option<Frame<Bytes>>,
}

impl HttpBody for Appended {
    type Data = Bytes;
    type Error = axum::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, axum::Error>>> {
        if self.end.is_none() {
            return Poll::Ready(self.trailers.take().map(Ok));
        }
        let frame = match ready!(Pin::new(&mut self.body).poll_frame(cx)).transpose()? {
            Some(frame) if frame.is_data() => Some(frame),
            trailers => {
                self.trailers = trailers;
                self.end.take().map(Frame::data)
            }
        };
        Poll::Ready(frame.map(Ok))
    }

    fn size_hint(&self) -> SizeHint {
        let Some(end) = &self.end else { return SizeHint::with_exact(0) };
        let length = self.body.size_hint().exact();
        let length = length.and_then(|length| length.checked_add(end.len() as u64));
        length.map_or_else(SizeHint::new, SizeHint::with_exact)
    }
}
